package dev.trawl.seq.index;

import dev.trawl.internal.kernel.SequenceKernels;

/** The minimizers of {@code length} bases in K-mers of {@code k}. */
record Minimizers(int k, int length) {
  /** A match is extended by at most one word to the left of its minimizer. */
  static final int WIDEST = 33;

  /** The shortest minimizers of which few occur by chance in this many bases. */
  static Minimizers forReference(int k, long bases) {
    int rare = (64 - Long.numberOfLeadingZeros(bases) + 5) / 2;
    return new Minimizers(k, Math.min(k, Math.max(rare, k - WIDEST + 1)));
  }

  /** How many minimizers a K-mer chooses from. */
  int width() {
    return k - length + 1;
  }

  /** About how many runs this many K-mers of random bases fall into. */
  long expectedRuns(long kmers) {
    return 2 * kmers / (width() + 1);
  }

  /**
   * Lists the runs of the K-mers that start in {@code [from, to)}, and returns how many there are.
   * One more entry follows them, whose first K-mer is {@code to}.
   */
  int find(long[] bases, int from, int to, boolean rightmost, long[] runs) {
    // Minimizers are ranked by their middles, which fit 32 bits and are the same on both strands.
    int flank = Math.max(0, (length - 15) / 2);
    int count =
        SequenceKernels.best()
            .minimizers(
                bases, from + flank, to + flank, length - 2 * flank, width(), rightmost, runs);
    long shift = (long) flank << 32 | flank;
    for (int i = 0; i < count; i++) {
      runs[i] -= shift;
    }
    runs[count] = to;
    return count;
  }

  static int positionOf(long run) {
    return (int) (run >>> 32);
  }

  static int firstKmerOf(long run) {
    return (int) run;
  }
}
