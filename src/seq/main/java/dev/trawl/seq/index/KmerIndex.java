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

  /** The K-mers whose minimizer is crowded. */
  final PositionTable repeats;

  /** Where the K-mers that do not count start, from 0 at the first base. */
  final Ranges leftOut;

  final SequenceKernels kernels;
  final @Nullable RunCounter vectorCounter;

  private final PackedReference reference;
  private final KmerTables tables;

  /** The file that any of the parts lie in. */
  private final @Nullable MappedSections file;

  KmerIndex(
      PackedReference reference,
      Minimizers minimizers,
      Stretches stretches,
      PositionTable positions,
      PositionTable repeats,
      SequenceKernels kernels,
      @Nullable MappedSections file) {
    this(reference, minimizers, stretches, positions, repeats, Ranges.NONE, kernels, file);
  }

  private KmerIndex(
      PackedReference reference,
      Minimizers minimizers,
      Stretches stretches,
      PositionTable positions,
      PositionTable repeats,
      Ranges leftOut,
      SequenceKernels kernels,
      @Nullable MappedSections file) {
    this.leftOut = leftOut;
    this.file = file;
    this.reference = reference;
    this.minimizers = minimizers;
    this.stretches = stretches;
    this.positions = positions;
    this.repeats = repeats;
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
    vectorCounter = kernels.counter(tables, leftOut.forKernels());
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
        reference, minimizers, stretches, positions, repeats, kmers, kernels, file);
  }

  /**
   * An index that lists a K-mer for every sequence that holds it. This one has only the first copy
   * of a K-mer whose minimizer is crowded, so it is built again if there are any. The table of
   * minimizers cannot be kept, since releases differ in which they take for crowded.
   */
  public KmerIndex withEveryHolder(IndexResources resources) {
    if (reference.sequences() < 2 || repeats.isEmpty()) {
      return this;
    }
    KmerIndex built = buildWithEveryHolder(reference, k(), resources);
    return (file == null ? built : built.mappedFrom(file)).without(leftOut);
  }

  public Ranges leftOut() {
    return leftOut;
  }

  KmerIndex mappedFrom(MappedSections sections) {
    return new KmerIndex(reference, minimizers, stretches, positions, repeats, kernels, sections);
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
    return reference.footprint() + positions.footprint() + repeats.footprint();
  }
}
