package dev.trawl.seq.index;

import static dev.trawl.seq.index.Minimizers.firstKmerOf;
import static dev.trawl.seq.index.Minimizers.positionOf;

import dev.trawl.internal.kernel.SequenceKernels;
import java.util.Arrays;

/** One thread's copy of a block of the reference, and the runs of its K-mers. */
final class ReferenceBlock {
  static final int KMERS = 1 << 16;

  /** Receives a minimizer, and the K-mers {@code [first, end)} that chose it, within the block. */
  interface RunVisitor {
    void visit(long key, int position, int first, int end);
  }

  private final PackedReference reference;
  private final Stretches stretches;
  private final Minimizers minimizers;
  private final SequenceKernels kernels;
  private final long[] bases = new long[KMERS / 32 + 8];
  private final long[] leftmost;
  private final long[] rightmost;
  private long start;

  ReferenceBlock(
      PackedReference reference,
      Stretches stretches,
      Minimizers minimizers,
      SequenceKernels kernels) {
    this.kernels = kernels;
    this.reference = reference;
    this.stretches = stretches;
    this.minimizers = minimizers;
    leftmost = new long[(int) Math.min(KMERS, reference.bases() + Kmers.MARGIN) + 1];
    rightmost = new long[leftmost.length];
  }

  static int count(PackedReference reference) {
    return (int) ((reference.bases() + Kmers.MARGIN + KMERS - 1) / KMERS);
  }

  void load(int block) {
    start = (long) block * KMERS;
    reference.copyWords((int) (start >>> 5), bases);
  }

  /** Where the block starts in the reference. */
  long start() {
    return start;
  }

  /** The 32 bases from a position of the block on. */
  long word(int position) {
    return Kmers.word(bases, position);
  }

  long kmerKey(int position) {
    return Kmers.key(bases, position, minimizers.k());
  }

  /**
   * Visits the runs of the K-mers {@code [from, to)}. A read chooses the leftmost of tied
   * minimizers, which is the rightmost here if the read is from the other strand. So the K-mers
   * with a tie are in two runs.
   */
  void forEachRun(int from, int to, RunVisitor visitor) {
    int end = (int) Math.min(to, reference.bases() + Kmers.MARGIN - start);
    int k = minimizers.k();
    int lefts = kernels.minimizers(bases, from, end, k, minimizers.length(), false, leftmost);
    int rights = kernels.minimizers(bases, from, end, k, minimizers.length(), true, rightmost);
    int stretch = stretches.at(start + from);
    for (int run = 0; run < lefts; run++) {
      stretch = visit(leftmost, run, stretch, visitor);
    }
    for (int run = 0, twin = 0; run < rights; run++) {
      while (firstKmerOf(leftmost[twin]) < firstKmerOf(rightmost[run])) {
        twin++;
      }
      // Most runs are in both lists. The last of those before a difference may end elsewhere.
      int same = Arrays.mismatch(leftmost, twin, lefts + 1, rightmost, run, rights + 1);
      if (same < 0) {
        return;
      }
      run += Math.max(0, same - 1);
      twin += Math.max(0, same - 1);
      if (leftmost[twin] != rightmost[run]
          || firstKmerOf(leftmost[twin + 1]) != firstKmerOf(rightmost[run + 1])) {
        long position =
            Math.min(start + positionOf(rightmost[run]), reference.bases() + Kmers.MARGIN);
        visit(rightmost, run, stretches.at(position), visitor);
      }
    }
  }

  /** Visits those of a run's K-mers that lie in a stretch, and returns the stretch. */
  private int visit(long[] runs, int run, int earliestStretch, RunVisitor visitor) {
    int position = positionOf(runs[run]);
    int stretch = earliestStretch;
    while (stretches.end(stretch) <= start + position) {
      stretch++;
    }
    long first = Math.max(firstKmerOf(runs[run]), stretches.start(stretch) - start);
    long end =
        Math.min(firstKmerOf(runs[run + 1]), stretches.end(stretch) - start - minimizers.k() + 1);
    if (first < end) {
      visitor.visit(
          Kmers.key(bases, position, minimizers.length()), position, (int) first, (int) end);
    }
    return stretch;
  }
}
