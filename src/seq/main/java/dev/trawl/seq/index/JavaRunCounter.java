package dev.trawl.seq.index;

import static dev.trawl.seq.index.Minimizers.firstKmerOf;
import static dev.trawl.seq.index.Minimizers.positionOf;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.kernel.RunCounter;

/**
 * With {@link Lookups}, the Java form of {@code kernels/cpu/runs.h}. Each read first has one of its
 * minimizers looked up, and only the reads that this does not settle have more.
 */
final class JavaRunCounter implements RunCounter {
  private static final int GROUP = 512;

  /** How many runs of each unsettled read are looked up in each round. */
  private static final int[] QUOTAS = {1, 2, Integer.MAX_VALUE};

  private final int k;
  private final Lookups lookups;

  // The reads that wait, each with the runs that it has left.
  private final int[] waiting = new int[GROUP];
  private final int[] nextRuns = new int[GROUP];
  private final int[] endRuns = new int[GROUP];

  /** Every slice will have these {@code bases}. */
  JavaRunCounter(KmerIndex index, long[] bases) {
    k = index.k();
    lookups = new Lookups(index, bases);
  }

  @Override
  public void count(Reads reads, Slice slice, int[] counts, int enough) {
    lookups.reset(reads.forwardOnly(), counts, enough);
    int count = 0;
    for (int read = slice.firstRead(), run = 0; run < slice.runCount(); read++) {
      waiting[count] = read;
      nextRuns[count] = run;
      run = endOfRuns(reads, slice, read, run);
      endRuns[count++] = run;
      if (count == GROUP || run == slice.runCount()) {
        for (int quota : QUOTAS) {
          lookUp(slice, count, quota, counts, enough);
        }
        count = 0;
      }
    }
  }

  @Override
  public int list(Reads reads, Slice slice, long[] hits) {
    LongList listed = new LongList();
    lookups.reset(reads.forwardOnly(), listed, slice.offset());
    for (int read = slice.firstRead(), run = 0;
        run < slice.runCount() && listed.size() <= hits.length;
        read++) {
      run = addRuns(slice, read, run, endOfRuns(reads, slice, read, run), Integer.MAX_VALUE);
    }
    lookups.flush();
    System.arraycopy(listed.array(), 0, hits, 0, Math.min(hits.length, listed.size()));
    return listed.size();
  }

  private static int endOfRuns(Reads reads, Slice slice, int read, int firstRun) {
    int end = reads.limits()[read] - slice.offset();
    int run = firstRun;
    while (run < slice.runCount() && positionOf(slice.runs()[run]) < end) {
      run++;
    }
    return run;
  }

  private void lookUp(Slice slice, int count, int quota, int[] counts, int enough) {
    for (int i = 0; i < count; i++) {
      if (counts[waiting[i]] < enough) {
        nextRuns[i] = addRuns(slice, waiting[i], nextRuns[i], endRuns[i], quota);
      }
    }
    lookups.flush();
  }

  /**
   * Adds up to {@code quota} runs that have a K-mer without ambiguous letters. Returns the next
   * run.
   */
  private int addRuns(Slice slice, int read, int firstRun, int endRun, int quota) {
    long[] runs = slice.runs();
    int run = firstRun;
    for (int left = quota; left > 0 && run < endRun; run++) {
      int position = positionOf(runs[run]);
      int before = Long.numberOfLeadingZeros(bitsFrom(slice.ambiguous(), position - 64));
      int after = Long.numberOfTrailingZeros(bitsFrom(slice.ambiguous(), position));
      int first = Math.max(firstKmerOf(runs[run]), position - before);
      int end = Math.min(firstKmerOf(runs[run + 1]), position + after - k + 1);
      if (first < end) {
        lookups.add(read, position, first, end);
        left--;
      }
    }
    return run;
  }

  private static long bitsFrom(long[] words, int bit) {
    return Kmers.join(words[bit >>> 6], words[(bit >>> 6) + 1], bit);
  }
}
