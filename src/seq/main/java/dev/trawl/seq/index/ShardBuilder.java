package dev.trawl.seq.index;

import static dev.trawl.seq.index.PositionTable.ENTRIES_PER_BUCKET;
import static dev.trawl.seq.index.PositionTable.ENTRY_BITS;
import static dev.trawl.seq.index.PositionTable.HASH_HALF;

import dev.trawl.internal.kernel.IndexKernels;
import java.nio.LongBuffer;
import java.util.Arrays;

/** Builds shards of a {@link PositionTable} from their pairs. One thread reuses a builder. */
final class ShardBuilder {
  private final TableEntries.Reducer reducer;
  private final IndexKernels kernels;
  private long[] places = {};
  private long[] pairs = {};
  private long[] sorted = {};
  private int size;

  ShardBuilder(TableEntries.Reducer reducer, IndexKernels kernels) {
    this.reducer = reducer;
    this.kernels = kernels;
  }

  /** Starts a shard of this many pairs. */
  void start(int count) {
    size = 0;
    // The shard's words, which are fewer but for four, are written over the pairs.
    if (count + 8 > pairs.length) {
      places = new long[count + count / 4 + 8];
      pairs = new long[places.length];
      sorted = new long[places.length];
    }
  }

  /** Adds the pairs {@code [from, to)} of a segment. */
  void add(LongBuffer segment, int from, int to, long segmentStart) {
    segment.get(from, pairs, size, to - from);
    int end = size + to - from;
    for (int i = size; i < end; i++) {
      places[i] = Places.of(segmentStart, (int) pairs[i]);
      pairs[i] = (pairs[i] & HASH_HALF) | i;
    }
    size = end;
  }

  /** Returns what the sink does. */
  long finish(int shard, ShardSink sink) {
    kernels.sort(pairs, size, sorted);
    int kept = reducer.reduce(sorted, size, places, pairs);
    int buckets = kept / ENTRIES_PER_BUCKET + 1;
    int length = buckets + 4 + (int) ((long) kept * ENTRY_BITS / 64);
    Arrays.fill(pairs, 0, length, 0);
    kernels.writeShard(sorted, kept, buckets, pairs);
    return sink.add(shard, pairs, length);
  }
}
