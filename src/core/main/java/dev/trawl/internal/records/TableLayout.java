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

  @Override
  public String describe() {
    return switch (dialect.delimiter()) {
      case Dialect.NONE -> "a table of one column";
      case Dialect.TAB -> "a table with tabs";
      default -> "a table with '" + (char) dialect.delimiter() + "'";
    };
  }
}
