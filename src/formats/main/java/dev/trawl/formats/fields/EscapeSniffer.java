package dev.trawl.formats.fields;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.kernel.BytePairs;

/**
 * Tells whether the backslash before a quote in a row escapes it. It reads on in both ways until
 * their rows end at one place, or one of them meets what no writer produces.
 */
final class EscapeSniffer {
  private static final int SAMPLED_BYTES = 64 * Sizes.KIB;
  private static final BytePairs BACKSLASH =
      new BytePairs().add(BytePairs.setOf('\\'), BytePairs.ANY);

  /** No line is read that starts further than this after the row's start. */
  private static final int WINDOW = Sizes.MIB;

  enum Verdict {
    QUOTE,
    BACKSLASH,
    AMBIGUOUS,
    NEEDS_MORE
  }

  private EscapeSniffer() {}

  /** The rows in one dialect, so far. */
  private static final class Reading {
    final TableScanner scanner;
    int end;
    int rows;
    boolean regular = true;
    boolean malformed;
    boolean fits = true;

    Reading(Dialect dialect, int from) {
      scanner = new TableScanner(dialect, new byte[1], new int[0], 0, null);
      end = from;
    }
  }

  /** {@code width} is the number of cells that a row should have, or 0. */
  static Verdict of(Dialect dialect, int width, byte[] text, int from, int to, boolean last) {
    boolean full = to - from > WINDOW;
    Reading doubled = new Reading(dialect.with(Escape.QUOTE), from);
    Reading escaped = new Reading(dialect.with(Escape.BACKSLASH), from);
    int limit = full ? dialect.nextLine(text, from + WINDOW) : to;
    RecordTable unused = new RecordTable();
    while (escaped.regular
        && (escaped.rows == 0 || (doubled.regular && escaped.end != doubled.end))) {
      Reading behind = doubled.end <= escaped.end ? doubled : escaped;
      int end = behind.scanner.read(text, behind.end, limit, last || full, unused);
      behind.malformed = behind.scanner.fault() != null;
      if (end == RecordScanner.STOPPED && !behind.malformed) {
        return Verdict.NEEDS_MORE;
      }
      behind.regular = !behind.malformed && !behind.scanner.hadStrayQuote();
      behind.fits &= width == 0 || end - behind.end <= 2 || behind.scanner.cells() == width;
      behind.end = behind.regular ? end : Integer.MAX_VALUE;
      behind.rows++;
    }
    if (!escaped.regular || doubled.regular || !(escaped.fits || doubled.malformed)) {
      return Verdict.QUOTE;
    }
    // A plain cell may hold a quote, and escapes would then join rows that are whole without them.
    boolean joinsRows = !doubled.malformed && doubled.fits && doubled.rows > escaped.rows;
    return joinsRows && width > 0 ? Verdict.AMBIGUOUS : Verdict.BACKSLASH;
  }

  /**
   * Whether the first of these rows look like an export of MySQL or PostgreSQL: each backslash is
   * one of their escapes, and some hide a character. Other tables hold such text too, in quotes, so
   * one without tabs must also have their null.
   */
  static boolean looksExported(Dialect dialect, byte[] text, int from, int to) {
    int end = from + Math.min(to - from - 1, SAMPLED_BYTES);
    boolean hides = false;
    boolean hasNull = false;
    for (int at = BACKSLASH.find(text, from, end); at < end; ) {
      byte next = text[at + 1];
      if (next == 'N' && dialect.endsCell(text, at + 2)) {
        hasNull = true;
      } else if ("\\\ntnr0bZ".indexOf(next) >= 0 || dialect.delimiter().isAt(text, at + 1)) {
        hides = true;
      } else {
        return false;
      }
      at = BACKSLASH.find(text, at + 2, end);
    }
    return hides && (hasNull || dialect.hasTabs());
  }
}
