package dev.trawl.seq.index;

import dev.trawl.internal.kernel.RunCounter;

/**
 * Reads the hits of one run at a time, as {@link RunCounter#list} gives them. If a run has several,
 * they lie within its K-mers; an only hit may go on through the next runs.
 */
public final class RunHits {
  private final long[] words;
  private final int limit;
  private int from;
  private int to;

  RunHits(long[] words, int limit) {
    this.words = words;
    this.limit = limit;
  }

  /** Moves to the next run, if there is one. */
  boolean next() {
    from = to;
    while (to < limit && words[to + 1] >>> 32 == runStart()) {
      to += 2;
    }
    return from < to;
  }

  public int size() {
    return (to - from) / 2;
  }

  /** Where the run starts in the text. */
  public int runStart() {
    return (int) (words[from + 1] >>> 32);
  }

  /** Where a hit's first K-mer does. */
  public int start(int hit) {
    return (int) (words[from + 2 * hit] >>> 32);
  }

  /** How many K-mers it has. */
  public int count(int hit) {
    return (int) words[from + 2 * hit + 1] >>> 1;
  }

  public boolean isReversed(int hit) {
    return (words[from + 2 * hit + 1] & 1) != 0;
  }

  /** The offset in the reference of one of its K-mers, which are numbered from 0. */
  public long offset(int hit, int kmer) {
    return (words[from + 2 * hit] & 0xffffffffL) - Kmers.MARGIN + (isReversed(hit) ? -kmer : kmer);
  }

  public long lowestOffset(int hit) {
    return offset(hit, isReversed(hit) ? count(hit) - 1 : 0);
  }
}
