package dev.trawl.seq.mismatch;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Parallel;
import dev.trawl.spi.MismatchTables;
import java.util.function.Supplier;

/**
 * Sorts the entries of all windows by key, on all threads, within the tables' own arrays. Each
 * <em>block</em> of windows first counts its entries for each <em>range</em> of keys, and then
 * makes them again and deals them out. A range is small enough to be sorted in cache.
 */
final class EntrySorter {
  private static final int RANGE_BITS = 8;
  private static final int BLOCK_ENTRIES = 1 << 17;

  /** Until it is sorted, an owner is its window's index in its block above the key's low bits. */
  private static final int OWNER_SHIFT = 2 * MismatchTables.LONGEST_KEY - RANGE_BITS;

  /** Makes the entries of windows, for one thread. */
  interface Entries {
    /** An {@link #entry} for each key of a window, valid until the next call. */
    LongList of(int window);
  }

  private final Pieces pieces;
  private final int windowCount;
  private final int blockWindows;
  private final int blocks;

  /** How many low bits of a key vary within a range, which has whole words of {@link #present}. */
  private final int lowBits;

  private final int ranges;

  /**
   * Where the entries of each range and block start, by range and then by block, and their count.
   */
  private final int[] starts;

  private final long[] present;
  private int[] firstEntries = {};
  private int[] checks = {};
  private int[] owners = {};

  EntrySorter(Pieces pieces, int windowCount, double likelyEntries) {
    this.pieces = pieces;
    this.windowCount = windowCount;
    double fitting = (double) BLOCK_ENTRIES * windowCount / likelyEntries;
    this.blockWindows = (int) Math.min(1 << (32 - OWNER_SHIFT), fitting + 1);
    this.blocks = (windowCount + blockWindows - 1) / blockWindows;
    this.lowBits = Math.max(5, 2 * pieces.keyLength() - RANGE_BITS);
    this.ranges = Math.max(1, pieces.keys() >>> lowBits);
    this.starts = new int[ranges * blocks + 1];
    this.present = new long[(pieces.keys() + 31) / 32];
  }

  static long entry(int key, int check) {
    return (long) key << 32 | Integer.toUnsignedLong(check);
  }

  MismatchTables build(Supplier<Entries> source, long[] windows, int mostThreads) {
    int threads = Math.min(mostThreads, blocks);
    Parallel.forEach(threads, blocks, () -> block -> countBlock(block, source.get()));
    for (int i = 1; i < starts.length; i++) {
      starts[i] += starts[i - 1];
    }
    int total = starts[starts.length - 1];
    checks = new int[total];
    owners = new int[total];
    Parallel.forEach(threads, blocks, () -> block -> dealBlock(block, source.get()));
    Parallel.forEach(threads, ranges, () -> this::mark);
    int keys = 0;
    for (int range = 0; range < ranges; range++) {
      keys = number(range, keys);
    }
    firstEntries = new int[keys + 1];
    firstEntries[keys] = total;
    Parallel.forEach(threads, ranges, RangeSorter::new);
    return pieces.tables(present, firstEntries, checks, owners, windows);
  }

  private void countBlock(int block, Entries entries) {
    int[] counts = new int[ranges];
    int first = block * blockWindows;
    for (int window = first; window < Math.min(windowCount, first + blockWindows); window++) {
      count(entries.of(window), counts);
    }
    for (int range = 0; range < ranges; range++) {
      starts[range * blocks + block + 1] = counts[range];
    }
  }

  private void count(LongList entries, int[] counts) {
    long[] array = entries.array();
    for (int i = 0, size = entries.size(); i < size; i++) {
      counts[(int) (array[i] >>> (32 + lowBits))]++;
    }
  }

  private void dealBlock(int block, Entries entries) {
    int[] next = new int[ranges];
    for (int range = 0; range < ranges; range++) {
      next[range] = starts[range * blocks + block];
    }
    int first = block * blockWindows;
    for (int window = first; window < Math.min(windowCount, first + blockWindows); window++) {
      deal(entries.of(window), window - first, next);
    }
  }

  private void deal(LongList entries, int owner, int[] next) {
    long[] array = entries.array();
    for (int i = 0, size = entries.size(); i < size; i++) {
      int key = (int) (array[i] >>> 32);
      int at = next[key >>> lowBits]++;
      checks[at] = (int) array[i];
      owners[at] = owner << OWNER_SHIFT | (key & ((1 << lowBits) - 1));
    }
  }

  private void mark(int range) {
    for (int part = range * blocks; part < (range + 1) * blocks; part++) {
      mark(starts[part], starts[part + 1], range << lowBits);
    }
  }

  private void mark(int from, int to, int firstKey) {
    for (int i = from; i < to; i++) {
      int key = firstKey | (owners[i] & ((1 << OWNER_SHIFT) - 1));
      present[key >>> 5] |= 1L << (key & 31);
    }
  }

  /** Gives the range's keys the ranks from {@code first} on, and returns the next. */
  private int number(int range, int first) {
    int keys = first;
    for (int i = range << (lowBits - 5), end = (range + 1) << (lowBits - 5); i < end; i++) {
      present[i] |= (long) keys << 32;
      keys += Integer.bitCount((int) present[i]);
    }
    return keys;
  }

  private int rankOf(int key) {
    long word = present[key >>> 5];
    return (int) (word >>> 32) + Integer.bitCount((int) word & ((1 << key) - 1));
  }

  /** An element of {@link #firstEntries} is first a key's count, then its end, then its start. */
  private final class RangeSorter implements Parallel.Worker {
    /** The rank, the check and the owner of each entry of the range. */
    private int[] copy = {};

    @Override
    public void run(int range) {
      int first = starts[range * blocks];
      int size = starts[(range + 1) * blocks] - first;
      if (copy.length < 3L * size) {
        copy = new int[Math.toIntExact(3L * (size + size / 8))];
      }
      for (int block = 0, part = range * blocks; block < blocks; block++, part++) {
        take(starts[part], starts[part + 1], first, range << lowBits, block * blockWindows);
      }
      int limit = range + 1 < ranges ? rankOf((range + 1) << lowBits) : firstEntries.length - 1;
      addUp(rankOf(range << lowBits), limit, first);
      place(size);
    }

    private void take(int from, int to, int first, int firstKey, int firstWindow) {
      for (int i = from, at = 3 * (from - first); i < to; i++, at += 3) {
        int rank = rankOf(firstKey | (owners[i] & ((1 << OWNER_SHIFT) - 1)));
        firstEntries[rank]++;
        copy[at] = rank;
        copy[at + 1] = checks[i];
        copy[at + 2] = firstWindow + (owners[i] >>> OWNER_SHIFT);
      }
    }

    private void addUp(int from, int to, int before) {
      for (int rank = from, sum = before; rank < to; rank++) {
        sum += firstEntries[rank];
        firstEntries[rank] = sum;
      }
    }

    private void place(int size) {
      for (int i = 0; i < 3 * size; i += 3) {
        int at = --firstEntries[copy[i]];
        checks[at] = copy[i + 1];
        owners[at] = copy[i + 2];
      }
    }
  }
}
