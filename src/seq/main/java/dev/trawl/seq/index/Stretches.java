package dev.trawl.seq.index;

import dev.trawl.internal.base.LongList;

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
    LongList found = new LongList();
    int run = 0;
    for (int sequence = 0; sequence < reference.sequences(); sequence++) {
      long end = reference.end(sequence);
      for (long start = reference.end(sequence - 1); start < end; ) {
        while (run < reference.ambiguousRuns() && reference.ambiguousEnd(run) <= start) {
          run++;
        }
        boolean isCut = run < reference.ambiguousRuns() && reference.ambiguousStart(run) < end;
        long stop = isCut ? reference.ambiguousStart(run) : end;
        if (stop - start >= k) {
          found.add(start << 32 | stop);
        }
        start = isCut ? reference.ambiguousEnd(run) : end;
      }
    }
    found.add(-1);
    bounds = found.toArray();
    long total = 0;
    for (int stretch = 0; stretch < bounds.length - 1; stretch++) {
      total += end(stretch) - start(stretch) - k + 1;
    }
    kmers = total;
    long limit = reference.bases() + Kmers.MARGIN;
    blockShift = 64 - Long.numberOfLeadingZeros(limit / (bounds.length + 1024));
    firstOfBlock = new int[(int) (limit >>> blockShift) + 2];
    for (int block = 0, stretch = 0; block < firstOfBlock.length; block++) {
      while (stretch < count() && end(stretch) <= (long) block << blockShift) {
        stretch++;
      }
      firstOfBlock[block] = stretch;
    }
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
