package dev.trawl.seq.index;

import dev.trawl.internal.base.Accountable;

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

  private final PackedReference reference;

  KmerIndex(
      PackedReference reference,
      Minimizers minimizers,
      Stretches stretches,
      PositionTable positions,
      PositionTable repeats) {
    this.reference = reference;
    this.minimizers = minimizers;
    this.stretches = stretches;
    this.positions = positions;
    this.repeats = repeats;
  }

  public static boolean supports(int k) {
    return k >= SHORTEST_K && k <= LONGEST_K;
  }

  public static KmerIndex build(PackedReference reference, int k, int threads, IndexMemory memory) {
    Minimizers minimizers = Minimizers.forReference(k, reference.bases());
    return new KmerIndexBuilder(
            reference, minimizers, KmerIndexBuilder.MOST_POSITIONS, threads, memory)
        .build();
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
