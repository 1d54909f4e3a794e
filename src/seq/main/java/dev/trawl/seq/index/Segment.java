package dev.trawl.seq.index;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.IndexKernels;
import java.util.Arrays;

/** One thread's copy of a part of the reference, and the runs that have been listed in it. */
final class Segment {
  /** A segment is a whole number of blocks of this many K-mers, and no run leaves its block. */
  static final int BLOCK = 1 << 16;

  static final int MOST_BLOCKS = (1 << (32 - IndexKernels.FIRST_SHIFT)) / BLOCK;

  final long[] bases;

  /** The first {@link #runCount} are listed. */
  int[] runs = {};

  int runCount;

  private final PackedReference reference;
  private final int size;
  private long[][] choices = {};
  private long start;

  Segment(PackedReference reference, int size) {
    this.reference = reference;
    this.size = size;
    bases = new long[size / 32 + 8];
  }

  void load(int number) {
    start = (long) number * size;
    reference.copyWords((int) (start >>> 5), bases);
    runCount = 0;
  }

  /** Where the segment starts in the reference. */
  long start() {
    return start;
  }

  /** How many of the reference's positions it has. */
  int length() {
    return (int) Math.min(size, reference.bases() + Kmers.MARGIN - start);
  }

  /** Makes room for this many more runs. */
  void reserve(int more) {
    if (more > runs.length - runCount) {
      runs = Arrays.copyOf(runs, Sizes.grown(runs.length, (long) runCount + more));
    }
  }

  /** Two arrays with room for the minimizers of a block. */
  long[][] roomForChoices() {
    if (choices.length == 0) {
      choices = new long[2][(int) Math.min(BLOCK, reference.bases() + Kmers.MARGIN) + 1];
    }
    return choices;
  }
}
