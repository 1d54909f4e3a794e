package dev.trawl.formats;

import dev.trawl.internal.base.BulkStream;
import dev.trawl.internal.base.Compression;
import dev.trawl.internal.kernel.FastInflater;
import java.io.EOFException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Decodes concatenated members in order, and turns codec failures into one-line messages. */
final class Decompressor extends BulkStream {
  private final Lookahead source;
  private final int depth;
  private final boolean live;
  private final DecodeOptions options;
  private Compression format;
  private @Nullable Decoder member;
  private boolean started;

  /** Made for the first gzip member of a file, and shared by all, as there may be millions. */
  private @Nullable FastInflater inflater;

  private boolean inflaterSought;

  private long memberStart;
  private long memberBytes;

  /** The largest sizes of the members that were read as streams. */
  private MemberSize largest = MemberSize.NONE;

  /** Whether the last member was read as a stream, so that those after it may go to a run. */
  private boolean mayStartRun;

  /**
   * Reads {@code source}, which starts with {@code format} and lies inside {@code depth} layers;
   * {@code live} if it may pause.
   */
  Decompressor(
      Lookahead source, Compression format, int depth, boolean live, DecodeOptions options) {
    this.source = source;
    this.format = format;
    this.depth = depth;
    this.live = live;
    this.options = options;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      return decode(into, offset, length);
    } catch (IOException | RuntimeException e) {
      // Codecs throw unchecked exceptions for some damaged data.
      source.end();
      if (e instanceof Decoder.FormatException refusal) {
        throw refusal;
      }
      boolean cut = e instanceof EOFException || (source.hasEnded() && source.buffered() == 0);
      throw new IOException("the " + format + " data is " + (cut ? "cut short" : "damaged"), e);
    } catch (LinkageError e) {
      throw new IOException(CompressedOutput.unloadable(format, e), e);
    }
  }

  @Override
  public void close() throws IOException {
    try (source) {
      closeMember();
    }
  }

  private int decode(byte[] into, int offset, int length) throws IOException {
    while (true) {
      if (member == null) {
        // Tape drives and xz pad with zeros, but an lzma file may begin with one.
        if (!(started ? source.skipZeros() : source.has(1))) {
          return source.end();
        }
        started = true;
        if (SkippableFrame.skip(source)) {
          continue;
        }
        memberStart = source.offset();
        memberBytes = 0;
        member = nextMember();
      }
      int count = member.read(into, offset, length);
      if (count > 0) {
        memberBytes += count;
        return count;
      }
      if (count < 0) {
        mayStartRun = !(member instanceof MemberRun);
        if (mayStartRun) {
          largest = largest.max(new MemberSize(source.offset() - memberStart, memberBytes));
        }
        closeMember();
      }
    }
  }

  private Decoder nextMember() throws IOException {
    Compression next = source.compression();
    if (next == null) {
      throw new Decoder.FormatException(
          "the " + format + " data is cut short or damaged after a whole member");
    }
    format = next;
    Parallelism parallelism = options.parallelism();
    Decoder parallel = parallelism.threads() > 1 && source.canRewind() ? inParallel() : null;
    if (parallel != null) {
      return parallel;
    }
    return switch (format) {
      case GZIP -> gzipMember();
      case ZSTD -> new ZstdDecoder(source, parallelism);
      case XZ -> XzDecoder.of(source, depth);
      case BZIP2 -> new Bzip2Decoder(source);
      case LZ4 -> new Lz4Decoder(source, live, parallelism);
      case LEGACY_LZ4 -> new LegacyLz4Decoder(source, live, parallelism);
      case SNAPPY -> new SnappyDecoder(source, live, parallelism);
      case LZMA -> new LzmaDecoder(source, depth);
    };
  }

  /** A decoder for a run of streams, or for an xz stream of many blocks, if memory allows one. */
  private @Nullable Decoder inParallel() {
    boolean isXz = format == Compression.XZ;
    if (mayStartRun && (isXz || format == Compression.BZIP2)) {
      MemberRun run = new StreamRun(source, format, options.parallelism(), largest);
      if (run.start()) {
        return run;
      }
    }
    return isXz ? ParallelXzDecoder.start(source, options.parallelism()) : null;
  }

  private Decoder gzipMember() throws IOException {
    if (Bgzf.wholeBlockAt(source) > 0) {
      return new BgzfDecoder(source, live, options);
    }
    // A small file is left to zlib, which needs no library to be loaded.
    if (!inflaterSought && (live || source.has(Opener.SMALL_STORED + 1))) {
      inflaterSought = true;
      inflater = FastInflater.create();
    }
    return inflater != null ? new FastGzipDecoder(source, inflater) : new GzipDecoder(source);
  }

  private void closeMember() throws IOException {
    Decoder finished = member;
    member = null;
    if (finished != null) {
      finished.close();
    }
  }
}
