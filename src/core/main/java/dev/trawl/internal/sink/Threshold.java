package dev.trawl.internal.sink;

import dev.trawl.internal.input.RecordTable;

/**
 * How much of a record must match. A <em>place</em> is a range of a value that matches.
 *
 * @param least how many places one of its values must have
 * @param share what share of its pieces must match, in all of its values together
 * @param pieceLength the length of the pieces, of which one starts at each byte
 */
public record Threshold(int least, double share, int pieceLength) {
  public static final Threshold ANY = new Threshold(1, 0, 0);

  /** Whether one match is enough. */
  boolean isAny() {
    return least == 1 && share == 0;
  }

  /** How many pieces a record has, or its part in this table. */
  long piecesOf(RecordTable table, int record) {
    long pieces = 0;
    for (int value = table.firstValue(record); value < table.firstValue(record + 1); value++) {
      int end = Math.min(table.ownedEnd(value), table.valueEnd(value) - pieceLength + 1);
      pieces += Math.max(0, end - table.valueStart(value));
    }
    return pieces;
  }

  boolean isMet(long mostInOneValue, long places, long pieces) {
    return mostInOneValue >= least && (share == 0 || isShare(places, pieces, share));
  }

  /** The quotient is rounded as the share was, so 7 of 100 are 0.07 although 0.07 × 100 > 7. */
  static boolean isShare(long some, long all, double share) {
    return (double) some / all >= share;
  }

  /** A number of places in one value that meets it, whatever the record's other values have. */
  long enough(long pieces) {
    return Math.max(least, (long) (share * pieces) + 1);
  }
}
