package dev.trawl.seq.mismatch;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Parallel;
import dev.trawl.spi.MismatchTables;
import java.util.function.Supplier;

/**
 * Sorts the entries of all windows by key, on all threads. Each <em>block</em> of windows first
 * divides its entries among <em>ranges</em> of keys. Each range's part of the tables is then small
 * enough to stay in cache while it is marked, counted and placed.
 */
final class EntrySorter {
  private static final int RANGE_BITS = 8;
  private static final int BLOCK_ENTRIES = 1 << 18;

  /** In a block, an entry has its window's index there in place of its range's bits of the key. */
  private static final int OWNER_SHIFT = 32 + 2 * MismatchTables.LONGEST_KEY - RANGE_BITS;

  /** Makes the entries of windows, for one thread. */
  interface Entries {
    /** Appends an {@link #entry} to the list for each key that the window has. */
    void add(int window);

    LongList list();
  }

  private final Pieces pieces;
  private final int windowCount;
  private final int blockWindows;

  /** How many low bits of a key vary within a range, which has whole words of {@link #present}. */
  private final int lowBits;

  private final int ranges;

  // For each block: its entries by range, and where each range starts in them.
  private final long[][] blocks;
  private final int[][] bounds;

  private final long[] present;
  private int[] firstEntries = {};
  private int[] checks = {};
  private int[] owners = {};

  EntrySorter(Pieces pieces, int windowCount, double likelyEntries) {
    this.pieces = pieces;
    this.windowCount = windowCount;
    double fitting = (double) BLOCK_ENTRIES * windowCount / likelyEntries;
    this.blockWindows = (int) Math.min(1 << (64 - OWNER_SHIFT), fitting + 1);
    this.lowBits = Math.max(5, 2 * pieces.keyLength() - RANGE_BITS);
    this.ranges = Math.max(1, pieces.keys() >>> lowBits);
    this.blocks = new long[(windowCount + blockWindows - 1) / blockWindows][];
    this.bounds = new int[blocks.length][];
    this.present = new long[(pieces.keys() + 31) / 32];
  }

  static long entry(int key, int check) {
    return (long) key << 32 | Integer.toUnsignedLong(check);
  }

  MismatchTables build(Supplier<Entries> source, long[] windows, int mostThreads) {
    int threads = Math.min(mostThreads, blocks.length);
    Parallel.forEach(
        threads,
        blocks.length,
        () -> {
          Entries entries = source.get();
          return block -> divide(block, entries);
        });
    // Fresh pages take as long as the marking, so the two overlap.
    Parallel.forEach(threads, 2 + ranges, () -> this::allocateOrMark);
    int keys = 0;
    for (int range = 0; range < ranges; range++) {
      keys = number(range, keys);
    }
    firstEntries = new int[keys + 1];
    firstEntries[keys] = checks.length;
    Parallel.forEach(threads, ranges, () -> this::fill);
    return pieces.tables(present, firstEntries, checks, owners, windows);
  }

  private void divide(int block, Entries entries) {
    int first = block * blockWindows;
    int[] firstOfWindow = new int[Math.min(blockWindows, windowCount - first) + 1];
    // Each element is first a range's count, then its end, and after the moving its start.
    int[] ends = new int[ranges + 1];
    LongList list = entries.list();
    list.clear();
    list.reserve(BLOCK_ENTRIES + BLOCK_ENTRIES / 8);
    for (int i = 1; i < firstOfWindow.length; i++) {
      entries.add(first + i - 1);
      firstOfWindow[i] = list.size();
      countByRange(list.array(), firstOfWindow[i - 1], list.size(), ends);
    }
    for (int range = 1; range <= ranges; range++) {
      ends[range] += ends[range - 1];
    }
    long[] divided = new long[list.size()];
    for (int i = 1; i < firstOfWindow.length; i++) {
      move(list.array(), firstOfWindow[i - 1], firstOfWindow[i], i - 1, ends, divided);
    }
    blocks[block] = divided;
    bounds[block] = ends;
  }

  private void countByRange(long[] entries, int from, int to, int[] counts) {
    for (int i = from; i < to; i++) {
      counts[(int) (entries[i] >>> (32 + lowBits))]++;
    }
  }

  private void move(long[] entries, int from, int to, long owner, int[] ends, long[] divided) {
    long kept = (1L << (32 + lowBits)) - 1;
    for (int i = from; i < to; i++) {
      int range = (int) (entries[i] >>> (32 + lowBits));
      divided[--ends[range]] = owner << OWNER_SHIFT | (entries[i] & kept);
    }
  }

  private void allocateOrMark(int task) {
    switch (task) {
      case 0 -> checks = new int[entriesBefore(ranges)];
      case 1 -> owners = new int[entriesBefore(ranges)];
      default -> mark(task - 2);
    }
  }

  private void mark(int range) {
    for (int block = 0; block < blocks.length; block++) {
      mark(blocks[block], bounds[block][range], bounds[block][range + 1], range);
    }
  }

  private void mark(long[] entries, int from, int to, int range) {
    for (int i = from; i < to; i++) {
      int key = keyOf(entries[i], range);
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

  /** An element of {@link #firstEntries} is first a key's count, then its end, then its start. */
  private void fill(int range) {
    for (int block = 0; block < blocks.length; block++) {
      count(blocks[block], bounds[block][range], bounds[block][range + 1], range);
    }
    int limit = range + 1 < ranges ? rankOf((range + 1) << lowBits) : firstEntries.length - 1;
    addUp(rankOf(range << lowBits), limit, entriesBefore(range));
    for (int block = 0; block < blocks.length; block++) {
      place(block, bounds[block][range], bounds[block][range + 1], range);
    }
  }

  private void count(long[] entries, int from, int to, int range) {
    for (int i = from; i < to; i++) {
      firstEntries[rankOf(keyOf(entries[i], range))]++;
    }
  }

  private void addUp(int from, int to, int before) {
    for (int rank = from, sum = before; rank < to; rank++) {
      sum += firstEntries[rank];
      firstEntries[rank] = sum;
    }
  }

  private void place(int block, int from, int to, int range) {
    long[] entries = blocks[block];
    for (int i = from; i < to; i++) {
      int at = --firstEntries[rankOf(keyOf(entries[i], range))];
      checks[at] = (int) entries[i];
      owners[at] = block * blockWindows + (int) (entries[i] >>> OWNER_SHIFT);
    }
  }

  private int entriesBefore(int range) {
    int count = 0;
    for (int[] ofBlock : bounds) {
      count += ofBlock[range];
    }
    return count;
  }

  private int keyOf(long entry, int range) {
    return range << lowBits | ((int) (entry >>> 32) & ((1 << lowBits) - 1));
  }

  private int rankOf(int key) {
    long word = present[key >>> 5];
    return (int) (word >>> 32) + Integer.bitCount((int) word & ((1 << key) - 1));
  }
}
