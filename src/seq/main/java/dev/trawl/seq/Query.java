package dev.trawl.seq;

/**
 * What counts as a match of a pattern.
 *
 * @param k the length of the K-mers that stand for each pattern, or 0 for the whole of it
 * @param degenerate whether the patterns' letters are IUPAC codes
 * @param substitutions how many letters of a match may differ
 */
public record Query(
    int k, boolean degenerate, int substitutions, boolean bothStrands, boolean circular) {
  /** Whether a match is the very letters of its probe. */
  boolean isExact() {
    return !degenerate && substitutions == 0;
  }
}
