package dev.trawl.seq.index;

import dev.trawl.internal.base.Sizes;
import java.nio.LongBuffer;

/** Builds the table of minimizers, and then those of the K-mers whose minimizer is crowded. */
final class KmerIndexBuilder {
  /** So little scratch memory is not worth a second pass. */
  private static final long SMALL_SCRATCH = 64L * Sizes.MIB;

  /** Scratch memory beside tables that stay in memory. */
  private static final long MOST_SCRATCH = 1536L * Sizes.MIB;

  /** Without them. It is enough to build the tables of a human genome in one pass each. */
  private static final long MOST_SCRATCH_ALONE = 4L * Sizes.GIB;

  private final PackedReference reference;
  private final Minimizers minimizers;
  private final Stretches stretches;
  private final IndexResources resources;
  private final boolean bySequence;
  private final MinimizerEntries minimizerEntries;
  private final WordAllocator scratch;

  /** {@code bySequence} asks for the table of later copies. */
  KmerIndexBuilder(
      PackedReference reference,
      Minimizers minimizers,
      IndexResources resources,
      boolean bySequence) {
    this.reference = reference;
    this.minimizers = minimizers;
    this.stretches = new Stretches(reference, minimizers.k());
    this.resources = resources;
    this.bySequence = bySequence;
    minimizerEntries =
        new MinimizerEntries(reference, minimizers, stretches, bySequence, resources);
    scratch = new WordAllocator(resources.kernels());
  }

  /** Of each table in a file. Its contents list them all, so they are known before any is built. */
  int shards() {
    return PositionTableBuilder.shardsFor(minimizerEntries.expectedRuns());
  }

  KmerIndex build() {
    PositionTable positions = keep(minimizerEntries, 0);
    PositionTable repeats = keep(minimizerEntries.repeats, positions.footprint());
    PositionTable laterCopies =
        bySequence
            ? keep(minimizerEntries.laterCopies, positions.footprint() + repeats.footprint())
            : null;
    return new KmerIndex(
        reference,
        minimizers,
        stretches,
        positions,
        repeats,
        laterCopies,
        Ranges.NONE,
        resources.kernels(),
        null);
  }

  /** Gives each table to a sink that keeps it out of memory. */
  void buildInto(ShardSink positions, ShardSink repeats) {
    give(minimizerEntries, positions);
    give(minimizerEntries.repeats, repeats);
  }

  /** How many entries the table of later copies has. Ask once the others have been built. */
  long laterCopies() {
    return minimizerEntries.laterCopies.expectedRuns();
  }

  void buildLaterCopiesInto(ShardSink sink) {
    give(minimizerEntries.laterCopies, sink);
  }

  private PositionTable keep(TableEntries entries, long others) {
    long taken = taken() + others;
    int shards = PositionTableBuilder.shardsFor(entries.expectedRuns());
    LongBuffer[] words = new LongBuffer[shards];
    WordAllocator allocator = new WordAllocator(resources.kernels());
    ShardSink sink =
        (shard, built, length) -> {
          words[shard] = allocator.allocate(length).put(0, built, 0, length);
          return 8L * length;
        };
    // The pairs are larger than their table, so a second pass lowers the peak much.
    long most = Sizes.clamp(5 * entries.expectedRuns(), SMALL_SCRATCH, MOST_SCRATCH);
    new PositionTableBuilder(reference, entries, shards, scratch, resources)
        .build(sink, taken, Sizes.clamp((resources.bytes() - taken) / 4, Sizes.MIB, most));
    return new PositionTable(words);
  }

  private void give(TableEntries entries, ShardSink sink) {
    long taken = taken();
    long room = Sizes.clamp((resources.bytes() - taken) / 2, Sizes.MIB, MOST_SCRATCH_ALONE);
    new PositionTableBuilder(reference, entries, shards(), scratch, resources)
        .build(sink, taken, room);
  }

  private long taken() {
    return reference.footprint()
        + 12L * stretches.count()
        + minimizerEntries.repeats.footprint()
        + minimizerEntries.laterCopies.footprint();
  }
}
