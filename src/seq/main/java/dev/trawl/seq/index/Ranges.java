package dev.trawl.seq.index;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.kernel.RunCounter;

/** Disjoint ranges of a reference, in order, with a directory that finds one in a few steps. */
public class Ranges {
  public static final Ranges NONE = new Ranges(new long[] {-1}, PackedReference.MOST_BASES);

  /** Each has its start above its end. The last is empty, and lies beyond all positions. */
  final long[] bounds;

  /** For each block of positions, the first range that ends beyond the block's start. */
  final int[] firstOfBlock;

  final int blockShift;

  /** No position that is asked for may exceed {@code limit}. */
  Ranges(long[] bounds, long limit) {
    this.bounds = bounds;
    blockShift = 64 - Long.numberOfLeadingZeros(limit / (bounds.length / 4 + 1024));
    firstOfBlock = new int[(int) (limit >>> blockShift) + 2];
    for (int block = 0, range = 0; block < firstOfBlock.length; block++) {
      while (range < count() && end(range) <= (long) block << blockShift) {
        range++;
      }
      firstOfBlock[block] = range;
    }
  }

  /** The range that holds a position, or else the next. */
  final int at(long position) {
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

  public final boolean contains(long position) {
    return start(at(position)) <= position;
  }

  /** Whether one range holds all of {@code [from, to)}. */
  public final boolean covers(long from, long to) {
    int range = at(from);
    return start(range) <= from && to <= end(range);
  }

  final long start(int range) {
    return bounds[range] >>> 32;
  }

  final long end(int range) {
    return bounds[range] & 0xffffffffL;
  }

  public final int count() {
    return bounds.length - 1;
  }

  /** How many positions they hold. */
  public final long totalLength() {
    long total = 0;
    for (int range = 0; range < count(); range++) {
      total += end(range) - start(range);
    }
    return total;
  }

  final RunCounter.Ranges forKernels() {
    return new RunCounter.Ranges(bounds, firstOfBlock, blockShift);
  }

  /** Makes the union of ranges that come in any order. */
  public static final class Builder {
    /** Each has its start above its end, with the highest bit flipped so that they sort. */
    private final LongList ranges = new LongList();

    public void add(long start, long end) {
      int last = ranges.size() - 1;
      if (last >= 0 && start >= startOf(last) && start <= endOf(last)) {
        ranges.set(last, ranges.get(last) + Math.max(0, end - endOf(last)));
      } else {
        ranges.add((start << 32 | end) ^ Long.MIN_VALUE);
      }
    }

    public void addAll(Ranges more) {
      for (int range = 0; range < more.count(); range++) {
        add(more.start(range), more.end(range));
      }
    }

    /** The ranges, in a reference of so many bases. */
    public Ranges build(long bases) {
      ranges.sortDistinct();
      Builder merged = new Builder();
      for (int range = 0; range < ranges.size(); range++) {
        merged.add(startOf(range), endOf(range));
      }
      long[] bounds = new long[merged.ranges.size() + 1];
      for (int range = 0; range < bounds.length - 1; range++) {
        bounds[range] = merged.ranges.get(range) ^ Long.MIN_VALUE;
      }
      bounds[bounds.length - 1] = -1;
      return new Ranges(bounds, bases);
    }

    private long startOf(int range) {
      return (ranges.get(range) ^ Long.MIN_VALUE) >>> 32;
    }

    private long endOf(int range) {
      return ranges.get(range) & 0xffffffffL;
    }
  }
}
