package dev.trawl.internal.filter;

import java.util.Arrays;

/**
 * One thread's way to add to a shared Bloom filter. Atomic updates would wait for each cache miss
 * in turn, so hashes are sorted into regions, and a region's are added together under its lock.
 */
final class BloomWriter {
  private static final int REGION_BITS = 4;
  private static final int REGIONS = 1 << REGION_BITS;
  private static final int LANE_BITS = 63;

  private final Shared target;
  private final int depth;
  private final long[] waiting;
  private final long[] fetched;
  private final int[] sizes = new int[REGIONS];

  /** The words under construction, in a number that divides evenly into regions. */
  static final class Shared {
    final long[] words;
    private final Object[] locks = new Object[REGIONS];

    Shared(int words) {
      this.words = new long[(words + REGIONS - 1) & -REGIONS];
      Arrays.setAll(locks, region -> new Object());
    }
  }

  BloomWriter(Shared target) {
    this.target = target;
    // Not a power of two, or the regions would compete for the same cache sets.
    this.depth = Math.min(520, target.words.length);
    this.waiting = new long[REGIONS * depth];
    this.fetched = new long[depth];
  }

  void add(long hash, int lane) {
    int region = (int) (hash >>> (64 - REGION_BITS));
    int size = sizes[region];
    // The filter ignores a hash's lowest bits, so the lane travels there.
    waiting[region * depth + size] = (hash & ~LANE_BITS) | lane;
    sizes[region] = size + 1;
    if (size + 1 == depth) {
      flush(region);
    }
  }

  void flush() {
    for (int region = 0; region < REGIONS; region++) {
      flush(region);
    }
  }

  private void flush(int region) {
    // Only to bring the words into cache, which takes half the time that the updates would.
    Bloom.load(target.words, waiting, region * depth, sizes[region], fetched);
    synchronized (target.locks[region]) {
      insert(target.words, waiting, region * depth, region * depth + sizes[region]);
    }
    sizes[region] = 0;
  }

  private static void insert(long[] words, long[] hashes, int from, int to) {
    for (int i = from; i < to; i++) {
      long hash = hashes[i];
      words[Bloom.slot(hash, words.length)] |= Long.rotateLeft(Bloom.bits(hash), (int) hash);
    }
  }
}
