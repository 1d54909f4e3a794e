package dev.trawl.formats.fields;

import dev.trawl.internal.text.Terminators;

/** Guesses where the first row starts in lines of a table that may begin inside a quoted value. */
final class RowStart {
  /** How many quotes are looked at for one that can only open a value, or only close one. */
  private static final int MOST_QUOTES = 4096;

  private RowStart() {}

  /** The start of a line in {@code [from, to]}. The text must end with a line feed. */
  static int guess(Dialect dialect, byte[] text, int from, int to) {
    if (!startsInQuotes(dialect, text, from, to)) {
      return from;
    }
    for (int at = from; at < to; ) {
      int closing = dialect.nextQuote(text, at, to);
      int opening = dialect.nextQuote(text, closing + 1, to);
      int lineEnd = Terminators.NEWLINE.next(text, closing, opening);
      if (lineEnd < opening) {
        return lineEnd + 1;
      }
      at = opening + 1;
    }
    return to;
  }

  private static boolean startsInQuotes(Dialect dialect, byte[] text, int from, int to) {
    boolean odd = false;
    int at =
        dialect.nextQuote(text, Math.max(from, TableScanner.firstQuote(text, from, to) - 1), to);
    for (int left = MOST_QUOTES; left > 0 && at < to; left--) {
      int end = at;
      while (text[end] == '"') {
        end++;
      }
      boolean startsCell = at == from || dialect.endsCell(text, at - 1);
      boolean endsCell = dialect.endsCell(text, end) || text[end] == '\r';
      if ((end - at) % 2 != 0) {
        if (startsCell != endsCell) {
          return endsCell != odd;
        }
        odd = !odd;
      }
      at = dialect.nextQuote(text, end, to);
    }
    return false;
  }
}
