package dev.trawl.parquet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.internal.base.Sizes;
import dev.trawl.parquet.Schema.Column;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.commons.io.output.CountingOutputStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;

/**
 * Writes some rows of a file with its schema, metadata and codecs. A row group that is kept whole
 * is copied as it is stored. The others lose their statistics, which may quote a dropped row.
 */
final class RowCopier {
  private static final int STEP = 256 * Sizes.KIB;

  private final ParquetFile file;
  private final PagePool pool;
  private final CountingOutputStream out;

  /** The stream has had the magic. */
  RowCopier(ParquetFile file, PagePool pool, OutputStream out) {
    this.file = file;
    this.pool = pool;
    this.out = new CountingOutputStream(new BufferedOutputStream(out, STEP));
  }

  /** {@code kept} has the rows of each group, up to the last that has any. */
  void copy(List<BitSet> kept) throws IOException {
    FileMetaData footer = file.footer;
    List<RowGroup> groups = new ArrayList<>();
    footer.num_rows = 0;
    for (int i = 0; i < kept.size(); i++) {
      if (!kept.get(i).isEmpty()) {
        groups.add(copy(footer.row_groups.get(i), kept.get(i)));
        footer.num_rows += kept.get(i).cardinality();
      }
    }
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

  private RowGroup copy(RowGroup group, BitSet rows) throws IOException {
    RowGroup copy = new RowGroup(new ArrayList<>(), 0, rows.cardinality());
    copy.setSorting_columns(group.sorting_columns).setFile_offset(position());
    for (Column column : file.schema.columns) {
      long start = position();
      ColumnMetaData chunk =
          copy.num_rows == group.num_rows
              ? copyStored(group.columns.get(column.index()).meta_data)
              : copyRows(group, column, rows);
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

  private ColumnMetaData copyRows(RowGroup group, Column column, BitSet rows) throws IOException {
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
            writer.add(cursor.repetition(), cursor.definition(), cursor.value());
          }
          cursor.advance();
        } while (cursor.repetition() > 0);
      }
      cursor.requireEnd();
    }
    return writer.finish();
  }
}
