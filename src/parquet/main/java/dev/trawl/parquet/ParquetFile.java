package dev.trawl.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.internal.input.Content;
import java.io.IOException;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;

/** An open file with its footer and schema. */
final class ParquetFile {
  static final String MAGIC = "PAR1";
  private static final String ENCRYPTED_MAGIC = "PARE";

  /** The footer's length and the magic. */
  private static final int TAIL = 8;

  final Limits limits;
  final FileMetaData footer = new FileMetaData();
  final Schema schema;
  private final Content.Seekable content;

  /** Where the footer starts. */
  private final long dataEnd;

  ParquetFile(Content.Seekable content, Limits limits) throws IOException {
    this.content = content;
    this.limits = limits;
    long size = content.size();
    byte[] tail = size < MAGIC.length() + TAIL ? new byte[TAIL] : read(size - TAIL, TAIL);
    String magic = new String(tail, Integer.BYTES, MAGIC.length(), ISO_8859_1);
    if (magic.equals(ENCRYPTED_MAGIC)) {
      throw encrypted();
    }
    if (!magic.equals(MAGIC)) {
      throw new IOException("the Parquet file is cut short: it has no footer");
    }
    int length = LittleEndian.intAt(tail, 0);
    dataEnd = size - TAIL - length;
    Damage.check(length > 0 && dataEnd >= MAGIC.length(), "the footer's length is wrong");
    if (length > limits.footer()) {
      throw Limits.exceeded("the footer has", limits.footer());
    }
    Damage.check(ThriftBytes.parse(read(dataEnd, length), footer) > 0, "the footer is malformed");
    if (footer.isSetEncryption_algorithm()) {
      throw encrypted();
    }
    schema = new Schema(footer.schema);
    long rows = 0;
    for (RowGroup group : footer.row_groups) {
      check(group);
      rows += group.num_rows;
    }
    // Some writers leave the total at 0.
    Damage.check(footer.num_rows <= rows, "the row groups lack some rows");
  }

  private static IOException encrypted() {
    return new IOException("the Parquet file is encrypted; decrypt it with the tool that wrote it");
  }

  private void check(RowGroup group) throws IOException {
    Damage.check(
        group.num_rows >= 0 && group.columns.size() == schema.columns.size(),
        "a row group does not fit the schema");
    if (group.num_rows > Integer.MAX_VALUE) {
      throw new IOException("a row group has more than " + Integer.MAX_VALUE + " rows");
    }
    for (ColumnChunk column : group.columns) {
      if (column.isSetFile_path() && !column.file_path.isEmpty()) {
        throw new IOException("this is a summary of other Parquet files, and has no rows itself");
      }
      ColumnMetaData chunk = column.meta_data;
      Damage.check(chunk != null, "a column has no metadata");
      Damage.check(
          chunk.num_values >= group.num_rows && (group.num_rows > 0 || chunk.num_values == 0),
          "a column does not fit its row group");
      long start = startOf(chunk);
      Damage.check(
          group.num_rows == 0
              || (start >= MAGIC.length()
                  && chunk.total_compressed_size > 0
                  && chunk.total_compressed_size <= dataEnd - start),
          "a column lies outside the file");
    }
  }

  /** Where a chunk's first page is. Some writers give 0 for a dictionary that is absent. */
  static long startOf(ColumnMetaData chunk) {
    long dictionary = chunk.dictionary_page_offset;
    return dictionary > 0 && dictionary < chunk.data_page_offset
        ? dictionary
        : chunk.data_page_offset;
  }

  byte[] read(long position, int length) throws IOException {
    byte[] bytes = new byte[length];
    read(position, bytes, length);
    return bytes;
  }

  void read(long position, byte[] into, int length) throws IOException {
    content.storage().read(content.origin() + position, into, 0, length);
  }
}
