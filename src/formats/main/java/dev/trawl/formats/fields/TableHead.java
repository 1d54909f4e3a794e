package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.input.RecordTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first lines of a table, which can be read as rows with any delimiter. */
final class TableHead {
  /** How many rows are compared to tell how a table is written. */
  static final int SAMPLED_ROWS = 32;

  private final byte[] text;
  private final int from;
  private final int to;
  private final boolean complete;
  private final Dialect lines;
  private final RecordTable cells = new RecordTable();
  private boolean ranOut;

  /**
   * One row, or one line of a malformed row.
   *
   * @param cells none for a blank line or a malformed row
   * @param fault what is malformed, or null
   */
  record Row(int start, int end, Delimiter delimiter, List<String> cells, @Nullable String fault) {
    int width() {
      return cells.size();
    }

    /** How many cells are not blank. */
    int filled() {
      int filled = 0;
      for (String cell : cells) {
        filled += cell.isBlank() ? 0 : 1;
      }
      return filled;
    }
  }

  /** Unless it is {@code complete}, more lines could be had. */
  TableHead(byte[] text, int from, int to, boolean endsAtCr, boolean complete) {
    this(text, from, to, endsAtCr, complete, null);
  }

  TableHead(
      byte[] text, int from, int to, boolean endsAtCr, boolean complete, @Nullable Escape escape) {
    this.text = text;
    this.from = from;
    this.to = to;
    this.complete = complete;
    this.lines = new Dialect(Delimiter.NONE, Dialect.Kind.TABLE, endsAtCr, false, escape);
  }

  int start() {
    return from;
  }

  boolean endsAtCr() {
    return lines.endsAtCr();
  }

  /** Whether something was read that more lines could have changed. */
  boolean ranOut() {
    return ranOut;
  }

  boolean hasLineAt(int at) {
    ranOut |= at == to && !complete;
    return at < to;
  }

  boolean isComment(int at) {
    return text[at] == '#';
  }

  /** Whether a line is empty or starts with #. */
  boolean mayBeAboveRows(int at) {
    return isComment(at) || text[at] == '\r' || text[at] == '\n';
  }

  boolean isProse(int at) {
    return isComment(at) && " #\r\n".indexOf(text[at + 1]) >= 0;
  }

  boolean startsObject(int at) {
    return text[at] == '{' && text[at + 1] == '"';
  }

  boolean isLogHeader(int at) {
    return isComment(at) && LogHeader.startsAt(text, at);
  }

  /** A line's bytes, one in each character. */
  String line(int at) {
    return new String(text, at, nextLine(at) - at, ISO_8859_1);
  }

  int nextLine(int at) {
    return lines.nextLine(text, at);
  }

  int linesBefore(int position) {
    int count = 0;
    for (int at = from; at < position; at = nextLine(at)) {
      count++;
    }
    return count;
  }

  /** The delimiter that Excel's {@code sep=} names on the first line, or null. */
  @Nullable Delimiter declaredDelimiter() {
    String line = new String(text, from, Math.min(16, nextLine(from) - from), ISO_8859_1);
    line = line.replace("\"", "").replace("\r", "").replace("\n", "");
    boolean declares = line.length() == 5 && line.regionMatches(true, 0, "sep=", 0, 4);
    return declares ? Delimiter.of((byte) line.charAt(4)) : null;
  }

  Row row(int at, Delimiter delimiter) {
    return read(at, at, to, complete, delimiter);
  }

  /** The first rows that are not blank. Comments are left out, unless there is nothing else. */
  List<Row> rows(int start, Delimiter delimiter, int most) {
    List<Row> rows = rows(start, delimiter, most, false);
    return rows.isEmpty() ? rows(start, delimiter, most, true) : rows;
  }

  private List<Row> rows(int start, Delimiter delimiter, int most, boolean withComments) {
    List<Row> rows = new ArrayList<>();
    for (int at = start; rows.size() < most && hasLineAt(at); ) {
      if (isComment(at) && !withComments) {
        at = nextLine(at);
        continue;
      }
      Row row = row(at, delimiter);
      if (row.fault() != null || row.width() > 0) {
        rows.add(row);
      }
      at = row.end();
    }
    return rows;
  }

  /** A line that starts with {@code #}, as the row that follows that mark. */
  Row comment(int at, Delimiter delimiter) {
    return afterMark(at, 1, delimiter);
  }

  /** A line as the row that follows its first bytes and any spaces. */
  Row afterMark(int at, int markLength, Delimiter delimiter) {
    int first = at + markLength;
    while (text[first] == ' ') {
      first++;
    }
    return read(at, first, nextLine(at), true, delimiter);
  }

  private Row read(int start, int first, int limit, boolean last, Delimiter delimiter) {
    return read(
        start,
        first,
        limit,
        last,
        new Dialect(delimiter, Dialect.Kind.TABLE, endsAtCr(), false, lines.escape()));
  }

  private Row read(int start, int first, int limit, boolean last, Dialect dialect) {
    Delimiter delimiter = dialect.delimiter();
    TableScanner scanner = new TableScanner(dialect, new byte[0], new int[0], 0, null);
    cells.truncate(0);
    cells.reserve(limit - first);
    int end = scanner.read(text, first, limit, last, cells);
    if (scanner.metHeader()) {
      return read(start, first, limit, last, dialect.with(Escape.BACKSLASH));
    }
    if (end == RecordScanner.STOPPED) {
      ranOut |= scanner.fault() == null;
      return new Row(start, nextLine(start), delimiter, List.of(), scanner.fault());
    }
    List<String> strings = new ArrayList<>();
    for (int value = 0; value < cells.firstValue(cells.count()); value++) {
      int offset = cells.valueStart(value);
      strings.add(new String(cells.bytes(), offset, cells.valueEnd(value) - offset, UTF_8));
    }
    return new Row(start, end, delimiter, strings, null);
  }
}
