package dev.trawl.formats.fields;

import org.jspecify.annotations.Nullable;

/**
 * How a table is written.
 *
 * @param endsAtCr whether a CR alone ends a row, as in Excel's "CSV (Macintosh)"
 * @param skipsComments whether a line that starts with {@code #} is no row
 * @param escape null until a row shows backslashes, and then as {@link Escape#QUOTE}
 */
record Dialect(
    Delimiter delimiter,
    Kind kind,
    boolean endsAtCr,
    boolean skipsComments,
    @Nullable Escape escape) {
  Dialect(Delimiter delimiter, Kind kind, boolean endsAtCr, boolean skipsComments) {
    this(delimiter, kind, endsAtCr, skipsComments, null);
  }

  /** In a log each row is one line, and a {@link LogHeader} starts a new table. */
  enum Kind {
    TABLE,
    LOG_WITH_QUOTES,
    LOG_WITHOUT_QUOTES
  }

  Dialect with(@Nullable Escape known) {
    return new Dialect(delimiter, kind, endsAtCr, skipsComments, known);
  }

  /** The next quote that no backslash escapes, or {@code to}. */
  int nextQuote(byte[] text, int from, int to) {
    for (int at = from; ; at++) {
      at = TableScanner.nextQuote(text, at, to);
      int run = at;
      while (hasBackslashes() && at < to && run > from && text[run - 1] == '\\') {
        run--;
      }
      if ((at - run) % 2 == 0) {
        return at;
      }
    }
  }

  boolean hasBackslashes() {
    return escape == Escape.BACKSLASH || escape == Escape.MYSQL;
  }

  /** Whether a backslash escapes in a cell without quotes too. A log's row is always one line. */
  boolean escapesPlainCells() {
    return escape == Escape.MYSQL && !isLog();
  }

  /** Whether a backslash before this byte is an escape. MySQL's null, {@code \N}, stays text. */
  boolean canEscape(byte value) {
    return escape == Escape.MYSQL ? value != 'N' : "\"\\\n0".indexOf(value) >= 0;
  }

  /** What an escaped byte stands for. */
  static byte unescaped(byte value) {
    return switch (value) {
      case '0' -> 0;
      case 'b' -> '\b';
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 't' -> '\t';
      case 'Z' -> 0x1a;
      default -> value;
    };
  }

  boolean isLog() {
    return kind != Kind.TABLE;
  }

  boolean hasTabs() {
    return delimiter.firstByte() == '\t';
  }

  /** Prose is full of commas, semicolons and spaces, so writers that divide by them must quote. */
  boolean oftenLacksQuoting() {
    return ",; ".indexOf(delimiter.firstByte()) < 0;
  }

  boolean endsRow(byte value) {
    return value == '\n' || (endsAtCr && value == '\r');
  }

  boolean endsCell(byte[] text, int at) {
    return delimiter.isAt(text, at) || endsRow(text[at]);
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
