package dev.trawl.seq.index;

import dev.trawl.internal.kernel.SequenceKernels;

/** The minimizers of {@code length} bases in K-mers of {@code k}. */
record Minimizers(int k, int length) {

  /** The shortest minimizers of which few occur by chance in this many bases. */
  static Minimizers forReference(int k, long bases) {
    int rare = (64 - Long.numberOfLeadingZeros(bases) + 5) / 2;
    return new Minimizers(k, Math.min(k, Math.max(rare, k - SequenceKernels.WIDEST_WINDOW + 1)));
  }

  /** Whether the kernels can find them. */
  boolean isSupported() {
    return length >= 1 && length <= Math.min(k, 32) && width() <= SequenceKernels.WIDEST_WINDOW;
  }

  /** How many minimizers a K-mer chooses from. */
  int width() {
    return k - length + 1;
  }

  /** About how many runs this many K-mers of random bases fall into. */
  long expectedRuns(long kmers) {
    return 2 * kmers / (width() + 1);
  }

  static int positionOf(long run) {
    return (int) (run >>> 32);
  }

  static int firstKmerOf(long run) {
    return (int) run;
  }
}
