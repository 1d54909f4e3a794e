package dev.trawl.internal.records;

/**
 * How a table is written.
 *
 * @param spaced whether a space after a delimiter belongs to it, as in {@code 1, Ann}
 * @param endsAtCr whether a CR alone ends a row, as in Excel's "CSV (Macintosh)"
 * @param skipsComments whether a line that starts with {@code #} is no row
 */
record Dialect(byte delimiter, boolean spaced, boolean endsAtCr, boolean skipsComments) {
  static final byte COMMA = ',';
  static final byte SEMICOLON = ';';
  static final byte TAB = '\t';

  /** The delimiter of a table with one column, in which a comma is an ordinary byte. */
  static final byte NONE = '\n';

  boolean endsRow(byte value) {
    return value == '\n' || (endsAtCr && value == '\r');
  }

  boolean endsCell(byte value) {
    return value == delimiter || endsRow(value);
  }

  /** The position after the line in which {@code from} lies. The text must end with a line feed. */
  int nextLine(byte[] text, int from) {
    int at = from;
    while (!endsRow(text[at])) {
      at++;
    }
    return text[at] == '\r' && text[at + 1] == '\n' ? at + 2 : at + 1;
  }
}
