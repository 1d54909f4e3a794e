package dev.trawl.formats.options;

import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.sink.Selection;

/** The options that judge a line or a record by all of its matches together. */
public final class VerdictOptions {
  public static final Option MIN_MATCHES =
      new Option("--min-matches=N", "a line or record must match N different patterns");
  public static final Option MIN_COVERAGE =
      new Option(
          "--min-coverage=F", "a line or record must hold the share F of a pattern's n-grams");
  public static final Option COVERAGE =
      new Option("--coverage", "print COVERED, TOTAL and RECORDS for every pattern's n-grams");

  private VerdictOptions() {}

  /** The selection with the thresholds that are given. */
  public static Selection applyTo(Selection selection, Arguments arguments) {
    long least = arguments.number(MIN_MATCHES, 1, 1);
    return selection.withThresholds(
        (int) Math.min(Integer.MAX_VALUE, least), arguments.share(MIN_COVERAGE, 0));
  }

  /** The share of a pattern's n-grams that {@code count} asks of a record. */
  public static double shareToCount(Arguments arguments) {
    if (!arguments.has(COVERAGE)) {
      arguments.refuse("needs --coverage", MIN_COVERAGE);
    }
    return arguments.share(MIN_COVERAGE, 0);
  }

  /** Fails if an option needs n-grams, and the list has none. */
  public static void check(Arguments arguments, PatternList list) {
    if (list.rules().ngrams() == 0) {
      arguments.refuse("needs --ngrams", MIN_COVERAGE, COVERAGE);
    }
  }
}
