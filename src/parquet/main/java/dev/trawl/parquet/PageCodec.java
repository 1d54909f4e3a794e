package dev.trawl.parquet;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.trawl.formats.Brotli;
import dev.trawl.formats.CompressedOutput;
import dev.trawl.formats.SnappyLibrary;
import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Sizes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.xerial.snappy.Snappy;

/** The compressions of pages. Each has a class of its own, so that only its own jar is opened. */
enum PageCodec {
  NONE {
    @Override
    int expand(byte[] stored, int from, int to, byte[] into, int end) {
      System.arraycopy(stored, from, into, from, Math.min(to, end) - from);
      return to;
    }

    @Override
    InputStream stream(byte[] stored, int from, int to, int size) {
      return new ByteArrayInputStream(stored, from, to - from);
    }

    @Override
    byte[] compress(byte[] page) {
      return page;
    }
  },

  SNAPPY {
    @Override
    int expand(byte[] stored, int from, int to, byte[] into, int end) throws IOException {
      // The library writes as many bytes as the data declares, whatever the array holds.
      return Snappy.uncompressedLength(stored, from, to - from) != end - from
          ? -1
          : from + Snappy.uncompress(stored, from, to - from, into, from);
    }

    @Override
    InputStream stream(byte[] stored, int from, int to, int size) throws IOException {
      return new ByteArrayInputStream(Snappy.uncompress(SnappyPrefix.of(stored, from, to, size)));
    }

    @Override
    byte[] compress(byte[] page) throws IOException {
      return Snappy.compress(page);
    }
  },

  BROTLI {
    @Override
    InputStream stream(byte[] stored, int from, int to, int size) throws IOException {
      return Brotli.open(NONE.stream(stored, from, to, size));
    }

    @Override
    byte[] compress(byte[] page) {
      return Brotli.store(page);
    }
  },

  GZIP {
    @Override
    InputStream stream(byte[] stored, int from, int to, int size) throws IOException {
      return new GZIPInputStream(NONE.stream(stored, from, to, size), 32 * Sizes.KIB);
    }

    @Override
    byte[] compress(byte[] page) throws IOException {
      ByteArrayOutputStream stored = new ByteArrayOutputStream();
      try (OutputStream out = new GZIPOutputStream(stored, 32 * Sizes.KIB)) {
        out.write(page);
      }
      return stored.toByteArray();
    }
  },

  ZSTD {
    @Override
    int expand(byte[] stored, int from, int to, byte[] into, int end) {
      return from + (int) Zstd.decompressByteArray(into, from, end - from, stored, from, to - from);
    }

    @Override
    InputStream stream(byte[] stored, int from, int to, int size) throws IOException {
      return new ZstdInputStreamNoFinalizer(NONE.stream(stored, from, to, size));
    }

    @Override
    byte[] compress(byte[] page) {
      return Zstd.compress(page);
    }
  },

  /** The library's safe instances are plain Java, which damage cannot crash. */
  LZ4_RAW {
    @Override
    int expand(byte[] stored, int from, int to, byte[] into, int end) {
      return from
          + LZ4Factory.safeInstance()
              .safeDecompressor()
              .decompress(stored, from, to - from, into, from, end - from);
    }

    @Override
    InputStream stream(byte[] stored, int from, int to, int size) throws IOException {
      return new BlockLZ4CompressorInputStream(NONE.stream(stored, from, to, size));
    }

    @Override
    byte[] compress(byte[] page) {
      return LZ4Factory.safeInstance().fastCompressor().compress(page);
    }
  },

  /** Hadoop's blocks, each behind its two lengths. Older C++ writers mean one raw block by it. */
  LZ4 {
    @Override
    int expand(byte[] stored, int from, int to, byte[] into, int end) throws IOException {
      if (!isFramed(ByteBuffer.wrap(stored, from, to - from), end - from)) {
        return LZ4_RAW.expand(stored, from, to, into, end);
      }
      int at = from;
      for (ByteBuffer in = ByteBuffer.wrap(stored, from, to - from); in.hasRemaining(); ) {
        int size = in.getInt();
        int length = in.getInt();
        at +=
            LZ4Factory.safeInstance()
                .safeDecompressor()
                .decompress(stored, in.position(), length, into, at, size);
        in.position(in.position() + length);
      }
      return at;
    }

    private boolean isFramed(ByteBuffer in, int size) {
      long total = 0;
      while (in.remaining() >= LENGTHS) {
        total += Integer.toUnsignedLong(in.getInt());
        int length = in.getInt();
        if (length < 0 || length > in.remaining()) {
          return false;
        }
        in.position(in.position() + length);
      }
      return total == size && !in.hasRemaining();
    }

    @Override
    InputStream stream(byte[] stored, int from, int to, int size) throws IOException {
      return LZ4_RAW.stream(stored, from + LENGTHS, to, size);
    }

    @Override
    byte[] compress(byte[] page) throws IOException {
      ByteArrayOutputStream stored = new ByteArrayOutputStream();
      for (int from = 0; from < page.length; from += HADOOP_BLOCK) {
        int to = Math.min(page.length, from + HADOOP_BLOCK);
        byte[] block = LZ4_RAW.compress(Arrays.copyOfRange(page, from, to));
        stored.write(ByteBuffer.allocate(LENGTHS).putInt(to - from).putInt(block.length).array());
        stored.write(block);
      }
      return stored.toByteArray();
    }
  };

  private static final int LENGTHS = 2 * Integer.BYTES;

  /** Hadoop's reader has a buffer of twice this size. */
  private static final int HADOOP_BLOCK = 128 * Sizes.KIB;

  static PageCodec of(CompressionCodec codec) throws IOException {
    return switch (codec) {
      case UNCOMPRESSED -> NONE;
      case SNAPPY -> {
        SnappyLibrary.load();
        yield SNAPPY;
      }
      case GZIP -> GZIP;
      case BROTLI -> BROTLI;
      case ZSTD -> ZSTD;
      case LZ4 -> LZ4;
      case LZ4_RAW -> LZ4_RAW;
      default -> throw unknown(codec.name());
    };
  }

  static IOException unknown(String codec) {
    return new IOException(
        "the Parquet codec "
            + codec
            + " is not decoded; write the file with snappy, zstd, gzip or lz4");
  }

  /** Decompresses {@code stored[from, to)} to exactly {@code into[from, end)}. */
  final void decompress(byte[] stored, int from, int to, byte[] into, int end) throws IOException {
    int reached;
    try {
      reached = expand(stored, from, to, into, end);
    } catch (IOException | RuntimeException e) {
      throw new Damage("a page cannot be decompressed", e);
    } catch (LinkageError e) {
      throw unloadable(e);
    }
    Damage.check(reached == end, "a page does not have its stated size");
  }

  /** The same for the first bytes of a page alone. */
  final void decompressStart(byte[] stored, int from, int to, byte[] into, int end)
      throws IOException {
    try (InputStream in = stream(stored, from, to, end - from)) {
      Damage.check(in.readNBytes(into, from, end - from) == end - from, "a page is too short");
    } catch (RuntimeException e) {
      throw new Damage("a page cannot be decompressed", e);
    } catch (LinkageError e) {
      throw unloadable(e);
    }
  }

  private IOException unloadable(LinkageError cause) {
    if (this == BROTLI) {
      return new IOException("Brotli needs org.brotli:dec on the class path", cause);
    }
    Compression format = Compression.valueOf(this == LZ4_RAW ? "LZ4" : name());
    return new IOException(CompressedOutput.unloadable(format, cause), cause);
  }

  /** Writes from {@code into[from]} on, never beyond {@code end}, and returns where it ended. */
  int expand(byte[] stored, int from, int to, byte[] into, int end) throws IOException {
    try (InputStream in = stream(stored, from, to, end - from)) {
      int count = in.readNBytes(into, from, end - from);
      return in.read() < 0 ? from + count : -1;
    }
  }

  /** At least the first {@code size} bytes of a page, whose stored bytes may be cut after them. */
  abstract InputStream stream(byte[] stored, int from, int to, int size) throws IOException;

  abstract byte[] compress(byte[] page) throws IOException;
}
