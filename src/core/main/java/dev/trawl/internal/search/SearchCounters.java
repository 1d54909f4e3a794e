package dev.trawl.internal.search;

import dev.trawl.internal.base.Sizes;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** How much of the text and of the patterns got past the filter. Thread-safe. */
public final class SearchCounters {
  /** The time for less text is mostly the JVM's warm-up. */
  private static final long LEAST_TIMED = 16 * Sizes.MIB;

  private final BitSet survivors = new BitSet();
  private long alwaysSurviving;
  private long bytes;
  private long survivingBytes;
  private long filteredBytes;
  private long filteringNanos;
  private int rounds;

  /** Counts text, of which {@code surviving} bytes go on to an exact search. */
  public synchronized void scanned(long scanned, long surviving) {
    bytes += scanned;
    survivingBytes += surviving;
  }

  synchronized void alwaysSurviving(long patterns) {
    alwaysSurviving = Math.max(alwaysSurviving, patterns);
  }

  synchronized void survived(Consumer<IntConsumer> ids) {
    rounds++;
    ids.accept(survivors::set);
  }

  public synchronized long bytes() {
    return bytes;
  }

  /**
   * Counts the time that a matcher which {@linkplain Matcher#filters filters} took for some text.
   */
  synchronized void filtered(long text, long nanos) {
    filteredBytes += text;
    filteringNanos += nanos;
  }

  /** That time for each byte, or 0 if too little has been timed. */
  synchronized double filteringCost() {
    return filteredBytes < LEAST_TIMED ? 0 : (double) filteringNanos / filteredBytes;
  }

  synchronized void forgetFiltering() {
    filteredBytes = 0;
    filteringNanos = 0;
  }

  public synchronized long survivingBytes() {
    return survivingBytes;
  }

  /** The patterns, of {@code all}, that were ever built into an automaton. */
  public synchronized long survivingPatterns(long all) {
    return Math.min(all, alwaysSurviving + survivors.cardinality());
  }

  public synchronized int rounds() {
    return rounds;
  }
}
