package dev.trawl.formats.fields;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.RecordTable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table: its dialect, and the columns of a query's fields. */
final class TableLayout implements RecordLayout {
  private final Dialect dialect;
  private final List<String> fields;
  private final List<int[]> columns;
  private final List<String> firstRow;
  private final boolean hasHeader;
  private final byte[] wanted;
  private final @Nullable String spacesHint;
  private final @Nullable LaterHeaders laterHeaders;

  /** For each field, the column that some row must have, or -1 if the header lacks its name. */
  private final int[] required;

  private TableLayout(
      Dialect dialect,
      List<String> fields,
      List<int[]> columns,
      List<String> firstRow,
      boolean hasHeader,
      @Nullable String spacesHint,
      @Nullable LaterHeaders laterHeaders) {
    this.laterHeaders = laterHeaders;
    this.spacesHint = spacesHint;
    this.dialect = dialect;
    this.fields = fields;
    this.columns = columns;
    this.firstRow = firstRow;
    this.hasHeader = hasHeader;
    int width = 0;
    for (int[] ofField : columns) {
      width = Math.max(width, ofField.length == 0 ? 1 : ofField[ofField.length - 1] + 1);
    }
    wanted = new byte[width];
    required = new int[columns.size()];
    for (int field = 0; field < required.length; field++) {
      int[] ofField = columns.get(field);
      for (int column : ofField) {
        wanted[column] = 1;
      }
      required[field] =
          ofField.length == 0 ? -1 : ofField[0] < firstRow.size() ? Integer.MAX_VALUE : ofField[0];
    }
  }

  /** With no fields, all columns are wanted. A name has as many as the first row gives it. */
  static TableLayout of(
      Dialect dialect,
      List<String> fields,
      List<String> firstRow,
      boolean hasHeader,
      @Nullable String spacesHint)
      throws IOException {
    List<int[]> columns = new ArrayList<>();
    IntList named = new IntList();
    for (String field : fields) {
      int number = FieldNames.number(field);
      if (number == 0) {
        throw new IOException("there is no column 0, as columns are numbered from 1");
      }
      int[] found = number < 0 ? FieldNames.columnsNamed(field, firstRow) : new int[] {number - 1};
      columns.add(found);
      if (number < 0 && found.length > 0) {
        named.add(found[0]);
      }
    }
    boolean mayBeJoined = named.size() > 0 && firstRow.size() > 1 && !dialect.isLog();
    return new TableLayout(
        dialect,
        fields,
        columns,
        firstRow,
        hasHeader,
        spacesHint,
        mayBeJoined ? new LaterHeaders(dialect, firstRow, named.toArray()) : null);
  }

  @Override
  public RecordScanner scanner() {
    return new TableScanner(dialect, wanted, required, firstRow.size(), laterHeaders);
  }

  @Override
  public RecordScanner recordScanner() {
    return (dialect.escape() == null ? with(Escape.QUOTE) : this).scanner();
  }

  TableLayout with(Escape escape) {
    return new TableLayout(
        dialect.with(escape), fields, columns, firstRow, hasHeader, spacesHint, laterHeaders);
  }

  @Override
  public RecordLayout only(int field) {
    return new TableLayout(
        dialect,
        List.of(fields.get(field)),
        List.of(columns.get(field)),
        firstRow,
        hasHeader,
        spacesHint,
        laterHeaders);
  }

  @Override
  public RecordLayout withField(String field) throws IOException {
    boolean mayExist = hasHeader || FieldNames.number(field) >= 0;
    return of(dialect, List.of(field), mayExist ? firstRow : List.of(), hasHeader, null);
  }

  /** A column has its number where the header gives it no name. */
  @Override
  public List<String> fieldsIn(byte[] stored, int start, int end) {
    List<String> names = RecordLayout.super.fieldsIn(stored, start, end);
    names.replaceAll(
        number -> {
          int column = Integer.parseInt(number) - 1;
          String name = hasHeader && column < firstRow.size() ? firstRow.get(column).strip() : "";
          return name.isEmpty() ? number : name;
        });
    return names;
  }

  @Override
  public void rewrite(
      byte[] stored, int start, int end, List<byte @Nullable []> values, OutputStream out)
      throws IOException {
    new ValuePlaces(this, stored, start, end)
        .rewrite(values, out, new CellWriter(dialect, stored, start, out));
  }

  @Override
  public int guessRecordStart(byte[] text, int from, int to) {
    return dialect.isLog() ? from : RowStart.guess(dialect, text, from, to);
  }

  @Override
  public boolean hasOneValueAtMost() {
    return columns.size() == 1 && columns.get(0).length == 1;
  }

  @Override
  public boolean rulesOut(int field) {
    return required[field] < 0 && !dialect.isLog();
  }

  @Override
  public String lacking(int field, Collection<String> names) {
    if (required[field] < 0) {
      return FieldNames.noColumn(fields.get(field), firstRow);
    }
    return "no row has a column "
        + (required[field] + 1)
        + "; the first has "
        + firstRow.size()
        + ": "
        + FieldNames.listed(firstRow)
        + (spacesHint == null ? "" : "; " + spacesHint);
  }

  @Override
  public boolean mayBeDividedBySpaces() {
    return spacesHint != null && wanted.length == 1;
  }

  @Override
  public boolean mayHaveDatabaseEscapes(RecordTable table, RecordRange range) {
    return dialect.escape() == null
        && !dialect.isLog()
        && range.first() < range.end()
        && EscapeSniffer.looksExported(
            dialect, range.stored(), table.start(range.first()), table.end(range.end() - 1));
  }

  /** In a file without quoting, two quotes can enclose other rows. */
  @Override
  public int firstMergedRows(RecordTable table, RecordRange range) {
    boolean possible = dialect.oftenLacksQuoting() && !dialect.isLog() && firstRow.size() > 1;
    for (int record = range.first(); possible && record < range.end(); record++) {
      boolean oneLine =
          record + 1 < range.end() && table.line(record + 1) == table.line(record) + 1;
      if (!oneLine && areWholeRows(range.stored(), table.start(record), table.end(record))) {
        return record;
      }
    }
    return -1;
  }

  /** Whether a text has several lines, each with as many cells as the first row. */
  private boolean areWholeRows(byte[] text, int from, int to) {
    int lines = 0;
    int cells = 1;
    for (int at = from; at < to; at++) {
      cells += dialect.delimiter().isAt(text, at) ? 1 : 0;
      if (text[at] == '\n') {
        if (cells != firstRow.size()) {
          return false;
        }
        lines++;
        cells = 1;
      }
    }
    return lines > 1;
  }

  @Override
  public String describe() {
    return dialect.delimiter().equals(Delimiter.NONE)
        ? "a table of one column"
        : "a table with " + dialect.delimiter().describe();
  }
}
