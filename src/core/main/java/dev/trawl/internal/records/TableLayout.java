package dev.trawl.internal.records;

import java.util.Collection;
import java.util.List;

/** A table: its dialect, and the columns of a query's fields. */
final class TableLayout implements RecordLayout {
  private final Dialect dialect;
  private final List<int[]> columns;
  private final List<String> firstRow;
  private final byte[] wanted;

  /** For each field, the column that some row must have. */
  private final int[] required;

  /**
   * With no {@code columns}, all are wanted.
   *
   * @param columns for each field its columns from 0, in order: several if a header repeats a name
   */
  TableLayout(Dialect dialect, List<int[]> columns, List<String> firstRow) {
    this.dialect = dialect;
    this.columns = columns;
    this.firstRow = firstRow;
    int width = 0;
    for (int[] ofField : columns) {
      width = Math.max(width, ofField[ofField.length - 1] + 1);
    }
    wanted = new byte[width];
    required = new int[columns.size()];
    for (int field = 0; field < required.length; field++) {
      for (int column : columns.get(field)) {
        wanted[column] = 1;
      }
      int first = columns.get(field)[0];
      required[field] = first < firstRow.size() ? Integer.MAX_VALUE : first;
    }
  }

  @Override
  public RecordScanner scanner() {
    return new TableScanner(dialect, wanted, required);
  }

  @Override
  public RecordLayout only(int field) {
    return new TableLayout(dialect, List.of(columns.get(field)), firstRow);
  }

  @Override
  public int guessRecordStart(byte[] text, int from, int to) {
    return RowStart.guess(dialect, text, from, to);
  }

  @Override
  public boolean hasOneValueAtMost() {
    return columns.size() == 1 && columns.get(0).length == 1;
  }

  @Override
  public String lacking(int field, Collection<String> names) {
    return "no row has a column "
        + (required[field] + 1)
        + "; the first has "
        + firstRow.size()
        + ": "
        + FieldNames.listed(firstRow);
  }

  /** Many tab-separated files have no quoting, and two of their quotes can enclose other rows. */
  @Override
  public int firstMergedRows(RecordTable table, Run run) {
    boolean possible = dialect.delimiter() == Dialect.TAB && firstRow.size() > 1;
    for (int record = run.first(); possible && record < run.end(); record++) {
      boolean oneLine = record + 1 < run.end() && table.line(record + 1) == table.line(record) + 1;
      if (!oneLine && areWholeRows(run.raw(), table.start(record), table.end(record))) {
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
      cells += text[at] == Dialect.TAB ? 1 : 0;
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
    return switch (dialect.delimiter()) {
      case Dialect.NONE -> "a table of one column";
      case Dialect.TAB -> "a table with tabs";
      default -> "a table with '" + (char) dialect.delimiter() + "'";
    };
  }
}
