package dev.trawl.seq.index;

import static dev.trawl.seq.index.Kmers.MARGIN;
import static dev.trawl.seq.index.Minimizers.firstKmerOf;
import static dev.trawl.seq.index.Minimizers.positionOf;

import dev.trawl.internal.kernel.SequenceKernels;

/**
 * Counts the K-mers of reads that an index has. One thread reuses a scanner.
 *
 * <p>The text is taken a slice at a time. Each read first has one of its minimizers looked up, and
 * only the reads that this does not settle have more.
 */
public final class KmerScanner {
  private static final int SLICE = 1 << 16;

  /** How many runs of each unsettled read are looked up in each round. */
  private static final int[] QUOTAS = {1, 2, Integer.MAX_VALUE};

  private final Minimizers minimizers;
  private final long[] bases = new long[SLICE / 32 + 16];
  private final long[] ambiguous = new long[SLICE / 64 + 8];
  private final long[] runs = new long[SLICE + 1];
  private final Lookups lookups;

  /** The reads of the slice that are not settled, each with the runs that it has left. */
  private final int[] waiting = new int[SLICE / KmerIndex.SHORTEST_K + 16];

  private final int[] nextRuns = new int[waiting.length];
  private final int[] endRuns = new int[waiting.length];

  public KmerScanner(KmerIndex index) {
    minimizers = index.minimizers;
    lookups = new Lookups(index, bases);
    ambiguous[0] = -1;
  }

  /**
   * For each read, at how many places it has a K-mer of the index. Counting may stop at {@code
   * enough}.
   */
  public int[] count(Reads reads, int enough) {
    int[] counts = new int[reads.count()];
    lookups.reset(reads, counts, enough);
    int length = counts.length == 0 ? 0 : reads.limit(counts.length - 1);
    int k = minimizers.k();
    int firstRead = 0;
    for (int from = 0; from <= length - k; from += SLICE) {
      while (reads.limit(firstRead) <= from) {
        firstRead++;
      }
      int kmers = Math.min(SLICE, length - k + 1 - from);
      if (counts[firstRead] >= enough && reads.limit(firstRead) >= from + kmers) {
        continue;
      }
      int letters = kmers + k - 1;
      SequenceKernels.best()
          .pack(reads.text(), from, from + letters, bases, ambiguous, MARGIN / 64);
      int runCount = minimizers.find(bases, MARGIN, MARGIN + kmers, false, runs);
      int unsettled = assignRuns(reads, firstRead, from - MARGIN, runCount);
      for (int quota : QUOTAS) {
        unsettled = lookUp(unsettled, quota, counts, enough);
      }
    }
    return counts;
  }

  /**
   * Gives each read that is long enough the runs whose minimizers it holds. Returns how many reads.
   */
  private int assignRuns(Reads reads, int firstRead, int offset, int runCount) {
    int count = 0;
    for (int read = firstRead, run = 0; run < runCount; read++) {
      int first = run;
      int end = reads.limit(read) - offset;
      while (run < runCount && positionOf(runs[run]) < end) {
        run++;
      }
      if (run > first
          && reads.limit(read) - (read == 0 ? 0 : reads.limit(read - 1)) >= minimizers.k()) {
        waiting[count] = read;
        nextRuns[count] = first;
        endRuns[count++] = run;
      }
    }
    return count;
  }

  /** Looks up more runs of the waiting reads, and returns how many reads have runs left. */
  private int lookUp(int count, int quota, int[] counts, int enough) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      if (counts[waiting[i]] < enough) {
        waiting[kept] = waiting[i];
        endRuns[kept] = endRuns[i];
        nextRuns[kept] = addRuns(waiting[i], nextRuns[i], endRuns[i], quota);
        kept += nextRuns[kept] < endRuns[kept] ? 1 : 0;
      }
    }
    lookups.flush();
    return kept;
  }

  /**
   * Adds up to {@code quota} runs that have a K-mer without ambiguous letters. Returns the next
   * run.
   */
  private int addRuns(int read, int firstRun, int endRun, int quota) {
    int k = minimizers.k();
    int run = firstRun;
    for (int left = quota; left > 0 && run < endRun; run++) {
      int position = positionOf(runs[run]);
      int before = Long.numberOfLeadingZeros(ambiguousFrom(position - 64));
      int after = Long.numberOfTrailingZeros(ambiguousFrom(position));
      int first = Math.max(firstKmerOf(runs[run]), position - before);
      int end = Math.min(firstKmerOf(runs[run + 1]), position + after - k + 1);
      if (first < end) {
        lookups.add(read, position, first, end);
        left--;
      }
    }
    return run;
  }

  private long ambiguousFrom(int position) {
    return Kmers.join(ambiguous[position >>> 6], ambiguous[(position >>> 6) + 1], position);
  }
}
