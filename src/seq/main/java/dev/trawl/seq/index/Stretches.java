package dev.trawl.seq.index;

import java.util.Arrays;

/**
 * The stretches of a reference that hold K-mers: within one sequence, and with no ambiguous letter.
 */
final class Stretches {
  /** Each has its start above its end. The last is empty, and lies beyond all positions. */
  final long[] bounds;

  /** For each block of positions, the first stretch that ends beyond the block's start. */
  final int[] firstOfBlock;

  final int blockShift;
  private final long kmers;

  Stretches(PackedReference reference, int k) {
    bounds = find(reference, k);
    long total = 0;
    for (int stretch = 0; stretch < bounds.length - 1; stretch++) {
      total += (bounds[stretch] & 0xffffffffL) - (bounds[stretch] >>> 32) - k + 1;
    }
    kmers = total;
    long limit = reference.bases() + Kmers.MARGIN;
    blockShift = 64 - Long.numberOfLeadingZeros(limit / (bounds.length / 4 + 1024));
    firstOfBlock = new int[(int) (limit >>> blockShift) + 2];
    for (int block = 0, stretch = 0; block < firstOfBlock.length; block++) {
      while (stretch < count() && end(stretch) <= (long) block << blockShift) {
        stretch++;
      }
      firstOfBlock[block] = stretch;
    }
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

  /** The stretch that holds a position of the reference, or else the next. */
  int at(long position) {
    int block = (int) (position >>> blockShift);
    int low = firstOfBlock[block];
    int high = firstOfBlock[block + 1];
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (end(middle) <= position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  long start(int stretch) {
    return bounds[stretch] >>> 32;
  }

  long end(int stretch) {
    return bounds[stretch] & 0xffffffffL;
  }

  int count() {
    return bounds.length - 1;
  }

  /** How many K-mers they hold, repeats included. */
  long kmers() {
    return kmers;
  }
}
