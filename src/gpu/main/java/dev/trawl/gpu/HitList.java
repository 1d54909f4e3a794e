package dev.trawl.gpu;

import dev.trawl.spi.Hits;

/** The positions found in one text, on the heap and grouped so that a range is found at once. */
final class HitList {
  private static final int GROUP_BITS = 12;

  /** Each has a value above a position. Within a group they keep the order in which they came. */
  private final long[] pairs;

  private final int[] groupStarts;

  HitList(long[] found, int textLength) {
    groupStarts = new int[(textLength >>> GROUP_BITS) + 3];
    countByGroup(found, textLength, groupStarts);
    addUp(groupStarts);
    pairs = distribute(found, groupStarts);
  }

  /** Only the first and the last group can have positions outside the range. */
  void read(int from, int to, Hits found) {
    int first = from >>> GROUP_BITS;
    int last = to >>> GROUP_BITS;
    readGroup(first, from, to, found);
    if (first < last) {
      found.addShifted(pairs, groupStarts[first + 1], groupStarts[last], 0);
      readGroup(last, from, to, found);
    }
  }

  private void readGroup(int group, int from, int to, Hits found) {
    for (int i = groupStarts[group]; i < groupStarts[group + 1]; i++) {
      int position = (int) pairs[i];
      if (position >= from && position < to) {
        found.add(position, (int) (pairs[i] >>> 32));
      }
    }
  }

  // Each loop has its own method, since compiling the three as one takes longer than they run.
  private static void countByGroup(long[] found, int textLength, int[] groupStarts) {
    for (long pair : found) {
      if ((int) pair < 0 || (int) pair >= textLength) {
        throw CallBuffers.endedEarly();
      }
      groupStarts[((int) pair >>> GROUP_BITS) + 2]++;
    }
  }

  private static void addUp(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }

  private static long[] distribute(long[] found, int[] groupStarts) {
    long[] grouped = new long[found.length];
    for (long pair : found) {
      grouped[groupStarts[((int) pair >>> GROUP_BITS) + 1]++] = pair;
    }
    return grouped;
  }
}
