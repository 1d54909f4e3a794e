package dev.trawl.seq.index;

import static dev.trawl.seq.index.Kmers.MARGIN;

import dev.trawl.internal.kernel.RunCounter;
import dev.trawl.internal.kernel.SequenceKernels;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Counts or lists the K-mers of reads that an index has. The text is taken in slices that stay in
 * the cache. One thread reuses a scanner.
 */
public final class KmerScanner {
  private static final int SLICE = 1 << 16;

  /** Reads that are longer than this on average are counted one at a time, in parts. */
  private static final int PART = 1 << 11;

  private final KmerIndex index;
  private final Minimizers minimizers;
  private final SequenceKernels kernels;
  private final RunCounter counter;
  private final long[] bases = new long[SLICE / 32 + 16];
  private final long[] ambiguous = new long[SLICE / 64 + 8];
  private final long[] runs = new long[SLICE + 1];

  private boolean sawAmbiguous;

  private long[] hits = {};

  /** How many K-mers are listed at a time. It is less than a slice while each has many hits. */
  private int step = SLICE;

  public KmerScanner(KmerIndex index) {
    this.index = index;
    minimizers = index.minimizers;
    kernels = index.kernels;
    counter = index.vectorCounter != null ? index.vectorCounter : new JavaRunCounter(index, bases);
  }

  /**
   * Adds, for each read, at how many places it has a K-mer of the index. Counting may stop at
   * {@code enough}.
   */
  public void count(RunCounter.Reads reads, int[] counts, int enough) {
    index.requireUnchanged();
    int[] limits = reads.limits();

    int length = limits.length == 0 ? 0 : limits[limits.length - 1];
    sawAmbiguous = false;
    boolean inParts = length > (long) PART * limits.length;
    for (int from = 0; from <= length - minimizers.k(); ) {
      from = countSlice(reads, from, inParts, counts, enough);
    }
    index.requireUnchanged();
  }

  /** Returns where the next slice starts. */
  private int countSlice(
      RunCounter.Reads reads, int from, boolean inParts, int[] counts, int enough) {
    int[] limits = reads.limits();
    int read = endingBefore(from + 1, limits);
    if (counts[read] >= enough) {
      return limits[read];
    }
    int k = minimizers.k();
    int kmers = Math.min(SLICE, limits[limits.length - 1] - k + 1 - from);
    if (inParts) {
      // A third of a long read often settles it, and then the rest needs no minimizers.
      int start = read == 0 ? 0 : limits[read - 1];
      int first = from == start ? Math.max(PART, (limits[read] - start) / 3) : SLICE;
      kmers = Math.min(kmers, Math.min(first, limits[read] - from));
    }
    int to = from + kmers + k - 1;
    RunCounter.Slice slice = pack(reads, from, kmers, read);
    int separators = endingBefore(to, limits) - endingBefore(from, limits);
    sawAmbiguous = sawAmbiguous || countAmbiguous(to - from) > separators;
    counter.count(reads, slice, counts, enough);
    return from + kmers;
  }

  /**
   * Visits the hits of some of the K-mers that start at {@code from} or later, in order. Returns
   * where the others start, which is the text's length if there are none.
   */
  public int list(RunCounter.Reads reads, int from, Consumer<RunHits> visitor) {
    int[] limits = reads.limits();
    int length = limits.length == 0 ? 0 : limits[limits.length - 1];
    int left = length - minimizers.k() + 1 - from;
    if (left <= 0) {
      return length;
    }
    index.requireUnchanged();
    hits = hits.length == 0 ? new long[SLICE / 2] : hits;
    int firstRead = endingBefore(from + 1, limits);
    int kmers = Math.min(step, left);
    int words;
    while ((words = counter.list(reads, pack(reads, from, kmers, firstRead), hits)) > hits.length) {
      if (kmers == 1) {
        hits = new long[2 * hits.length];
      }
      step = kmers = Math.max(1, kmers / 4);
    }
    step = words < hits.length / 4 ? Math.min(SLICE, 2 * step) : step;
    index.requireUnchanged();
    for (RunHits run = new RunHits(hits, words); run.next(); ) {
      visitor.accept(run);
    }

    return kmers == left ? length : from + kmers;
  }

  private RunCounter.Slice pack(RunCounter.Reads reads, int from, int kmers, int firstRead) {
    int k = minimizers.k();
    kernels.pack(reads.text(), from, from + kmers + k - 1, bases, ambiguous, MARGIN / 64);
    int runCount =
        kernels.minimizers(bases, MARGIN, MARGIN + kmers, k, minimizers.length(), false, runs);
    return new RunCounter.Slice(bases, ambiguous, runs, runCount, from - MARGIN, firstRead);
  }

  /** If false, no read that the latest count left unsettled has an ambiguous K-mer. */
  public boolean sawAmbiguous() {
    return sawAmbiguous;
  }

  private int countAmbiguous(int letters) {
    int groups = (letters + 63) / 64;
    // Packing flags the rest of the last group too.
    int count = letters - 64 * groups;
    for (int group = 0; group < groups; group++) {
      count += Long.bitCount(ambiguous[MARGIN / 64 + group]);
    }
    return count;
  }

  /** How many reads end before a position. */
  private static int endingBefore(int position, int[] limits) {
    int found = Arrays.binarySearch(limits, position);
    return found < 0 ? -found - 1 : found;
  }
}
