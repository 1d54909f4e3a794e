package dev.trawl.seq.index;

import static dev.trawl.seq.index.PositionTable.CROWDED;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Parallel;
import java.util.Arrays;
import java.util.BitSet;

/** Builds the table of minimizers, and then that of the K-mers whose minimizer is crowded. */
final class KmerIndexBuilder {
  /**
   * A minimizer with more positions is crowded, which bounds the work for a lookup. A crowded one
   * takes an entry for each of its K-mers, so a lower bound would make a mammal's index larger.
   */
  private static final int MOST_POSITIONS = 128;

  /** Each thread remembers this many keys, so that a tandem repeat does not fill the memory. */
  private static final int RECENT = 1 << 14;

  private static final int TILE = 256;

  private final PackedReference reference;
  private final Minimizers minimizers;
  private final Stretches stretches;
  private final IndexResources resources;
  private final boolean reproducible;

  /** The shard above the hash of each crowded minimizer. */
  private final LongList crowded = new LongList();

  /**
   * For each tile of K-mers, whether any may have a crowded minimizer. Threads only ever set one.
   */
  private final boolean[] suspectTiles;

  KmerIndexBuilder(
      PackedReference reference,
      Minimizers minimizers,
      IndexResources resources,
      boolean reproducible) {
    this.reference = reference;
    this.minimizers = minimizers;
    this.stretches = new Stretches(reference, minimizers.k());
    this.resources = resources;
    this.reproducible = reproducible;
    suspectTiles = new boolean[(int) ((reference.bases() + Kmers.MARGIN - 1) / TILE) + 1];
  }

  KmerIndex build() {
    int blocks = ReferenceBlock.count(reference);
    long expected =
        Math.min(stretches.kmers(), minimizers.expectedRuns(stretches.kmers()) + stretches.count());
    long taken = reference.footprint() + 12L * stretches.count();
    PositionTable positions =
        new PositionTableBuilder(expected, resources, taken, reproducible)
            .build(blocks, MinimizerProducer::new, new CrowdingReducer());
    BitSet[] repeated = kmersOfCrowded(blocks, positions.shards.length);
    long repeats = 0;
    for (BitSet block : repeated) {
      repeats += block.cardinality();
      taken += block.size() / 8;
    }
    PositionTable kmers =
        new PositionTableBuilder(repeats, resources, taken + positions.footprint(), reproducible)
            .build(blocks, writer -> new KmerProducer(writer, repeated), new DistinctReducer());
    return new KmerIndex(
        reference, minimizers, stretches, positions, kmers, resources.kernels(), null);
  }

  /** For each block, the K-mers whose minimizer is crowded. */
  private BitSet[] kmersOfCrowded(int blocks, int shards) {
    BitSet[] kmers = new BitSet[blocks];
    Arrays.setAll(kmers, block -> new BitSet(0));
    crowded.sortDistinct();
    long[] keys = crowded.toArray();
    // A filter with a bit for each crowded key spares most minimizers the binary search.
    int mask = (int) Math.min(Integer.MAX_VALUE, Long.highestOneBit(64L * keys.length + 64) - 1);
    BitSet filter = new BitSet();
    for (long key : keys) {
      filter.set((int) key & mask);
    }
    Parallel.forEach(
        resources.threads(),
        keys.length == 0 ? 0 : blocks,
        () -> {
          ReferenceBlock block = newBlock();
          return number -> {
            block.load(number);
            forEachSuspectRun(
                block,
                (key, position, first, end) -> {
                  int hash = PositionTable.hashOf(key);
                  if (filter.get(hash & mask)
                      && Arrays.binarySearch(keys, name(PositionTable.shardOf(key, shards), hash))
                          >= 0) {
                    kmers[number].set(first, end);
                  }
                });
          };
        });
    return kmers;
  }

  private void forEachSuspectRun(ReferenceBlock block, ReferenceBlock.RunVisitor visitor) {
    int first = (int) (block.start() / TILE);
    int end = Math.min(suspectTiles.length, first + ReferenceBlock.KMERS / TILE);
    for (int tile = first; tile < end; tile++) {
      if (suspectTiles[tile]) {
        block.forEachRun((tile - first) * TILE, (tile - first + 1) * TILE, visitor);
      }
    }
  }

  /** Notes that the minimizer at this position is crowded. */
  private void suspect(long position) {
    suspectTiles[(int) (position / TILE)] = true;
    suspectTiles[(int) ((position - minimizers.width()) / TILE)] = true;
  }

  private static long name(int shard, int hash) {
    return (long) shard << 32 | Integer.toUnsignedLong(hash);
  }

  private ReferenceBlock newBlock() {
    return new ReferenceBlock(reference, stretches, minimizers, resources.kernels());
  }

  private static int recentSlot(long key) {
    return PositionTable.hashOf(key) & (RECENT - 1);
  }

  /** Whether two K-mers are the same on this strand. Their other strands may not be searched. */
  private boolean areEqual(long one, long other) {
    int k = minimizers.k();
    long difference = reference.word(one) ^ reference.word(other);
    return k <= 32
        ? difference << (64 - 2 * k) == 0
        : difference == 0 && reference.word(one + k - 32) == reference.word(other + k - 32);
  }

  private final class MinimizerProducer implements Parallel.Worker, ReferenceBlock.RunVisitor {
    private final PositionTableBuilder.Writer writer;
    private final ReferenceBlock block = newBlock();
    private final long[] recentKeys = new long[RECENT];
    private final int[] recentCounts = new int[RECENT];

    MinimizerProducer(PositionTableBuilder.Writer writer) {
      this.writer = writer;
    }

    @Override
    public void run(int number) {
      block.load(number);
      block.forEachRun(0, ReferenceBlock.KMERS, this);
    }

    @Override
    public void visit(long key, int position, int first, int end) {
      if (writer.wants(key)) {
        int slot = recentSlot(key);
        int earlier = recentKeys[slot] == key ? recentCounts[slot] : 0;
        if (earlier <= MOST_POSITIONS) {
          recentKeys[slot] = key;
          recentCounts[slot] = earlier + 1;
          writer.add(key, block.start() + position);
        } else {
          suspect(block.start() + position);
        }
      }
    }
  }

  private final class CrowdingReducer implements ShardBuilder.Reducer {
    @Override
    public int mostKept() {
      return MOST_POSITIONS;
    }

    @Override
    public int reduce(int shard, long[] pairs, int from, int to) {
      int hash = (int) (pairs[from] >>> 32);
      synchronized (crowded) {
        crowded.add(name(shard, hash));
      }
      for (int i = from; i < to; i++) {
        suspect(pairs[i] & 0xffffffffL);
      }
      pairs[from] = (long) hash << 32 | CROWDED;
      return from + 1;
    }
  }

  private final class KmerProducer implements Parallel.Worker {
    private final PositionTableBuilder.Writer writer;
    private final BitSet[] wanted;
    private final ReferenceBlock block = newBlock();

    /** The first and last word of each recent K-mer. */
    private final long[] recent = new long[2 * RECENT];

    private final boolean[] isRecent = new boolean[RECENT];

    KmerProducer(PositionTableBuilder.Writer writer, BitSet[] wanted) {
      this.writer = writer;
      this.wanted = wanted;
    }

    @Override
    public void run(int number) {
      BitSet kmers = wanted[number];
      block.load(number);
      for (int first = kmers.nextSetBit(0), end; first >= 0; first = kmers.nextSetBit(end)) {
        end = kmers.nextClearBit(first);
        for (int at = first; at < end; at++) {
          add(at);
        }
      }
    }

    private void add(int at) {
      int k = minimizers.k();
      long first = block.word(at) << (64 - 2 * Math.min(k, 32));
      long last = k > 32 ? block.word(at + k - 32) : 0;
      int slot = recentSlot(((first ^ last >>> 1) * 0x9e3779b97f4a7c15L) >>> 28);
      if (!isRecent[slot] || recent[2 * slot] != first || recent[2 * slot + 1] != last) {
        isRecent[slot] = true;
        recent[2 * slot] = first;
        recent[2 * slot + 1] = last;
        long key = block.kmerKey(at);
        if (writer.wants(key)) {
          writer.add(key, block.start() + at);
        }
      }
    }
  }

  /** Keeps the first position of each distinct K-mer. */
  private final class DistinctReducer implements ShardBuilder.Reducer {
    /** Receives the loads whose only purpose is to fill the cache, so that they are not dropped. */
    private final long[] prefetched = new long[1];

    @Override
    public void prefetch(long[] pairs, int from, int to) {
      long sum = 0;
      for (int i = from; i < to; i++) {
        sum += reference.wordAt((int) pairs[i] >>> 5);
      }
      prefetched[0] = sum;
    }

    @Override
    public int mostKept() {
      return 1;
    }

    @Override
    public int reduce(int shard, long[] pairs, int from, int to) {
      int kept = from + 1;
      for (int i = from + 1; i < to; i++) {
        int other = from;
        while (other < kept && !areEqual(pairs[i] & 0xffffffffL, pairs[other] & 0xffffffffL)) {
          other++;
        }
        if (other == kept) {
          pairs[kept++] = pairs[i];
        }
      }
      return kept;
    }
  }
}
