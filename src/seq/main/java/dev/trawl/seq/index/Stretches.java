package dev.trawl.seq.index;

import java.util.Arrays;

/**
 * The stretches of a reference that hold K-mers: within one sequence, and with no ambiguous letter.
 */
final class Stretches extends Ranges {
  private final long kmers;

  Stretches(PackedReference reference, int k) {
    super(find(reference, k), reference.bases() + Kmers.MARGIN);
    kmers = totalLength() - (k - 1L) * count();
  }

  private static long[] find(PackedReference reference, int k) {
    long[] found = new long[reference.sequences() + reference.ambiguousRuns() + 1];
    int count = 0;
    int run = 0;
    long cut = startOfRun(reference, run);
    long start = Kmers.MARGIN;
    for (int sequence = 0, sequences = reference.sequences(); sequence < sequences; sequence++) {
      long end = reference.end(sequence);
      while (start < end) {
        long stop = Math.min(cut, end);
        if (stop - start >= k) {
          found[count++] = start << 32 | stop;
        }
        start = stop;
        if (cut < end) {
          start = reference.ambiguousEnd(run++);
          cut = startOfRun(reference, run);
        }
      }
    }
    found[count++] = -1;
    return count == found.length ? found : Arrays.copyOf(found, count);
  }

  private static long startOfRun(PackedReference reference, int run) {
    return run < reference.ambiguousRuns() ? reference.ambiguousStart(run) : Long.MAX_VALUE;
  }

  /** How many K-mers they hold, repeats included. */
  long kmers() {
    return kmers;
  }
}
