package dev.trawl.parquet;

import dev.trawl.formats.fields.ParquetProvider;
import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.base.BulkStream;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.PartedFile;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Sieve;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.input.StoredLayout;
import dev.trawl.parquet.Schema.Column;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.RowGroup;
import org.jspecify.annotations.Nullable;

/** The columns of one file that a search names, and the ways to read them. */
final class ChosenColumns implements ParquetProvider.Columns {
  /** Smaller row groups are joined into one part, as each part has batches of its own. */
  private static final long SMALLEST_PART = Sizes.MIB;

  private static final int LIST_BYTES = 256 * Sizes.KIB;

  private final ParquetFile file;
  private final FieldChoice choice;
  private final PagePool pool;
  private final List<RowGroup> groups;
  private final List<Column> needed = new ArrayList<>();

  ChosenColumns(ParquetFile file, List<String> fields, PagePool pool) {
    this.file = file;
    this.choice = new FieldChoice(file.schema, fields);
    this.pool = pool;
    this.groups = file.footer.row_groups;
    for (Column column : file.schema.columns) {
      if (choice.needs(column)) {
        needed.add(column);
      }
    }
  }

  @Override
  public boolean hasRows() {
    for (RowGroup group : groups) {
      if (group.num_rows > 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  public List<String> names() {
    return file.schema.columns.stream().map(Column::name).distinct().toList();
  }

  @Override
  public @Nullable String spelling(int field) {
    return choice.spelling(field);
  }

  @Override
  public boolean hasOneValueAtMost() {
    return needed.size() == 1 && needed.get(0).repetition() == 0;
  }

  @Override
  public long valueBytes() {
    long bytes = 0;
    for (RowGroup group : groups) {
      bytes += bytesOf(group, needed);
    }
    return bytes;
  }

  @Override
  public void sample(RecordTable table, int bytes) {
    PagePool.Lease pages = pool.leaseForSample(file.limits);
    try {
      new RowReader(file, 0, groups.size(), choice, RowReader.Form.NOTHING, pages, null)
          .read(table, bytes);
    } catch (IOException e) {
      // A sample ends where a page was cut for it. The search reports any real fault.
    } finally {
      pages.close();
    }
  }

  @Override
  public PartedFile parts(ParquetProvider.Reading reading, StoredLayout layout) {
    RowReader.Form form =
        switch (reading.stored()) {
          case NOTHING, NAMES -> RowReader.Form.NOTHING;
          case RECORDS, ENCLOSED, WHOLE -> RowReader.Form.JSON;
          case COPIED, ALL -> RowReader.Form.NUMBER;
          case EDITED -> RowReader.Form.ADDRESSES;
        };
    List<Column> read = form == RowReader.Form.JSON ? file.schema.columns : needed;
    boolean edits = form == RowReader.Form.ADDRESSES;
    StoredLayout rowLayout =
        edits ? new Addresses(file.schema, layout.hasOneValueAtMost()) : layout;
    // The way back from a match to a line of JSON needs all of its values, and so does an edit.
    Sieve sieve = form == RowReader.Form.JSON || edits ? null : reading.sieve();
    IntList bounds = partBounds(read);
    return new PartedFile() {
      @Override
      public int parts() {
        return bounds.size() - 1;
      }

      @Override
      public Part open(int part) throws IOException {
        int first = bounds.get(part);
        int end = bounds.get(part + 1);
        PagePool.Lease pages = pool.lease(file.limits);
        // All but the last of a part's groups are small.
        long footprint =
            SMALLEST_PART
                + (first < end ? PageReader.footprint(file, groups.get(end - 1), read) : 0);
        RowReader rows = new RowReader(file, first, end, choice, form, pages, sieve);
        return new RowPart(rows, pages, footprint, rowLayout, reading.batchBytes());
      }
    };
  }

  /** The first row group of each part, and the number of groups. */
  private IntList partBounds(List<Column> read) {
    IntList bounds = new IntList();
    bounds.add(0);
    long bytes = 0;
    for (int group = 0; group < groups.size(); group++) {
      if (bytes >= SMALLEST_PART) {
        bounds.add(group);
        bytes = 0;
      }
      bytes += bytesOf(groups.get(group), read);
    }
    bounds.add(groups.size());
    return bounds;
  }

  /** An entry counts for a byte, as one from a dictionary may take less in its page. */
  private static long bytesOf(RowGroup group, List<Column> columns) {
    long bytes = 0;
    for (Column column : columns) {
      ColumnMetaData chunk = group.columns.get(column.index()).meta_data;
      bytes += Math.max(chunk.total_uncompressed_size, chunk.num_values);
    }
    return bytes;
  }

  private record RowPart(
      RowReader rows, PagePool.Lease pages, long footprint, StoredLayout layout, int batchBytes)
      implements PartedFile.Part {
    @Override
    public boolean read(RecordTable table, Slice slice) throws IOException {
      try {
        return rows.read(table, batchBytes);
      } finally {
        ByteList stored = rows.stored();
        // The batch may be held while the next is read.
        byte[] own = Arrays.copyOf(stored.array(), stored.size() + Bytes.PADDING);
        slice.add(Span.of(table, new RecordRange(own, 0, 0, table.count(), 0, 0)), layout);
        slice.addLines(table.count());
        slice.setRendered(stored.size());
      }
    }

    @Override
    public void close() {
      pages.close();
    }
  }

  @Override
  public InputStream jsonLines() {
    RowReader rows =
        new RowReader(
            file,
            0,
            groups.size(),
            choice,
            RowReader.Form.CHOSEN_JSON,
            pool.lease(file.limits),
            null);
    RecordTable table = new RecordTable();
    return new BulkStream() {
      private boolean more = true;
      private int position;

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        while (more && position == rows.stored().size()) {
          table.truncate(0);
          more = rows.read(table, LIST_BYTES);
          position = 0;
        }
        int count = Math.min(length, rows.stored().size() - position);
        System.arraycopy(rows.stored().array(), position, into, offset, count);
        position += count;
        return count == 0 && length > 0 ? -1 : count;
      }
    };
  }
}
