package dev.trawl.seq.index;

import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.kernel.RunCounter;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.spi.KmerTables;
import org.jspecify.annotations.Nullable;

/** The set of a reference's K-mers that have no ambiguous letter. Thread-safe. */
public final class KmerIndex implements Accountable {
  /** Shorter K-mers are so few that a filter or an automaton holds them all. */
  public static final int SHORTEST_K = 11;

  /** A K-mer is compared as two words. */
  public static final int LONGEST_K = 64;

  final Minimizers minimizers;
  final Stretches stretches;
  final PositionTable positions;

  /** The first copy of each K-mer whose minimizer is crowded. */
  final PositionTable repeats;

  /** Its first copy in each later sequence. A search that only selects does without them. */
  final @Nullable PositionTable laterCopies;

  /** Where the K-mers that do not count start, from 0 at the first base. */
  final Ranges leftOut;

  final SequenceKernels kernels;
  final @Nullable RunCounter vectorCounter;

  private final PackedReference reference;
  private final KmerTables tables;

  /** The file that any of the parts lie in. */
  private final @Nullable IndexFile file;

  KmerIndex(
      PackedReference reference,
      Minimizers minimizers,
      Stretches stretches,
      PositionTable positions,
      PositionTable repeats,
      @Nullable PositionTable laterCopies,
      Ranges leftOut,
      SequenceKernels kernels,
      @Nullable IndexFile file) {
    this.leftOut = leftOut;
    this.file = file;
    this.reference = reference;
    this.minimizers = minimizers;
    this.stretches = stretches;
    this.positions = positions;
    this.repeats = repeats;
    this.laterCopies = laterCopies;
    this.kernels = kernels;
    tables =
        new KmerTables(
            minimizers.k(),
            minimizers.length(),
            positions.shards,
            repeats.shards,
            reference.pages,
            reference.bases(),
            stretches.bounds,
            stretches.firstOfBlock,
            stretches.blockShift);
    KmerTables.Shard[] later = laterCopies == null ? new KmerTables.Shard[0] : laterCopies.shards;
    vectorCounter = kernels.counter(tables, later, leftOut.forKernels());
  }

  public static boolean supports(int k) {
    return k >= SHORTEST_K && k <= LONGEST_K;
  }

  public static KmerIndex build(PackedReference reference, int k, IndexResources resources) {
    Minimizers minimizers = Minimizers.forReference(k, reference.bases());
    return new KmerIndexBuilder(reference, minimizers, resources, false).build();
  }

  /** Builds an index that is {@link #withEveryHolder} from the start. */
  public static KmerIndex buildWithEveryHolder(
      PackedReference reference, int k, IndexResources resources) {
    Minimizers minimizers = Minimizers.forReference(k, reference.bases());
    return new KmerIndexBuilder(reference, minimizers, resources, true).build();
  }

  /** The same index without the K-mers that start at these offsets, in place of any others. */
  public KmerIndex without(Ranges kmers) {
    return new KmerIndex(
        reference, minimizers, stretches, positions, repeats, laterCopies, kmers, kernels, file);
  }

  /**
   * An index that lists a K-mer for every sequence that holds it. If that needs later copies that
   * no file has, all tables are built again, since releases differ in which minimizers are crowded.
   */
  public KmerIndex withEveryHolder(IndexResources resources) {
    PositionTable stored = laterCopies != null || file == null ? laterCopies : file.laterCopies();
    if (stored == null && (reference.sequences() < 2 || repeats.isEmpty())) {
      return this;
    }
    return stored == null
        ? buildWithEveryHolder(reference, k(), resources).storedIn(file).without(leftOut)
        : new KmerIndex(
            reference, minimizers, stretches, positions, repeats, stored, leftOut, kernels, file);
  }

  public Ranges leftOut() {
    return leftOut;
  }

  KmerIndex storedIn(@Nullable IndexFile source) {
    return new KmerIndex(
        reference,
        minimizers,
        stretches,
        positions,
        repeats,
        laterCopies,
        leftOut,
        kernels,
        source);
  }

  /** Throws if the index lies in a file that has been overwritten. */
  public void requireUnchanged() {
    if (file != null) {
      file.requireUnchanged();
    }
  }

  /**
   * Its parts, as the kernels of the CPU and of devices read them. They include the K-mers that are
   * left out.
   */
  public KmerTables tables() {
    return tables;
  }

  public int k() {
    return minimizers.k();
  }

  /** How many K-mers the reference has on one strand, repeats included. */
  public long kmers() {
    return stretches.kmers();
  }

  public PackedReference reference() {
    return reference;
  }

  @Override
  public long footprint() {
    return reference.footprint()
        + positions.footprint()
        + repeats.footprint()
        + (laterCopies == null ? 0 : laterCopies.footprint());
  }
}
