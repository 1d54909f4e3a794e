package dev.trawl.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.luben.zstd.ZstdCompressCtx;
import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Sizes;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import net.jpountz.lz4.LZ4Factory;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.LZMAOutputStream;
import org.tukaani.xz.XZOutputStream;
import org.xerial.snappy.Snappy;

/**
 * The compressions that a library writes. For zstd, xz and bzip2 a block is a whole frame or
 * stream, since these may be concatenated. Each has a class of its own, so that only its own jar is
 * opened.
 */
@SuppressWarnings("ByteBufferBackingArray") // BlockOutput allocates the buffer.
final class LibraryEncoders {
  /** The default preset would need 94 MiB for each thread, and many times as long. */
  private static final int LZMA_PRESET = 2;

  private LibraryEncoders() {}

  static final class Zstd implements BlockEncoder {
    Zstd() throws IOException {
      try {
        new ZstdCompressCtx().close();
      } catch (LinkageError e) {
        throw new IOException(CompressedOutput.unloadable(Compression.ZSTD, e), e);
      }
    }

    @Override
    public int blockBytes() {
      return 4 * Sizes.MIB;
    }

    @Override
    public void encode(byte[] plain, int length, ByteBuffer stored) {
      try (ZstdCompressCtx context = new ZstdCompressCtx()) {
        context.setChecksum(true);
        int start = stored.position();
        int size =
            context.compressByteArray(stored.array(), start, stored.remaining(), plain, 0, length);
        stored.position(start + size);
      }
    }
  }

  static final class Xz implements BlockEncoder {
    @Override
    public int blockBytes() {
      return 4 * Sizes.MIB;
    }

    @Override
    public void encode(byte[] plain, int length, ByteBuffer stored) throws IOException {
      LZMA2Options options = new LZMA2Options(LZMA_PRESET);
      // The encoder's tables grow with the dictionary, and clearing them would dominate small
      // files.
      options.setDictSize(
          (int) Sizes.clamp(length, LZMA2Options.DICT_SIZE_MIN, options.getDictSize()));
      try (OutputStream out =
          new XZOutputStream(new Appender(stored), options, BasicArrayCache.getInstance())) {
        out.write(plain, 0, length);
      }
    }
  }

  static final class Bzip2 implements BlockEncoder {
    /** A little under bzip2's own largest block, so that this fills exactly one. */
    @Override
    public int blockBytes() {
      return 890_000;
    }

    @Override
    public void encode(byte[] plain, int length, ByteBuffer stored) throws IOException {
      int hundredsOfKb = length / 100_000 + 1;
      try (OutputStream out = new BZip2CompressorOutputStream(new Appender(stored), hundredsOfKb)) {
        out.write(plain, 0, length);
      }
    }
  }

  /** One lz4 frame, or the legacy format of {@code lz4 -l}. */
  record Lz4(boolean legacy) implements BlockEncoder {
    @Override
    public int blockBytes() {
      return legacy ? LegacyLz4Decoder.LARGEST_BLOCK : Sizes.MIB;
    }

    /** A frame announces independent blocks of up to 1 MiB, each with a checksum. */
    @Override
    public byte[] header() {
      return HexFormat.of().parseHex(legacy ? "02214c18" : "04224d18706033");
    }

    @Override
    public void encode(byte[] plain, int length, ByteBuffer stored) {
      if (length == 0) {
        return;
      }
      int start = stored.position() + Integer.BYTES;
      int size =
          LZ4Factory.safeInstance()
              .fastCompressor()
              .compress(plain, 0, length, stored.array(), start);
      if (legacy || size <= length) {
        stored.putInt(size).position(start + size);
      } else {
        stored.putInt((int) (length | Lz4Decoder.UNCOMPRESSED)).put(plain, 0, length);
      }
      if (!legacy) {
        stored.putInt(
            JavaLz4Codec.orLinked().hash(stored.array(), start, stored.position() - start));
      }
    }

    @Override
    public byte[] trailer() {
      return new byte[legacy ? 0 : Integer.BYTES];
    }
  }

  static final class FramedSnappy implements BlockEncoder {
    FramedSnappy() throws IOException {
      SnappyLibrary.load();
    }

    @Override
    public int blockBytes() {
      return Sizes.MIB;
    }

    @Override
    public byte[] header() {
      return "\377\6\0\0sNaPpY".getBytes(ISO_8859_1);
    }

    @Override
    public void encode(byte[] plain, int length, ByteBuffer stored) throws IOException {
      for (int from = 0; from < length; from += SnappyDecoder.LARGEST_BLOCK) {
        int count = Math.min(SnappyDecoder.LARGEST_BLOCK, length - from);
        int start = stored.position() + 2 * Integer.BYTES;
        int size = Snappy.compress(plain, from, count, stored.array(), start);
        int type = size <= count ? SnappyDecoder.COMPRESSED : SnappyDecoder.UNCOMPRESSED;
        stored.putInt((Math.min(size, count) + Integer.BYTES) << 8 | type);
        stored.putInt(SnappyDecoder.checksum(plain, from, count));
        if (size <= count) {
          stored.position(start + size);
        } else {
          stored.put(plain, from, count);
        }
      }
    }
  }

  /** An lzma file holds a single stream, so it cannot be written in blocks. */
  static final class Lzma {
    private Lzma() {}

    static OutputStream open(OutputStream out) throws IOException {
      return new LZMAOutputStream(
          new BufferedOutputStream(out),
          new LZMA2Options(LZMA_PRESET),
          -1,
          BasicArrayCache.getInstance());
    }
  }

  private static final class Appender extends OutputStream {
    private final ByteBuffer buffer;

    Appender(ByteBuffer buffer) {
      this.buffer = buffer;
    }

    @Override
    public void write(int value) {
      buffer.put((byte) value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      buffer.put(bytes, offset, length);
    }
  }
}
