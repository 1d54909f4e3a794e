package dev.trawl.parquet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.formats.output.UnreadableInput;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.parquet.Schema.Column;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.output.CountingOutputStream;
import org.apache.commons.io.output.ProxyOutputStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * Writes some rows of a file with its schema, metadata and codecs. A row group that is kept whole
 * is copied as it is stored. The others lose their statistics, which may quote a dropped row or a
 * replaced value.
 */
final class RowCopier {
  private static final int STEP = 256 * Sizes.KIB;

  private final ParquetFile file;
  private final PagePool pool;
  private final CountingOutputStream out;

  private final List<RowGroup> groups = new ArrayList<>();

  /** Adds the row groups of a copy. */
  interface Contents {
    void addTo(RowCopier copier, ParquetFile file) throws IOException;
  }

  /** The stream has had the magic. */
  private RowCopier(ParquetFile file, PagePool pool, OutputStream out) {
    this.file = file;
    this.pool = pool;
    this.out = new CountingOutputStream(new BufferedOutputStream(out, STEP));
  }

  /** Writes a copy of an input to a stream, and closes that. */
  static void copy(Input input, OutputStream out, Limits limits, PagePool pool, Contents contents)
      throws IOException {
    try (out) {
      // A copy that has been discarded fails here, before anything is read.
      out.write(ParquetFile.MAGIC.getBytes(US_ASCII));
      Destination destination = new Destination(out);
      try (Content content = input.open()) {
        ParquetFile file = new ParquetFile((Content.Seekable) content, limits);
        RowCopier copier = new RowCopier(file, pool, destination);
        contents.addTo(copier, file);
        copier.finish();
      } catch (IOException e) {
        throw destination.failure != null
            ? destination.failure
            : new UnreadableInput(input.name(), e);
      }
    }
  }

  /** Keeps a failure to write, since Thrift wraps it as it does a failure to read. */
  private static final class Destination extends ProxyOutputStream {
    @Nullable IOException failure;

    Destination(OutputStream out) {
      super(out);
    }

    @Override
    protected void handleIOException(IOException e) throws IOException {
      failure = e;
      throw e;
    }
  }

  /** Adds some rows of a group. */
  void add(RowGroup group, BitSet rows) throws IOException {
    if (!rows.isEmpty()) {
      groups.add(copy(group, rows, Map.of()));
    }
  }

  /** Adds all rows of a group, and writes these columns again with their changes. */
  void addChanged(RowGroup group, Map<Integer, ChangedValues.Changes> columns) throws IOException {
    BitSet rows = new BitSet();
    rows.set(0, (int) group.num_rows);
    if (!rows.isEmpty()) {
      groups.add(copy(group, rows, columns));
    }
  }

  private void finish() throws IOException {
    FileMetaData footer = file.footer;
    footer.num_rows = groups.stream().mapToLong(group -> group.num_rows).sum();
    long start = position();
    Util.writeFileMetaData(footer.setRow_groups(groups), out);
    int length = (int) (position() - start);
    out.write(ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(length).array());
    out.write(ParquetFile.MAGIC.getBytes(US_ASCII));
    out.flush();
  }

  private long position() {
    return ParquetFile.MAGIC.length() + out.getByteCount();
  }

  private RowGroup copy(RowGroup group, BitSet rows, Map<Integer, ChangedValues.Changes> changed)
      throws IOException {
    RowGroup copy = new RowGroup(new ArrayList<>(), 0, rows.cardinality());
    copy.setSorting_columns(changed.isEmpty() ? group.sorting_columns : null)
        .setFile_offset(position());
    for (Column column : file.schema.columns) {
      long start = position();
      ChangedValues.Changes changes = changed.get(column.index());
      ColumnMetaData chunk =
          copy.num_rows == group.num_rows && changes == null
              ? copyStored(group.columns.get(column.index()).meta_data)
              : copyRows(group, column, rows, changes);
      copy.columns.add(new ColumnChunk(start).setMeta_data(chunk));
      copy.total_byte_size += chunk.total_uncompressed_size;
    }
    return copy.setTotal_compressed_size(position() - copy.file_offset);
  }

  /** Indexes and Bloom filters lie outside a chunk, and are left out. */
  private ColumnMetaData copyStored(ColumnMetaData chunk) throws IOException {
    long start = ParquetFile.startOf(chunk);
    long shift = position() - start;
    byte[] buffer = new byte[(int) Math.min(STEP, chunk.total_compressed_size)];
    for (long done = 0; done < chunk.total_compressed_size; done += buffer.length) {
      int count = (int) Math.min(buffer.length, chunk.total_compressed_size - done);
      file.read(start + done, buffer, count);
      out.write(buffer, 0, count);
    }
    ColumnMetaData copy =
        new ColumnMetaData(
            chunk.type,
            chunk.encodings,
            chunk.path_in_schema,
            chunk.codec,
            chunk.num_values,
            chunk.total_uncompressed_size,
            chunk.total_compressed_size,
            chunk.data_page_offset + shift);
    if (start < chunk.data_page_offset) {
      copy.setDictionary_page_offset(start + shift);
    }
    return copy.setKey_value_metadata(chunk.key_value_metadata)
        .setStatistics(chunk.statistics)
        .setEncoding_stats(chunk.encoding_stats);
  }

  private ColumnMetaData copyRows(
      RowGroup group, Column column, BitSet rows, ChangedValues.@Nullable Changes changes)
      throws IOException {
    ColumnMetaData chunk = group.columns.get(column.index()).meta_data;
    ColumnWriter writer = new ColumnWriter(column, chunk, out, position());
    long footprint = PageReader.footprint(file, group, List.of(column));
    try (PagePool.Lease pages = pool.awaitLease(file.limits, footprint)) {
      ColumnCursor cursor = new ColumnCursor(file, column, pages, null);
      cursor.start(group);
      for (int row = 0; row < group.num_rows; row++) {
        cursor.requireRowStart();
        boolean keeps = rows.get(row);
        do {
          if (keeps) {
            writer.add(
                cursor.repetition(),
                cursor.definition(),
                changes == null ? cursor.value() : changes.at(cursor));
          }
          cursor.advance();
        } while (cursor.repetition() > 0);
      }
      cursor.requireEnd();
    }
    return writer.finish();
  }
}
