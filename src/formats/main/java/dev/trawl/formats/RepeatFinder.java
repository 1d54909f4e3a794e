package dev.trawl.formats;

import dev.trawl.internal.base.Bytes;
import java.util.Arrays;

/**
 * The greedy search for repeats on which lz4 and snappy are built. Commons Compress has encoders
 * for both, but on text they reach under 0.1 and about 20 MB/s.
 */
final class RepeatFinder {
  static final int SHORTEST = 4;

  private static final int FARTHEST = 0xffff;
  private static final int HASH_BITS = 14;

  /** lz4 lets no repeat start in a block's last 12 bytes, or reach into its last 5. */
  private static final int START_MARGIN = 12;

  private static final int END_MARGIN = 5;

  private RepeatFinder() {}

  /** Takes the literals {@code [from, to)}, and the repeat that follows them. */
  interface Receiver {
    void sequence(int from, int to, int distance, int length);
  }

  /** Reports the repeats in {@code [from, to)}, and returns where the last literals start. */
  static int find(byte[] text, int from, int to, Receiver receiver) {
    int[] latest = new int[1 << HASH_BITS];
    int literals = from;
    for (int at = from + 1; at < to - START_MARGIN; ) {
      long word = Bytes.word(text, at);
      // Hashing five bytes passes over the shortest repeats, which save little.
      int slot = (int) (((word << 24) * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - HASH_BITS));
      int earlier = from + latest[slot];
      latest[slot] = at - from;
      if (at - earlier > FARTHEST || (int) Bytes.word(text, earlier) != (int) word) {
        // Steps grow through bytes that do not compress.
        at += 1 + Math.min(32, (at - literals) >>> 6);
        continue;
      }
      int most = to - END_MARGIN - at;
      int differs = Arrays.mismatch(text, at, at + most, text, earlier, earlier + most);
      int length = differs < 0 ? most : differs;
      receiver.sequence(literals, at, at - earlier, length);
      at += length;
      literals = at;
    }
    return literals;
  }
}
