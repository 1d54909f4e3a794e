package dev.trawl.seq.index;

import static dev.trawl.internal.kernel.IndexKernels.FIELD_MASK;
import static dev.trawl.internal.kernel.IndexKernels.FIRST_SHIFT;
import static dev.trawl.internal.kernel.IndexKernels.OFFSET_SHIFT;

/**
 * A <em>place</em> is a run of {@link dev.trawl.internal.kernel.IndexKernels}, widened to a long so
 * that it counts from the start of the reference.
 */
final class Places {
  private Places() {}

  static long of(long segmentStart, int run) {
    return (segmentStart << FIRST_SHIFT) + Integer.toUnsignedLong(run);
  }

  static long firstKmer(long place) {
    return place >>> FIRST_SHIFT;
  }

  static long keyPosition(long place) {
    return firstKmer(place) + (place >>> OFFSET_SHIFT & FIELD_MASK);
  }

  /** All but where it is. */
  static int shape(long place) {
    return (int) place & ((1 << FIRST_SHIFT) - 1);
  }

  static int kmers(long place) {
    return (int) place & FIELD_MASK;
  }
}
