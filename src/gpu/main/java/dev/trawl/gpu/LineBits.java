package dev.trawl.gpu;

import dev.trawl.spi.MatchingLines;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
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
  private static final long EVEN_BYTES = 0x00ff00ff00ff00ffL;

  private final LongBuffer textWords;
  private final long usualEnds;
  private final long otherEnds;

  /** How many lines end before each block, and lastly in all. */
  private final int[] linesBefore;

  /** The lines beyond these have no match that the device has settled. */
  private final long[] bits;

  LineBits(ByteBuffer text, int lineEnds, int[] linesBefore, long[] bits) {
    this.textWords = text.duplicate().clear().order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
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

  /** It copies the block and calls nothing for each word, so that it is cheap when interpreted. */
  private int lineOf(int position) {
    int bytes = position % BLOCK_BYTES;
    long[] words = new long[bytes / Long.BYTES + 1];
    textWords.get((position - bytes) / Long.BYTES, words);
    long last = ~(-1L << (Byte.SIZE * bytes));
    long countInEachByte = 0;
    for (int i = words.length - 1; i >= 0; i--, last = -1) {
      long usual = words[i] ^ usualEnds;
      long other = words[i] ^ otherEnds;
      long neither =
          ((usual & LOW_BITS) + LOW_BITS | usual) & ((other & LOW_BITS) + LOW_BITS | other);
      countInEachByte += (~neither & last) >>> 7 & ONES;
    }
    long pairs = (countInEachByte & EVEN_BYTES) + (countInEachByte >>> Byte.SIZE & EVEN_BYTES);
    return linesBefore[position / BLOCK_BYTES] + (int) ((pairs * 0x0001000100010001L) >>> 48);
  }

  /** The high bit of each of eight bytes that ends a line. */
  private long endsAt(int at) {
    long word = textWords.get(at / Long.BYTES);
    return zeroBytes(word ^ usualEnds) | zeroBytes(word ^ otherEnds);
  }

  private static long zeroBytes(long word) {
    return ~(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS);
  }
}
