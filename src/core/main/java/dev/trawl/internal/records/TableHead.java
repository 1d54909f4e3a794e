package dev.trawl.internal.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first lines of a table, which can be read as rows with any delimiter. */
final class TableHead {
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
  record Row(int start, int end, byte delimiter, List<String> cells, @Nullable String fault) {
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
    this.text = text;
    this.from = from;
    this.to = to;
    this.complete = complete;
    this.lines = new Dialect(Dialect.NONE, false, endsAtCr, false);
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

  /**
   * Whether some delimiter of a row is followed by a space, or else directly by text. One that is
   * followed by a quote or the row's end counts for neither.
   */
  boolean hasCell(Row row, boolean spaced) {
    boolean quoted = false;
    for (int at = row.start(); at < row.end() - 1; at++) {
      quoted ^= text[at] == '"';
      if (!quoted
          && text[at] == row.delimiter()
          && "\"\r\n".indexOf(text[at + 1]) < 0
          && (text[at + 1] == ' ') == spaced) {
        return true;
      }
    }
    return false;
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

  /** The delimiter that Excel's {@code sep=} names on the first line, or {@link Dialect#NONE}. */
  byte declaredDelimiter() {
    String line = new String(text, from, Math.min(16, nextLine(from) - from), ISO_8859_1);
    line = line.replace("\"", "").replace("\r", "").replace("\n", "");
    boolean declares = line.length() == 5 && line.regionMatches(true, 0, "sep=", 0, 4);
    return declares ? (byte) line.charAt(4) : Dialect.NONE;
  }

  Row row(int at, byte delimiter) {
    return read(at, at, to, complete, delimiter);
  }

  /** A line that starts with {@code #}, as the row that follows that mark. */
  Row comment(int at, byte delimiter) {
    int first = at + 1;
    while (text[first] == ' ') {
      first++;
    }
    int end = nextLine(at);
    Row row = read(at, first, end, true, delimiter);
    // In Zeek's logs the mark is a cell of its own, which the other rows lack.
    return row.cells().size() > 1 && row.cells().get(0).equals("fields") && first == at + 1
        ? new Row(at, end, delimiter, row.cells().subList(1, row.cells().size()), null)
        : row;
  }

  private Row read(int start, int first, int limit, boolean last, byte delimiter) {
    TableScanner scanner =
        new TableScanner(new Dialect(delimiter, false, endsAtCr(), false), new byte[0], new int[0]);
    cells.truncate(0);
    cells.reserve(limit - first);
    int end = scanner.read(text, first, limit, last, cells);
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
