package dev.trawl.seq.index;

import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Sizes;
import java.nio.LongBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/**
 * Builds a {@link PositionTable} in parallel. The keys are first distributed to their shards, so
 * that each shard is then built within the cache. If they do not all fit at once, they are produced
 * several times, for some of the shards each time.
 */
final class PositionTableBuilder {
  private static final int ENTRIES_PER_SHARD = 1 << 16;
  private static final int CHUNK = 512;
  private static final long MOST_SCRATCH = 1536L * Sizes.MIB;

  private final IndexResources resources;
  private final AtomicLong taken;
  private final long expected;
  private final boolean reproducible;
  private final LongBuffer[] shards;

  /** For each shard, its pairs. The last word of a chunk says how many it holds. */
  private final List<List<long[]>> chunks = new ArrayList<>();

  private final Deque<long[]> spareChunks = new ArrayDeque<>();

  /**
   * @param expected about how many keys will be added
   * @param taken how much of the memory is in use already
   * @param reproducible whether the words must not depend on the order in which keys are added
   */
  PositionTableBuilder(long expected, IndexResources resources, long taken, boolean reproducible) {
    this.reproducible = reproducible;
    this.expected = expected;
    this.resources = resources;
    this.taken = new AtomicLong(taken);
    long wanted = Math.min(1 << PositionTable.MOST_SHARD_BITS, 2 * expected / ENTRIES_PER_SHARD);
    shards = new LongBuffer[Integer.highestOneBit((int) Math.max(1, wanted))];
    for (int shard = 0; shard < shards.length; shard++) {
      chunks.add(new ArrayList<>());
    }
  }

  /**
   * Builds the table.
   *
   * @param producers gives each thread a worker, which adds the keys of a task to the writer
   */
  PositionTable build(
      int tasks, Function<Writer, Parallel.Worker> producers, ShardBuilder.Reducer reducer) {
    long scratch = Sizes.clamp((resources.bytes() - taken.get()) / 4, Sizes.MIB, MOST_SCRATCH);
    int passes = (int) Math.min(shards.length, 8 * expected / scratch + 1);
    taken.addAndGet(8 * expected / passes);
    WordAllocator allocator = new WordAllocator(resources.kernels());
    for (int pass = 0; pass < passes; pass++) {
      int first = shards.length * pass / passes;
      int count = shards.length * (pass + 1) / passes - first;
      Parallel.forEach(
          resources.threads(), tasks, () -> flushing(new Writer(first, count), producers));
      Parallel.forEach(
          resources.threads(),
          count,
          () -> {
            ShardBuilder builder = new ShardBuilder(reducer, allocator, reproducible);
            return task -> buildShard(first + task, builder);
          });
    }
    return new PositionTable(shards);
  }

  private static Parallel.Worker flushing(
      Writer writer, Function<Writer, Parallel.Worker> producers) {
    Parallel.Worker producer = producers.apply(writer);
    return new Parallel.Worker() {
      @Override
      public void run(int task) {
        producer.run(task);
      }

      @Override
      public void finish() {
        writer.flush();
      }
    };
  }

  private void buildShard(int shard, ShardBuilder builder) {
    for (long[] chunk : chunks.get(shard)) {
      builder.add(chunk, (int) chunk[CHUNK]);
    }
    synchronized (this) {
      spareChunks.addAll(chunks.set(shard, List.of()));
    }
    shards[shard] = builder.build(shard);
    long bytes = 8L * shards[shard].limit();
    long now = taken.addAndGet(bytes);
    // Shards are about equal, and are built roughly in order.
    resources.require(now, now + bytes * (shards.length - 1 - shard));
  }

  private synchronized void hand(int shard, long[] chunk, int count) {
    chunk[CHUNK] = count;
    chunks.get(shard).add(chunk);
  }

  private synchronized long[] newChunk() {
    return spareChunks.isEmpty() ? new long[CHUNK + 1] : spareChunks.pop();
  }

  /** Takes one thread's keys, and drops those of the shards that another pass builds. */
  final class Writer {
    private final int firstShard;
    private final long[][] open;
    private final int[] sizes;

    private Writer(int firstShard, int count) {
      this.firstShard = firstShard;
      open = new long[count][];
      sizes = new int[count];
      for (int i = 0; i < count; i++) {
        open[i] = newChunk();
      }
    }

    boolean wants(long key) {
      return Integer.compareUnsigned(indexOf(key), open.length) < 0;
    }

    /** Adds a key that it {@link #wants}. */
    void add(long key, long position) {
      int index = indexOf(key);
      open[index][sizes[index]++] = (long) PositionTable.hashOf(key) << 32 | position;
      if (sizes[index] == CHUNK) {
        hand(firstShard + index, open[index], CHUNK);
        open[index] = newChunk();
        sizes[index] = 0;
      }
    }

    private int indexOf(long key) {
      return PositionTable.shardOf(key, shards.length) - firstShard;
    }

    private void flush() {
      for (int i = 0; i < open.length; i++) {
        hand(firstShard + i, open[i], sizes[i]);
      }
    }
  }
}
