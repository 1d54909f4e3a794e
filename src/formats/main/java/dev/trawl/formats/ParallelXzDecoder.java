package dev.trawl.formats;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one xz stream of a file as {@link XzBlocks}. If they end early, the stream is decoded
 * again from its start, and goes on from where they stopped. A cut or damaged file thus gives the
 * same bytes and the same error on any number of threads.
 */
final class ParallelXzDecoder implements Decoder {
  private final Lookahead source;
  private final long start;
  private Decoder current;

  /** How many bytes the blocks gave that the stream has yet to pass over. */
  private long ahead;

  private ParallelXzDecoder(Lookahead source, long start, XzBlocks blocks) {
    this.source = source;
    this.start = start;
    this.current = blocks;
  }

  /** Null if the stream's blocks do not state their sizes, or too few of them fit in memory. */
  static @Nullable Decoder start(Lookahead file, Parallelism parallelism) {
    long start = file.offset();
    XzBlocks blocks = XzBlocks.start(file, parallelism);
    return blocks == null ? null : new ParallelXzDecoder(file, start, blocks);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (current instanceof XzBlocks blocks) {
      int count = blocks.read(into, offset, length);
      if (count >= 0 || blocks.isWhole()) {
        ahead += Math.max(0, count);
        return count;
      }
      blocks.close();
      source.rewind(start);
      current = XzDecoder.of(source, 0);
    }
    while (ahead > 0) {
      int count = current.read(into, offset, (int) Math.min(length, ahead));
      BlockDecoder.check(count >= 0, "shorter than its blocks");
      ahead -= count;
    }
    return current.read(into, offset, length);
  }

  @Override
  public void close() throws IOException {
    current.close();
  }
}
