package dev.trawl.internal.sink;

/**
 * Which records a {@link Selector} selects, and how many of their neighbours it adds as context.
 *
 * @param limit the most records that are selected in one input
 * @param leastPatterns how many different patterns must match a record
 * @param leastCoverage what share of one pattern's distinct n-grams it must hold
 */
public record Selection(
    boolean invert, long limit, long before, long after, int leastPatterns, double leastCoverage) {
  public Selection(boolean invert, long limit, long before, long after) {
    this(invert, limit, before, after, 1, 0);
  }

  public Selection withThresholds(int patterns, double coverage) {
    return new Selection(invert, limit, before, after, patterns, coverage);
  }

  public boolean hasContext() {
    return before > 0 || after > 0;
  }

  /** Whether one match may not be enough. */
  public boolean hasThresholds() {
    return leastPatterns > 1 || leastCoverage > 0;
  }

  /** How a file that contains a NUL is treated. */
  public enum Binary {
    BINARY,
    TEXT,
    WITHOUT_MATCH
  }

  /**
   * The options that apply only to lines.
   *
   * @param prints whether the output needs the lines, and not only their count
   * @param nulData whether lines end with NUL
   * @param onlyMatches whether the output prints only the highlights, which in a record with fields
   *     are then decoded
   */
  public record LineOptions(
      boolean prints, boolean numbered, Binary binary, boolean nulData, boolean onlyMatches) {
    public LineOptions(boolean prints, boolean numbered, Binary binary, boolean nulData) {
      this(prints, numbered, binary, nulData, false);
    }
  }

  /** A selection without limit or context. */
  public static Selection all(boolean invert) {
    return new Selection(invert, Long.MAX_VALUE, 0, 0);
  }
}
