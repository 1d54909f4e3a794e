package dev.trawl.seq.index;

import static dev.trawl.seq.index.Minimizers.firstKmerOf;
import static dev.trawl.seq.index.Minimizers.positionOf;
import static dev.trawl.seq.index.PositionTable.ENTRY_BITS;
import static dev.trawl.seq.index.PositionTable.FILTER_BITS;

import dev.trawl.internal.kernel.IndexKernels;
import java.nio.LongBuffer;
import java.util.Arrays;

/** The Java form of {@code kernels/cpu/shards.h}. */
final class JavaIndexKernels implements IndexKernels {
  private static final int RADIX_BITS = 11;

  @Override
  public int listRuns(
      Choices choices, long start, long[] stretches, int stretch, int[] runs, int at) {
    long[][] lists = {choices.leftmost(), choices.rightmost()};
    int[] stretchOf = {stretch, stretch};
    int count = at;
    for (int left = 0, right = 0; left < choices.lefts() || right < choices.rights(); ) {
      int side = firstKmerOf(lists[0][left]) <= firstKmerOf(lists[1][right]) ? 0 : 1;
      if (lists[0][left] == lists[1][right]
          && firstKmerOf(lists[0][left + 1]) == firstKmerOf(lists[1][right + 1])) {
        right++;
      }
      int index = side == 0 ? left++ : right++;
      int position = positionOf(lists[side][index]);
      while ((stretches[stretchOf[side]] & 0xffffffffL) <= start + position) {
        stretchOf[side]++;
      }
      long bounds = stretches[stretchOf[side]];
      long first = Math.max(firstKmerOf(lists[side][index]), (bounds >>> 32) - start);
      long end =
          Math.min(
              firstKmerOf(lists[side][index + 1]),
              (bounds & 0xffffffffL) - start - choices.k() + 1);
      if (first < end) {
        runs[count++] =
            (int) (first << FIRST_SHIFT | (position - first) << OFFSET_SHIFT | (end - first));
      }
    }
    return count;
  }

  @Override
  public void distribute(Runs runs, long[] spare, long[] pairs, int[] bounds) {
    int shards = bounds.length - 1;
    Arrays.fill(bounds, 0);
    for (int i = 0; i < runs.count(); i++) {
      int position = (int) Places.keyPosition(Places.of(0, runs.runs()[i]));
      spare[i] = Kmers.key(runs.bases(), position, runs.keyLength());
      bounds[PositionTable.shardOf(spare[i], shards)]++;
    }
    sum(bounds);
    for (int i = runs.count() - 1; i >= 0; i--) {
      pairs[--bounds[PositionTable.shardOf(spare[i], shards)]] =
          (long) PositionTable.hashOf(spare[i]) << 32 | Integer.toUnsignedLong(runs.runs()[i]);
    }
  }

  @Override
  public void sort(long[] pairs, int count, long[] sorted) {
    sortByDigit(pairs, count, 32, sorted);
    sortByDigit(sorted, count, 32 + RADIX_BITS, pairs);
    sortByDigit(pairs, count, 32 + 2 * RADIX_BITS, sorted);
  }

  @Override
  public CopyFinder copyFinder(LongBuffer[] pages, int k, int[] partStarts) {
    return new Finder(pages, k, partStarts);
  }

  @Override
  public void writeShard(long[] pairs, int count, int buckets, long[] words) {
    words[0] = buckets;
    for (int i = 0; i < count; i++) {
      int hash = (int) (pairs[i] >>> 32);
      int bucket = PositionTable.bucketOf(hash, buckets);
      words[1 + bucket] |= PositionTable.filterBits(hash);
      words[2 + bucket] += 1L << FILTER_BITS;
      long entry = (pairs[i] & 0xffffffffL) << 8 | (hash & 0xff);
      int bit = i * ENTRY_BITS;
      int word = buckets + 2 + (bit >>> 6);
      words[word] |= entry << bit;
      words[word + 1] = entry >>> 1 >>> ~bit;
    }
    for (int bucket = 1; bucket <= buckets; bucket++) {
      words[1 + bucket] += words[bucket] >>> FILTER_BITS << FILTER_BITS;
    }
  }

  private static void sortByDigit(long[] pairs, int count, int shift, long[] sorted) {
    int[] ends = new int[1 << RADIX_BITS];
    for (int i = 0; i < count; i++) {
      ends[(int) (pairs[i] >>> shift) & (ends.length - 1)]++;
    }
    sum(ends);
    for (int i = count - 1; i >= 0; i--) {
      sorted[--ends[(int) (pairs[i] >>> shift) & (ends.length - 1)]] = pairs[i];
    }
  }

  private static void sum(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }

  /** A slot has a K-mer's first bases, and then its latest marked position or 0. */
  private static final class Finder implements CopyFinder {
    private final LongBuffer[] pages;
    private final int k;
    private final int[] partStarts;

    Finder(LongBuffer[] pages, int k, int[] partStarts) {
      this.pages = pages;
      this.k = k;
      this.partStarts = partStarts;
    }

    @Override
    public boolean find(
        long[] places, int from, int to, long[] set, int slots, long[] masks, long[] laterMasks) {
      Arrays.fill(set, 0, 2 * slots, 0);
      for (int i = from, filled = 0; i < to; i++) {
        if (filled > slots / 2) {
          return false;
        }
        long first = Places.firstKmer(places[i]);
        long partStart = startOfPart(first);
        masks[i] = 0;
        laterMasks[i] = 0;
        for (int kmer = 0; kmer < Places.kmers(places[i]); kmer++) {
          int latest = 2 * slotOf(first + kmer, set, slots) + 1;
          if (set[latest] < partStart) {
            filled += set[latest] == 0 ? 1 : 0;
            long[] marked = set[latest] == 0 ? masks : laterMasks;
            marked[i] |= 1L << kmer;
            set[latest] = first + kmer;
          }
        }
      }
      return true;
    }

    /** Finds the K-mer's slot, or gives it an empty one. */
    private int slotOf(long position, long[] set, int slots) {
      long first = PackedReference.word(pages, position) << (64 - 2 * Math.min(k, 32));
      long last = lastBases(position);
      int slot = (int) (Kmers.mix(first + Kmers.mix(last)) >>> 32) & (slots - 1);
      while (set[2 * slot + 1] != 0
          && (set[2 * slot] != first || lastBases(set[2 * slot + 1]) != last)) {
        slot = (slot + 1) & (slots - 1);
      }
      set[2 * slot] = first;
      return slot;
    }

    private long lastBases(long position) {
      return k > 32 ? PackedReference.word(pages, position + k - 32) : 0;
    }

    private long startOfPart(long position) {
      int low = 0;
      for (int high = partStarts.length - 1; low < high; ) {
        int middle = (low + high + 1) >>> 1;
        if (Integer.toUnsignedLong(partStarts[middle]) <= position) {
          low = middle;
        } else {
          high = middle - 1;
        }
      }
      return Integer.toUnsignedLong(partStarts[low]);
    }
  }
}
