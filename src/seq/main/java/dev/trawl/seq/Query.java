package dev.trawl.seq;

import dev.trawl.internal.pattern.Patterns;

/**
 * What counts as a match of a pattern.
 *
 * @param k the length of the K-mers that stand for each pattern, or 0 for the whole of it
 * @param skipsAmbiguous whether the K-mers with a letter other than A, C, G, T or U are left out
 * @param degenerate whether the patterns' letters are IUPAC codes
 * @param substitutions how many letters of a match may differ
 * @param indels how many of those differences may be insertions or deletions: none or all
 */
public record Query(
    int k,
    boolean skipsAmbiguous,
    boolean degenerate,
    int substitutions,
    int indels,
    boolean bothStrands,
    boolean circular,
    Flanks flanks) {
  /** The largest {@code k}. */
  public static final int MAX_K = Patterns.LONGEST;

  public Query(
      int k, boolean degenerate, int substitutions, boolean bothStrands, boolean circular) {
    this(k, false, degenerate, substitutions, 0, bothStrands, circular, Flanks.NONE);
  }

  public Query with(Flanks required) {
    return new Query(
        k, skipsAmbiguous, degenerate, substitutions, indels, bothStrands, circular, required);
  }

  Query withK(int length) {
    return new Query(
        length, skipsAmbiguous, degenerate, substitutions, indels, bothStrands, circular, flanks);
  }

  /** How many letters before a match's start can decide whether it is one. */
  int lead() {
    return flanks.reach() + 2 * indels;
  }

  /** Whether a match has exactly the letters of its probe. */
  public boolean isExact() {
    return !degenerate && substitutions == 0;
  }
}
