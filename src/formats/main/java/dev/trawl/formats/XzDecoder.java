package dev.trawl.formats;

import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.FastXz;
import java.io.IOException;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.SingleXZInputStream;

/** One xz stream, decoded by XZ for Java. */
final class XzDecoder implements Decoder {
  private static final int FURTHER_FILTERS = 3;

  private final SingleXZInputStream stream;

  private XzDecoder(Lookahead source, int depth) throws IOException {
    // The cache avoids allocating a dictionary of 8 MiB or more for each small file.
    stream = new SingleXZInputStream(source, memoryLimit(depth), BasicArrayCache.getInstance());
  }

  /** A decoder for the stream at the source's next byte: liblzma if it can, or else this. */
  static Decoder of(Lookahead source, int depth) throws IOException {
    // An older liblzma lacks some of the filters that may come before LZMA2.
    boolean filtered = (source.peek(XzBlocks.STREAM_HEADER + 1) & FURTHER_FILTERS) != 0;
    FastXz fast = filtered ? null : FastXz.create((long) memoryLimit(depth) * Sizes.KIB);
    return fast != null ? new FastXzDecoder(source, fast) : new XzDecoder(source, depth);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      // A read past the end of a chunk can block or fail before it returns decoded bytes.
      return stream.read(into, offset, Math.max(1, Math.min(length, stream.available() - 1)));
    } catch (MemoryLimitException e) {
      throw tooLarge(Compression.XZ, (long) e.getMemoryNeeded() * Sizes.KIB);
    }
  }

  /**
   * In KiB. A header can ask for a dictionary of gigabytes, and the dictionaries of all layers must
   * fit in the heap together.
   */
  static int memoryLimit(int depth) {
    long share =
        Runtime.getRuntime().maxMemory() / (depth == 0 ? 3 : 2 * NestedDecompressor.MAX_DEPTH);
    return (int) (Math.min(share, Sizes.GIB) / Sizes.KIB);
  }

  static FormatException tooLarge(Compression format, long neededBytes) {
    return new FormatException(
        "the "
            + format
            + " data needs "
            + Sizes.describe(neededBytes)
            + " of memory; raise --memory, or pipe it through 'xz -dc'");
  }

  @Override
  public void close() throws IOException {
    stream.close(false);
  }
}
