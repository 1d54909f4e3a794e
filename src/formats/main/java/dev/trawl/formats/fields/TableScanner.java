package dev.trawl.formats.fields;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.RecordArrays;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.text.Terminators;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows of a table by RFC 4180. Beyond it, a quote inside a plain cell is an ordinary
 * byte, and the spaces around a cell do not count. Many tab-separated files have no quoting, so
 * there a cell whose quotes are not well-formed is plain. The same holds for a quote after a space.
 */
final class TableScanner extends RecordScanner {
  private static final String AMBIGUOUS =
      "a backslash may escape a quote here or not, which gives different rows; say which with --escape, or for a list --pattern-escape";

  private static final String WAY_OUT =
      "; a field's text may then lie in another column, so mend the row, or replace in every column with --format in place of --field";

  private final Dialect dialect;
  private final byte[] wanted;

  /** How many cells the header or the first row has. */
  private final int width;

  private final @Nullable LaterHeaders laterHeaders;

  /** The start of the next of those, or the end of the text. */
  private int headerAhead = -1;

  /**
   * Whether the current row has a quoted cell or an escaped line break, and so may have several
   * lines.
   */
  private boolean maySpanLines;

  /** How many cells each row must have, or 0 for any number. */
  private int requiredCells;

  // Of the latest row.
  private int cells;
  private boolean strayQuote;
  private boolean backslashBeforeQuote;

  /** The next byte that the kernel must not pass, as it does not know what that means here. */
  private int stopAhead = -1;

  /** {@code wanted} is 1 or 0 for each column up to the last wanted one, or empty for all. */
  TableScanner(
      Dialect dialect,
      byte[] wanted,
      int[] fieldColumns,
      int width,
      @Nullable LaterHeaders laterHeaders) {
    super(fieldColumns, wanted.length);
    this.dialect = dialect;
    this.wanted = wanted;
    this.width = width;
    this.laterHeaders = laterHeaders;
  }

  /** The rows of a log, or of a table that blanks divide, are lines of any number of words. */
  @Override
  void refuseMisplacedValues() {
    boolean mayBeRagged = dialect.isLog() || dialect.delimiter().isBlanks();
    requiredCells = wanted.length == 0 || mayBeRagged ? 0 : width;
  }

  @Override
  int readUsual(VectorKernels kernels, byte[] text, int from, int to, RecordArrays into) {
    if (dialect.endsAtCr() || !dialect.delimiter().isOneByte()) {
      return from;
    }
    int end = nextHeader(text, from, to);
    if (dialect.isLog()) {
      // The kernel reads quotes by RFC 4180 and knows no byte-order marks, so it gets only the
      // lines before the next of either.
      if (stopAhead < from) {
        stopAhead = kernels.indexOf(text, from, to, (byte) '"', (byte) 0xef);
      }
      end = Terminators.NEWLINE.lineStart(text, from, stopAhead);
    } else if (dialect.hasBackslashes()) {
      if (stopAhead < from) {
        stopAhead = kernels.indexOf(text, from, to, (byte) '\\', (byte) '\\');
      }
      end = Terminators.NEWLINE.lineStart(text, from, Math.min(end, stopAhead));
    }
    byte delimiter = dialect.delimiter().firstByte();
    return kernels.readTable(
        delimiter, dialect.skipsComments(), wanted, requiredCells, text, from, end, into);
  }

  @Override
  int read(byte[] text, int from, int to, boolean last, RecordTable into) {
    // Logs that were joined with cat may each have had a byte-order mark.
    int first = dialect.isLog() ? Preamble.skipMark(text, from) : from;
    if (dialect.isLog() && startsAnotherLog(text, first)) {
      return stopAtHeader();
    }
    if (laterHeaders != null && nextHeader(text, from, to) == from) {
      if (!laterHeaders.repeats(text, from)) {
        return fail(LaterHeaders.DIFFERENT);
      }
      lines++;
      return dialect.nextLine(text, from);
    }
    boolean comment = dialect.skipsComments() && text[first] == '#';
    if (comment || dialect.endsRow(text[skipCrs(text, first)])) {
      if (comment && !dialect.isLog() && isFullRow(text, from)) {
        noteCommentedRow();
      }
      lines++;
      return dialect.nextLine(text, from);
    }
    int at = row(text, from, to, last, into);
    if (backslashBeforeQuote && dialect.escape() == null && !dialect.isLog()) {
      EscapeSniffer.Verdict verdict = EscapeSniffer.of(dialect, width, text, from, to, last);
      if (verdict != EscapeSniffer.Verdict.QUOTE) {
        forgetFault();
        return switch (verdict) {
          case BACKSLASH -> stopAtHeader();
          case AMBIGUOUS -> fail(AMBIGUOUS);
          default -> STOPPED;
        };
      }
    }
    if (at == STOPPED) {
      return STOPPED;
    }
    if (requiredCells > 0 && cells != requiredCells) {
      return malformed(
          "the row has "
              + cells
              + (cells == 1 ? " cell" : " cells")
              + ", and the first has "
              + width);
    }
    int end = dialect.nextLine(text, at);
    into.endRecord(from, end, lines);
    Terminators ends = dialect.endsAtCr() ? Terminators.CARRIAGE_RETURN : Terminators.NEWLINE;
    lines += maySpanLines ? ends.count(text, from, at) + 1 : 1;
    return end;
  }

  /** The rows from one that shows backslashes on are a section of their own, without a header. */
  @Override
  @Nullable RecordLayout layoutAfter(RecordLayout before) {
    return metHeader() && !dialect.isLog()
        ? ((TableLayout) before).with(Escape.BACKSLASH)
        : super.layoutAfter(before);
  }

  int cells() {
    return cells;
  }

  /** Whether the latest row has a quote in a plain cell, if the dialect has its escape. */
  boolean hadStrayQuote() {
    return strayQuote;
  }

  /** Reads the cells of a row, and returns a position in its last line. */
  private int row(byte[] text, int from, int to, boolean last, RecordTable into) {
    maySpanLines = false;
    strayQuote = false;
    backslashBeforeQuote = false;
    Delimiter delimiter = dialect.delimiter();
    int at = delimiter.isBlanks() && delimiter.isAt(text, from) ? delimiter.end(text, from) : from;
    for (int column = 0; ; column++) {
      boolean isWanted = wanted.length == 0 || (column < wanted.length && wanted[column] != 0);
      int start = at;
      at = cell(text, at, to, last, isWanted, into);
      if (at == STOPPED) {
        return STOPPED;
      }
      if (places != null && isWanted) {
        addPlace(places, column, text, start, at);
      }
      cells = column + 1;
      if (column < wanted.length) {
        seen[column] = wanted[column];
      }
      if (dialect.endsRow(text[at])) {
        break;
      }
      at = delimiter.end(text, at);
      if (delimiter.isBlanks() && dialect.endsRow(text[skipCrs(text, at)])) {
        break;
      }
    }
    return at;
  }

  /** A cell's place has the spaces around it, but not the CRs of a line end. */
  private static void addPlace(ValuePlaces places, int column, byte[] text, int from, int to) {
    int end = to;
    while (text[to] == '\n' && end > from && text[end - 1] == '\r') {
      end--;
    }
    places.add(String.valueOf(column + 1), from, end);
  }

  /**
   * Only the row's first line is passed over, as its quote may enclose rows that are whole. Its
   * other lines are then read as rows, so nothing is passed over where no value may be misplaced.
   */
  @Override
  int endOfMalformed(byte[] text, int from, int to, boolean last) {
    boolean isDoubt = LaterHeaders.DIFFERENT.equals(fault()) || AMBIGUOUS.equals(fault());
    return isDoubt || requiredCells > 0 ? STOPPED : dialect.nextLine(text, from);
  }

  private int malformed(String reason) {
    return fail(requiredCells > 0 ? reason + WAY_OUT : reason);
  }

  private int nextHeader(byte[] text, int from, int to) {
    if (headerAhead < from) {
      headerAhead = laterHeaders == null ? to : laterHeaders.next(text, from, to);
    }
    return headerAhead;
  }

  /** Whether a line is a log's header, or a JSON object, which Zeek can be set to write instead. */
  private boolean startsAnotherLog(byte[] text, int from) {
    if (text[from] == '#') {
      return LogHeader.startsAt(text, from);
    }
    return text[from] == '{'
        && text[from + 1] == '"'
        && width > 1
        && lineAt(text, from).line(from).indexOf('\t') < 0;
  }

  /** Whether a comment has all the cells of a row. With one column, prose does not count. */
  private boolean isFullRow(byte[] text, int from) {
    TableHead line = lineAt(text, from);
    return line.row(from, dialect.delimiter()).width() == width
        && (width > 1 || !line.isProse(from));
  }

  private TableHead lineAt(byte[] text, int from) {
    return new TableHead(text, from, dialect.nextLine(text, from), dialect.endsAtCr(), true);
  }

  /** Reads a cell, and returns the position of the byte that ends it. */
  private int cell(
      byte[] text, int from, int to, boolean last, boolean isWanted, RecordTable into) {
    int opening = skipSpaces(text, from);
    if (text[opening] == '"' && dialect.kind() != Dialect.Kind.LOG_WITHOUT_QUOTES) {
      int limit = dialect.isLog() ? dialect.nextLine(text, opening) : to;
      int closing = closingQuote(text, opening + 1, limit);
      if (closing == to && !last && !dialect.isLog()) {
        return STOPPED;
      }
      int end = closing == limit ? limit : skipCrs(text, skipSpaces(text, closing + 1));
      if (end < limit && dialect.endsCell(text, end)) {
        maySpanLines = true;
        if (isWanted) {
          unquote(text, opening + 1, closing, into);
        }
        return end;
      }
      if (opening == from && !dialect.hasTabs() && !dialect.isLog()) {
        return malformed(
            closing == to
                ? "malformed CSV: a quoted value is never closed"
                : "malformed CSV: text follows a closing quote; a quote in a value must be doubled or escaped");
      }
    }
    return plain(text, opening, to, last, isWanted, into);
  }

  private int plain(
      byte[] text, int from, int to, boolean last, boolean isWanted, RecordTable into) {
    boolean escapes = dialect.escapesPlainCells();
    int end = from;
    for (; !dialect.endsCell(text, end); end++) {
      if (escapes && text[end] == '\\') {
        if (end + 2 < to) {
          end++;
          maySpanLines |= dialect.endsRow(text[end]);
        } else if (!last) {
          return STOPPED;
        }
      }
    }
    strayQuote |= dialect.escape() != null && nextQuote(text, from, end) < end;
    if (isWanted) {
      int length = end - from;
      while (text[end] == '\n' && length > 0 && text[from + length - 1] == '\r') {
        length--;
      }
      while (length > 0 && text[from + length - 1] == ' ') {
        length--;
      }
      if (escapes) {
        unescape(text, from, from + length, false, into);
      } else {
        into.endValue(copy(text, from, from + length, into, into.size()));
      }
    }
    return end;
  }

  private void unquote(byte[] text, int from, int closing, RecordTable into) {
    int out = into.size();
    int at = from;
    if (dialect.hasBackslashes()) {
      unescape(text, from, closing, true, into);
      return;
    }
    for (int quote; (quote = nextQuote(text, at, closing)) < closing; at = quote + 2) {
      out = copy(text, at, quote + 1, into, out);
    }
    into.endValue(copy(text, at, closing, into, out));
  }

  private void unescape(byte[] text, int from, int to, boolean inQuotes, RecordTable into) {
    int out = into.size();
    int at = from;
    for (int next = from; next + 1 < to; next++) {
      if (text[next] == '\\' ? dialect.canEscape(text[next + 1]) : inQuotes && text[next] == '"') {
        out = copy(text, at, next++, into, out);
        copying(out, next - 1);
        into.bytes()[out++] = Dialect.unescaped(text[next]);
        at = next + 1;
      }
    }
    into.endValue(copy(text, at, to, into, out));
  }

  private int copy(byte[] text, int from, int to, RecordTable into, int out) {
    copying(out, from);
    System.arraycopy(text, from, into.bytes(), out, to - from);
    return out + (to - from);
  }

  /** The first quote that is neither doubled nor escaped, or {@code to}. */
  private int closingQuote(byte[] text, int from, int to) {
    int at = dialect.nextQuote(text, from, to);
    for (; at < to; at = dialect.nextQuote(text, at + 2, to)) {
      backslashBeforeQuote |= text[at - 1] == '\\';
      if (text[at + 1] != '"') {
        break;
      }
    }
    return at;
  }

  /** As {@link #nextQuote}, for a range in which the first quote may be far off. */
  static int firstQuote(byte[] text, int from, int to) {
    VectorKernels kernels = Kernels.forBytes(to - from);
    return kernels == null
        ? nextQuote(text, from, to)
        : kernels.indexOf(text, from, to, (byte) '"', (byte) '"');
  }

  static int nextQuote(byte[] text, int from, int to) {
    for (int at = from; at < to; at += Long.BYTES) {
      long found = Bytes.zeroBytes(Bytes.word(text, at) ^ ('"' * Bytes.ONES));
      if (found != 0) {
        return Math.min(to, at + (Long.numberOfTrailingZeros(found) >>> 3));
      }
    }
    return to;
  }

  private int skipSpaces(byte[] text, int from) {
    int at = from;
    while (text[at] == ' ' && dialect.delimiter().firstByte() != ' ') {
      at++;
    }
    return at;
  }

  /** Passes the CRs before a line feed. Python on Windows often writes two. */
  private int skipCrs(byte[] text, int from) {
    int at = from;
    while (text[at] == '\r' && !dialect.endsAtCr()) {
      at++;
    }
    return text[at] == '\n' ? at : from;
  }
}
