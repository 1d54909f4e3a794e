package dev.trawl.parquet;

import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Sieve;
import java.io.IOException;
import java.util.List;
import org.apache.parquet.format.RowGroup;
import org.jspecify.annotations.Nullable;

/** Reads consecutive row groups as records. */
final class RowReader {
  /** What a record takes in a table, which bounds a batch of rows that have no values. */
  private static final int BYTES_PER_ROW = 16;

  private final List<RowGroup> groups;
  private final int endGroup;
  private final Form form;
  private final ByteList stored = new ByteList();
  private final RowAssembler assembler;
  private int group;
  private int row;
  private int rows;

  /** How a row is stored beside its values. */
  enum Form {
    NOTHING,
    /** As {@link KeptRows} takes it. */
    NUMBER,
    /** The {@link Addresses} of its chosen values. */
    ADDRESSES,
    /** A line with every column. */
    JSON,
    /** A line with the chosen columns, and their bytes whether or not they are UTF-8. */
    CHOSEN_JSON
  }

  RowReader(
      ParquetFile file,
      int firstGroup,
      int endGroup,
      FieldChoice choice,
      Form form,
      PagePool.Lease pages,
      @Nullable Sieve sieve) {
    this.groups = file.footer.row_groups;
    this.group = firstGroup - 1;
    this.endGroup = endGroup;
    this.form = form;
    boolean writes = form == Form.JSON || form == Form.CHOSEN_JSON;
    JsonRow json = writes ? new JsonRow(stored, form == Form.JSON) : null;
    this.assembler = new RowAssembler(file, choice, form == Form.JSON, json, pages, sieve);
    if (form == Form.ADDRESSES) {
      assembler.onChosen = (column, entry) -> Addresses.store(group, column, entry, stored);
    }
  }

  /** The bytes in which the latest {@link #read} has stored its rows. */
  ByteList stored() {
    return stored;
  }

  /**
   * Adds about this many bytes of rows to an empty table, and returns whether there are more. After
   * a failure, the table has the rows before it.
   */
  boolean read(RecordTable table, int bytes) throws IOException {
    stored.resize(0);
    int start = 0;
    try {
      while (hasRow()) {
        if (Math.max(table.size(), start) + BYTES_PER_ROW * table.count() >= bytes) {
          return true;
        }
        assembler.readRow(table);
        if (form == Form.NUMBER) {
          KeptRows.store(group, row, stored);
        }
        table.endRecord(start, stored.size(), table.count());
        start = stored.size();
        row++;
      }
      return false;
    } catch (IOException e) {
      table.truncate(table.count());
      stored.resize(start);
      throw e;
    }
  }

  private boolean hasRow() throws IOException {
    while (row == rows) {
      assembler.requireEnd();
      if (group + 1 >= endGroup) {
        return false;
      }
      RowGroup next = groups.get(++group);
      row = 0;
      rows = (int) next.num_rows;
      assembler.start(next);
    }
    return true;
  }
}
