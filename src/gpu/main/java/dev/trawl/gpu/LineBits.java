package dev.trawl.gpu;

import dev.trawl.spi.MatchingLines;
import java.nio.ByteBuffer;
import java.util.function.IntConsumer;

/**
 * A bit for each line of a launch, as the lookup's kernels write them. A position's line is found
 * from the count before its block, and the line ends in the rest.
 */
final class LineBits implements MatchingLines {

  /** As BLOCK_WORDS in the kernels. */
  static final int BLOCK_BYTES = 512;

  private static final long ONES = 0x0101010101010101L;
  private static final long LOW_BITS = 0x7f * ONES;

  private final ByteBuffer text;
  private final long usualEnds;
  private final long otherEnds;

  /** How many lines end before each block, and lastly in all. */
  private final int[] linesBefore;

  /** The lines beyond these have no match that the device has settled. */
  private final long[] bits;

  LineBits(ByteBuffer text, int lineEnds, int[] linesBefore, long[] bits) {
    this.text = text;
    this.usualEnds = (lineEnds & 0xff) * ONES;
    this.otherEnds = (lineEnds >>> Byte.SIZE) * ONES;
    this.linesBefore = linesBefore;
    this.bits = bits;
  }

  @Override
  public int count(int from, int to) {
    int end = Math.min(firstLineFrom(to), Long.SIZE * bits.length);
    int count = 0;
    for (int line = firstLineFrom(from); line < end; line = (line | 63) + 1) {
      long rest = bits[line / Long.SIZE] >>> line;
      count += Long.bitCount(end - line < Long.SIZE ? rest & ~(-1L << (end - line)) : rest);
    }
    return count;
  }

  @Override
  public void read(int from, int to, IntConsumer starts) {
    int end = Math.min(firstLineFrom(to), Long.SIZE * bits.length);
    // This many lines end before the word at this position.
    int at = Math.max(0, from - 1) / BLOCK_BYTES * BLOCK_BYTES;
    int passed = linesBefore[at / BLOCK_BYTES];
    for (int line = nextMatching(firstLineFrom(from), end);
        line < end;
        line = nextMatching(line + 1, end)) {
      if (line == 0) {
        starts.accept(0);
        continue;
      }
      for (int block = at / BLOCK_BYTES + 1; linesBefore[block] < line; block++) {
        at = block * BLOCK_BYTES;
        passed = linesBefore[block];
      }
      long ends = endsAt(at);
      for (; passed + Long.bitCount(ends) < line; ends = endsAt(at)) {
        passed += Long.bitCount(ends);
        at += Long.BYTES;
      }
      for (int earlier = passed + 1; earlier < line; earlier++) {
        ends &= ends - 1;
      }
      starts.accept(at + Long.numberOfTrailingZeros(ends) / Byte.SIZE + 1);
    }
  }

  @Override
  public boolean include(int position) {
    int line = lineOf(position);
    return line / Long.SIZE < bits.length && (bits[line / Long.SIZE] >>> line & 1) != 0;
  }

  /** The first matching line from this one on, or at least {@code end}. */
  private int nextMatching(int first, int end) {
    for (int line = first; line < end; line = (line | 63) + 1) {
      long rest = bits[line / Long.SIZE] >>> line;
      if (rest != 0) {
        return line + Long.numberOfTrailingZeros(rest);
      }
    }
    return end;
  }

  /** The first line that does not start before a position. */
  private int firstLineFrom(int position) {
    return position == 0 ? 0 : lineOf(position - 1) + 1;
  }

  private int lineOf(int position) {
    int line = linesBefore[position / BLOCK_BYTES];
    int at = position / BLOCK_BYTES * BLOCK_BYTES;
    for (; at + Long.BYTES <= position; at += Long.BYTES) {
      line += Long.bitCount(endsAt(at));
    }
    return line + Long.bitCount(endsAt(at) & ~(-1L << (Byte.SIZE * (position - at))));
  }

  /** The high bit of each of eight bytes that ends a line. */
  private long endsAt(int at) {
    long word = text.getLong(at);
    return zeroBytes(word ^ usualEnds) | zeroBytes(word ^ otherEnds);
  }

  private static long zeroBytes(long word) {
    return ~(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS);
  }
}
