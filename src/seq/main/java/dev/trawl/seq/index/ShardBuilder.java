package dev.trawl.seq.index;

import static dev.trawl.seq.index.PositionTable.ENTRIES_PER_BUCKET;
import static dev.trawl.seq.index.PositionTable.ENTRY_BITS;
import static dev.trawl.seq.index.PositionTable.FILTER_BITS;

import dev.trawl.internal.base.Sizes;
import java.nio.LongBuffer;
import java.util.Arrays;

/**
 * Builds shards of a {@link PositionTable} from <em>pairs</em>, each a hash above a position. One
 * thread reuses a builder.
 */
final class ShardBuilder {
  /** Decides which of the pairs with one hash get an entry. */
  interface Reducer {
    /** Groups of up to this many are kept whole. */
    int mostKept();

    /** Says that the pairs {@code [from, to)} come soon, so that their cache misses can overlap. */
    default void prefetch(long[] pairs, int from, int to) {}

    /** Moves the pairs to keep to the front of {@code [from, to)}, and returns where they end. */
    int reduce(int shard, long[] pairs, int from, int to);
  }

  private static final int PREFETCHED = 256;

  private final Reducer reducer;
  private final WordAllocator allocator;
  private final boolean reproducible;
  private long[] words = {};
  private long[] pairs = {};
  private long[] sorted = {};
  private int[] ends = {};
  private int size;

  ShardBuilder(Reducer reducer, WordAllocator allocator, boolean reproducible) {
    this.reproducible = reproducible;
    this.allocator = allocator;
    this.reducer = reducer;
  }

  void add(long[] more, int count) {
    if (size + count > pairs.length) {
      pairs = Arrays.copyOf(pairs, Sizes.grown(pairs.length, (long) size + count));
    }
    System.arraycopy(more, 0, pairs, size, count);
    size += count;
  }

  /** Makes a shard of the pairs that were added since the last. */
  LongBuffer build(int shard) {
    int buckets = distribute();
    reduce(shard, buckets);
    int wanted = bucketsFor(size);
    if (reproducible ? wanted != buckets : wanted < buckets / 4 * 3) {
      System.arraycopy(sorted, 0, pairs, 0, size);
      buckets = distribute();
    }
    if (reproducible) {
      sortBuckets(buckets);
    }
    int length = buckets + 4 + (int) ((long) size * ENTRY_BITS / 64);
    if (words.length < length) {
      words = new long[length + length / 8];
    }
    Arrays.fill(words, 0, length, 0);
    words[0] = buckets;
    for (int bucket = 0; bucket < buckets; bucket++) {
      words[2 + bucket] = (long) ends[bucket] << FILTER_BITS;
    }
    writeEntries(buckets);
    size = 0;
    return allocator.allocate(length).put(0, words, 0, length);
  }

  /** Sorts the pairs by bucket, and returns the number of buckets. */
  private int distribute() {
    int buckets = bucketsFor(size);
    if (sorted.length < size || ends.length <= buckets) {
      sorted = new long[pairs.length];
      ends = new int[pairs.length / ENTRIES_PER_BUCKET + 2];
    }
    Arrays.fill(ends, 0, buckets + 1, 0);
    for (int i = 0; i < size; i++) {
      ends[bucketOf(pairs[i], buckets) + 1]++;
    }
    for (int bucket = 0; bucket < buckets; bucket++) {
      ends[bucket + 1] += ends[bucket];
    }
    for (int i = 0; i < size; i++) {
      sorted[ends[bucketOf(pairs[i], buckets)]++] = pairs[i];
    }
    return buckets;
  }

  private void reduce(int shard, int buckets) {
    int mostKept = reducer.mostKept();
    int kept = 0;
    for (int bucket = 0, from = 0, prefetched = 0; bucket < buckets; bucket++) {
      int to = ends[bucket];
      if (to > prefetched) {
        int limit = Math.min(size, to + PREFETCHED);
        reducer.prefetch(sorted, prefetched, limit);
        prefetched = limit;
      }
      if (to - from > mostKept) {
        kept = reduceBucket(shard, from, to, kept);
      } else {
        System.arraycopy(sorted, from, sorted, kept, to - from);
        kept += to - from;
      }
      ends[bucket] = kept;
      from = to;
    }
    size = kept;
  }

  private int reduceBucket(int shard, int from, int to, int keptBefore) {
    Arrays.sort(sorted, from, to);
    int kept = keptBefore;
    for (int first = from, next = from; first < to; first = next) {
      while (next < to && sorted[next] >>> 32 == sorted[first] >>> 32) {
        next++;
      }
      int end =
          next - first > reducer.mostKept() ? reducer.reduce(shard, sorted, first, next) : next;
      System.arraycopy(sorted, first, sorted, kept, end - first);
      kept += end - first;
    }
    return kept;
  }

  private void sortBuckets(int buckets) {
    for (int bucket = 0, from = 0; bucket < buckets; from = ends[bucket++]) {
      Arrays.sort(sorted, from, ends[bucket]);
    }
  }

  private void writeEntries(int buckets) {
    for (int i = 0; i < size; i++) {
      int hash = (int) (sorted[i] >>> 32);
      words[1 + PositionTable.bucketOf(hash, buckets)] |= PositionTable.filterBits(hash);
      long entry = (sorted[i] & 0xffffffffL) << 8 | (hash & 0xff);
      int bit = i * ENTRY_BITS;
      int word = buckets + 2 + (bit >>> 6);
      words[word] |= entry << bit;
      words[word + 1] = entry >>> 1 >>> ~bit;
    }
  }

  private static int bucketsFor(int entries) {
    return entries / ENTRIES_PER_BUCKET + 1;
  }

  private static int bucketOf(long pair, int buckets) {
    return PositionTable.bucketOf((int) (pair >>> 32), buckets);
  }
}
