package dev.trawl.internal.records;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.records.TableHead.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a table's delimiter, its header and the columns of a query's fields. */
final class TableDetector {
  /** How many rows may be above a header, besides comments. */
  private static final int MOST_TITLE_ROWS = 100;

  /** How many rows are compared to find the likeliest header, where no names tell it. */
  private static final int COMPARED_ROWS = 8;

  private final RecordQuery query;
  private final TableHead head;
  private final List<String> names = new ArrayList<>();
  private final byte[] candidates;
  private final int start;
  private final DelimiterSniffer sniffer;

  TableDetector(RecordQuery query, TableHead head) {
    this.query = query;
    this.head = head;
    for (String field : query.fields()) {
      if (FieldNames.number(field) < 0) {
        names.add(field);
      }
    }
    byte declared = head.declaredDelimiter();
    start = declared == Dialect.NONE ? head.start() : head.nextLine(head.start());
    candidates = declared == Dialect.NONE ? candidatesFor(query.format()) : new byte[] {declared};
    sniffer = new DelimiterSniffer(head, start);
  }

  private static byte[] candidatesFor(@Nullable RecordFormat format) {
    if (format == RecordFormat.TSV) {
      return new byte[] {Dialect.TAB};
    }
    return format == RecordFormat.CSV
        ? new byte[] {Dialect.COMMA, Dialect.SEMICOLON, Dialect.TAB}
        : new byte[] {Dialect.TAB, Dialect.COMMA, Dialect.SEMICOLON};
  }

  Preamble detect() throws IOException {
    if (!names.isEmpty()) {
      Row header = findHeader();
      if (header == null) {
        throw unknownName();
      }
      boolean oneColumn = header.cells().size() == 1 && candidates.length > 1;
      return below(header, oneColumn ? Dialect.NONE : header.delimiter(), false);
    }
    byte delimiter = sniffer.choose(candidates);
    Row header = query.fields().isEmpty() ? assumedHeader(delimiter) : null;
    if (header != null) {
      return below(header, delimiter, true);
    }
    List<Row> first = sniffer.rows(delimiter, 1);
    TableLayout layout =
        layout(
            dialect(delimiter, start, startsWithProse()),
            first.isEmpty() ? List.of() : first.get(0).cells());
    return new Preamble(layout, null, start, head.linesBefore(start));
  }

  private Preamble below(Row header, byte delimiter, boolean assumed) throws IOException {
    return new Preamble(
        layout(dialect(delimiter, header.end(), hasCommentBefore(header.end())), header.cells()),
        new Preamble.Header(
            header.start(), header.end(), head.linesBefore(header.start()), assumed),
        header.end(),
        head.linesBefore(header.end()));
  }

  private Dialect dialect(byte delimiter, int rowsStart, boolean commented) {
    boolean spaced = new DelimiterSniffer(head, rowsStart).isFollowedBySpaces(delimiter);
    return new Dialect(delimiter, spaced, head.endsAtCr(), query.skipsComments() && commented);
  }

  private TableLayout layout(Dialect dialect, List<String> firstRow) throws IOException {
    List<int[]> columns = new ArrayList<>();
    for (String field : query.fields()) {
      int number = FieldNames.number(field);
      if (number == 0) {
        throw new IOException("there is no column 0, as columns are numbered from 1");
      }
      columns.add(number < 0 ? columnsNamed(field, firstRow) : new int[] {number - 1});
    }
    return new TableLayout(dialect, columns, firstRow);
  }

  /** In a table without comments at its top, a row that starts with # is data, such as a tag. */
  private boolean hasCommentBefore(int end) {
    for (int at = start; at < end; at = head.nextLine(at)) {
      if (head.isComment(at)) {
        return true;
      }
    }
    return false;
  }

  /** Without a header, only a # that no word follows directly shows that a table has comments. */
  private boolean startsWithProse() {
    for (int at = start; head.hasLineAt(at) && head.mayBeAboveRows(at); at = head.nextLine(at)) {
      if (head.isProse(at)) {
        return true;
      }
    }
    return false;
  }

  /**
   * The first row that has all the names, or else the last comment above the rows that has them. A
   * name may also be a value, so the rows that are directly above a header must have fewer cells.
   */
  private @Nullable Row findHeader() {
    Row inComment = null;
    int[] filledAbove = new int[candidates.length];
    int rowsAbove = 0;
    for (int at = start, rows = 0; rows <= MOST_TITLE_ROWS && head.hasLineAt(at); ) {
      Row[] readings = readings(at);
      Row named = widestWithNames(readings);
      int end = endOf(readings);
      if (head.isComment(at)) {
        inComment = named != null ? named : inComment;
      } else if (isEmpty(readings)) {
        Arrays.fill(filledAbove, 0);
        rowsAbove = 0;
      } else {
        for (int i = 0; i < readings.length; i++) {
          Row row = readings[i];
          // In a table of one column, a title is as wide as the header.
          boolean oneTitle = rowsAbove == 1 && filledAbove[i] == 1;
          if (row.equals(named) && (filledAbove[i] < row.filled() || oneTitle)) {
            return row.filled() == 1 ? widerBelow(row) : row;
          }
          filledAbove[i] = Math.max(filledAbove[i], row.filled());
        }
        if (inComment != null) {
          break;
        }
        rowsAbove++;
        rows++;
      }
      at = end;
    }
    return inComment;
  }

  /** The next row if it is the header, for which a title with the same name was mistaken. */
  private Row widerBelow(Row row) {
    for (int at = row.end(); head.hasLineAt(at); ) {
      Row[] readings = readings(at);
      if (!isEmpty(readings)) {
        Row named = widestWithNames(readings);
        return named != null && named.filled() > 1 ? named : row;
      }
      at = endOf(readings);
    }
    return row;
  }

  /** The row here, as each of the candidates divides it. */
  private Row[] readings(int at) {
    Row[] readings = new Row[candidates.length];
    for (int i = 0; i < readings.length; i++) {
      readings[i] =
          head.isComment(at) ? head.comment(at, candidates[i]) : head.row(at, candidates[i]);
    }
    return readings;
  }

  private static int endOf(Row[] readings) {
    int end = 0;
    for (Row row : readings) {
      end = Math.max(end, row.end());
    }
    return end;
  }

  /** Whether a row is blank, or only delimiters. */
  private static boolean isEmpty(Row[] readings) {
    for (Row row : readings) {
      if (row.fault() == null && row.filled() == 0) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Row widestWithNames(Row[] readings) {
    Row widest = null;
    for (Row row : readings) {
      if (firstLacking(row) == null
          && (widest == null || row.cells().size() > widest.cells().size())) {
        widest = row;
      }
    }
    return widest;
  }

  private @Nullable String firstLacking(Row row) {
    for (String name : names) {
      if (columnsNamed(name, row.cells()).length == 0) {
        return name;
      }
    }
    return null;
  }

  /** The columns with exactly this name, or else those in another case or with padding. */
  private static int[] columnsNamed(String name, List<String> cells) {
    IntList exact = new IntList();
    IntList similar = new IntList();
    String loose = FieldNames.loose(name);
    for (int column = 0; column < cells.size(); column++) {
      String cell = FieldNames.loose(cells.get(column));
      if (cells.get(column).equals(name)) {
        exact.add(column);
      } else if (cell.equals(loose)
          || (column == 0 && loose.startsWith("#") && cell.equals(loose.substring(1).strip()))) {
        similar.add(column);
      }
    }
    return (exact.size() > 0 ? exact : similar).toArray();
  }

  /** The first row that is no title, unless a cell of it starts like a number or a date. */
  private @Nullable Row assumedHeader(byte delimiter) {
    List<Row> rows = sniffer.rows(delimiter, 1);
    if (rows.isEmpty() || rows.get(0).filled() < 2) {
      rows = sniffer.rows(delimiter, COMPARED_ROWS);
    }
    for (Row row : rows) {
      if (row.fault() != null) {
        return null;
      }
      if (row.filled() > 1) {
        return hasNumber(row) ? null : row;
      }
    }
    return rows.isEmpty() || hasNumber(rows.get(0)) ? null : rows.get(0);
  }

  private static boolean hasNumber(Row row) {
    for (String cell : row.cells()) {
      if (cell.matches("(?s) *-?\\d.*")) {
        return true;
      }
    }
    return false;
  }

  private IOException unknownName() {
    Row likeliest = null;
    for (Row row : sniffer.rows(sniffer.choose(candidates), COMPARED_ROWS)) {
      if (query.format() == null && head.startsObject(row.start())) {
        return new IOException("line 1: malformed JSON: JSON Lines may have no title or comment");
      }
      if (likeliest == null && row.fault() != null) {
        return new IOException("line " + (head.linesBefore(row.start()) + 1) + ": " + row.fault());
      }
      if (likeliest == null || (likeliest.filled() < 2 && row.filled() > 1)) {
        likeliest = row;
      }
    }
    String name = likeliest == null ? null : firstLacking(likeliest);
    return new IOException(
        "no column is named "
            + FieldNames.shown(name != null ? name : names.get(0))
            + (likeliest == null
                ? ""
                : "; the header has " + FieldNames.listed(likeliest.cells())));
  }
}
