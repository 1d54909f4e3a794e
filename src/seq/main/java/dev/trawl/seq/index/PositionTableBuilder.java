package dev.trawl.seq.index;

import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.IndexKernels;
import java.nio.LongBuffer;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Builds a {@link PositionTable} in parallel, in two steps that each work within the cache. First
 * the pairs of each segment are sorted by shard. Then each shard gathers its pairs from all the
 * segments, in their order, so its words do not depend on the threads. If the pairs do not all fit
 * in the scratch memory, both steps run several times, for some of the shards each time.
 */
final class PositionTableBuilder {
  private static final int ENTRIES_PER_SHARD = 1 << 16;

  /** A segment should have this many pairs for each shard, or gathering them is slow. */
  private static final int PAIRS_PER_PIECE = 128;

  /** Only a tandem repeat gives a shard this many times its usual pairs of a segment. */
  private static final int EXCESS = 8;

  private static final int MOST_PASSES = 32;

  private final PackedReference reference;
  private final TableEntries entries;
  private final IndexResources resources;
  private final WordAllocator scratch;
  private final int shards;
  private final int segmentSize;

  /** For each segment, its pairs of this pass. */
  private final LongBuffer[] segments;

  /** For each shard of this pass and then for the end, where it starts in each segment. */
  private int[][] starts = {};

  private int firstShard;

  PositionTableBuilder(
      PackedReference reference,
      TableEntries entries,
      int shards,
      WordAllocator scratch,
      IndexResources resources) {
    this.reference = reference;
    this.entries = entries;
    this.shards = shards;
    this.scratch = scratch;
    this.resources = resources;
    long positions = reference.bases() + Kmers.MARGIN;
    long wanted = (long) PAIRS_PER_PIECE * shards * positions / (entries.expectedRuns() + 1);
    segmentSize = Segment.BLOCK * (int) Sizes.clamp(wanted / Segment.BLOCK, 1, Segment.MOST_BLOCKS);
    int count = (int) ((positions + segmentSize - 1) / segmentSize);
    segments = new LongBuffer[entries.expectedRuns() == 0 ? 0 : count];
  }

  static int shardsFor(long entries) {
    return Integer.highestOneBit(
        (int) Sizes.clamp(2 * entries / ENTRIES_PER_SHARD, 1, 1 << PositionTable.MOST_SHARD_BITS));
  }

  /**
   * Gives the sink every shard.
   *
   * @param taken how much of the memory is in use already
   * @param room how much the pairs of one pass should take at most
   */
  void build(ShardSink sink, long taken, long room) {
    long bytes = 8 * entries.expectedRuns();
    int passes = (int) Math.min(Math.min(shards, MOST_PASSES), bytes / room + 1);
    AtomicLong inUse = new AtomicLong(taken + Math.max(scratch.footprint(), bytes / passes));
    resources.require(inUse.get(), inUse.get());
    for (int pass = 0; pass < passes; pass++) {
      firstShard = shards * pass / passes;
      int count = shards * (pass + 1) / passes - firstShard;
      starts = new int[count + 1][segments.length];
      scratch.reuse();
      Parallel.forEach(resources.threads(), segments.length, Distributor::new);
      Parallel.forEach(resources.threads(), count, () -> new Gatherer(sink, inUse));
    }
  }

  /** Sorts the pairs of segments by shard, and stores those of this pass. */
  private final class Distributor implements Parallel.Worker {
    private final Segment segment = new Segment(reference, segmentSize);
    private final int[] bounds = new int[shards + 1];
    private long[] pairs = {};
    private long[] spare = {};

    @Override
    public void run(int number) {
      segment.load(number);
      entries.list(segment);
      int count = segment.runCount;
      if (count > pairs.length) {
        pairs = new long[Sizes.grown(pairs.length, count + count / 8)];
        spare = new long[pairs.length];
      }
      IndexKernels.Runs runs =
          new IndexKernels.Runs(segment.bases, segment.runs, count, entries.keyLength());
      resources.indexing().distribute(runs, spare, pairs, bounds);
      int size = keepThisPass(number);
      segments[number] = scratch.allocate(size).put(0, pairs, bounds[firstShard], size);
    }

    /** Thins the shards of this pass and closes the gaps, and returns how many pairs are left. */
    private int keepThisPass(int number) {
      long usual = Math.max(PAIRS_PER_PIECE, entries.expectedRuns() / segments.length / shards);
      int origin = bounds[firstShard];
      int size = 0;
      for (int i = 1; i < starts.length; i++) {
        int from = bounds[firstShard + i - 1];
        int to = bounds[firstShard + i];
        to = to - from > EXCESS * usual ? entries.thin(segment.start(), pairs, from, to) : to;
        if (origin + size < from) {
          System.arraycopy(pairs, from, pairs, origin + size, to - from);
        }
        size += to - from;
        starts[i][number] = size;
      }
      return size;
    }
  }

  /** Builds shards from the stored pairs. */
  private final class Gatherer implements Parallel.Worker {
    private final ShardBuilder builder =
        new ShardBuilder(entries.newReducer(), resources.indexing());
    private final ShardSink sink;
    private final AtomicLong inUse;

    Gatherer(ShardSink sink, AtomicLong inUse) {
      this.sink = sink;
      this.inUse = inUse;
    }

    @Override
    public void run(int task) {
      int shard = firstShard + task;
      try {
        long kept = gather(starts[task], starts[task + 1]).finish(shard, sink);
        long now = inUse.addAndGet(kept);
        // Shards are about equal, and are built roughly in order.
        resources.require(now, now + kept * (shards - 1 - shard));
      } catch (Throwable e) {
        sink.abandon(e);
        throw e;
      }
    }

    private ShardBuilder gather(int[] from, int[] to) {
      int count = 0;
      for (int i = 0; i < segments.length; i++) {
        count += to[i] - from[i];
      }
      builder.start(count);
      for (int i = 0; i < segments.length; i++) {
        builder.add(segments[i], from[i], to[i], (long) i * segmentSize);
      }
      return builder;
    }
  }
}
