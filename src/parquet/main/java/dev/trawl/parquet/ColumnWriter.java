package dev.trawl.parquet;

import dev.trawl.internal.base.Sizes;
import dev.trawl.parquet.Schema.Column;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** Writes one column of a row group, with a dictionary for as long as the library finds it pays. */
final class ColumnWriter {
  private static final ParquetProperties PROPERTIES = ParquetProperties.builder().build();
  private static final int PAGE_BYTES = Sizes.MIB;
  private static final int PAGE_ENTRIES = 20_000;

  private final Column column;
  private final PageCodec codec;
  private final OutputStream out;
  private final ColumnMetaData chunk;
  private final Set<Encoding> encodings = EnumSet.noneOf(Encoding.class);
  private final PrimitiveTypeName type;
  private final ValuesWriter repetitions;
  private final ValuesWriter definitions;
  private final ValuesWriter values;

  /** The pages that wait for their dictionary, which must come first; null once it is written. */
  private @Nullable ByteArrayOutputStream waiting = new ByteArrayOutputStream();

  private int entries;
  private long valueBytes;

  /** Writes a chunk like {@code original} to a stream that is at {@code position} in its file. */
  ColumnWriter(Column column, ColumnMetaData original, OutputStream out, long position)
      throws IOException {
    this.column = column;
    this.codec = PageCodec.of(original.codec);
    this.out = out;
    this.chunk =
        new ColumnMetaData(
            original.type, List.of(), original.path_in_schema, original.codec, 0, 0, 0, position);
    chunk.setKey_value_metadata(original.key_value_metadata);
    // Floating-point values are written as their bits, which are stored alike and keep every NaN.
    this.type =
        switch (column.element().type) {
          case BOOLEAN -> PrimitiveTypeName.BOOLEAN;
          case INT32, FLOAT -> PrimitiveTypeName.INT32;
          case INT64, DOUBLE -> PrimitiveTypeName.INT64;
          case INT96, FIXED_LEN_BYTE_ARRAY -> PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY;
          case BYTE_ARRAY -> PrimitiveTypeName.BINARY;
        };
    PrimitiveType primitive =
        new PrimitiveType(
            PrimitiveType.Repetition.REQUIRED, type, Math.max(0, column.width()), column.name());
    ColumnDescriptor descriptor =
        new ColumnDescriptor(
            new String[] {column.name()}, primitive, column.repetition(), column.definition());
    this.repetitions = PROPERTIES.newRepetitionLevelWriter(descriptor);
    this.definitions = PROPERTIES.newDefinitionLevelWriter(descriptor);
    this.values = PROPERTIES.newValuesWriter(descriptor);
  }

  /** Adds an entry. The value counts only at the column's highest definition level. */
  void add(int repetition, int definition, Value value) throws IOException {
    if (repetition == 0 && (entries >= PAGE_ENTRIES || valueBytes >= PAGE_BYTES)) {
      endPage();
    }
    entries++;
    repetitions.writeInteger(repetition);
    definitions.writeInteger(definition);
    if (definition < column.definition()) {
      return;
    }
    valueBytes += value.length();
    switch (type) {
      case BOOLEAN -> values.writeBoolean(value.bytes[value.from] != 0);
      case INT32 -> values.writeInteger(LittleEndian.intAt(value.bytes, value.from));
      case INT64 -> values.writeLong(LittleEndian.longAt(value.bytes, value.from));
      default ->
          values.writeBytes(Binary.fromReusedByteArray(value.bytes, value.from, value.length()));
    }
  }

  ColumnMetaData finish() throws IOException {
    endPage();
    endDictionary();
    return chunk.setEncodings(new ArrayList<>(encodings));
  }

  private void endPage() throws IOException {
    // The library chooses the encoding when it is asked for the bytes.
    BytesInput page =
        BytesInput.concat(repetitions.getBytes(), definitions.getBytes(), values.getBytes());
    if (!values.getEncoding().usesDictionary()) {
      endDictionary();
    }
    PageHeader header = new PageHeader(PageType.DATA_PAGE, 0, 0);
    header.data_page_header =
        new DataPageHeader(entries, noted(values.getEncoding().name()), noted("RLE"), Encoding.RLE);
    write(header, page, waiting != null ? waiting : out);
    chunk.num_values += entries;
    entries = 0;
    valueBytes = 0;
    repetitions.reset();
    definitions.reset();
    values.reset();
  }

  private void endDictionary() throws IOException {
    if (waiting == null) {
      return;
    }
    org.apache.parquet.column.page.DictionaryPage dictionary = values.toDictPageAndClose();
    if (dictionary != null) {
      PageHeader header = new PageHeader(PageType.DICTIONARY_PAGE, 0, 0);
      header.dictionary_page_header =
          new DictionaryPageHeader(
              dictionary.getDictionarySize(), noted(dictionary.getEncoding().name()));
      chunk.setDictionary_page_offset(chunk.data_page_offset);
      chunk.data_page_offset += write(header, dictionary.getBytes(), out);
    }
    waiting.writeTo(out);
    waiting = null;
  }

  private Encoding noted(String name) {
    Encoding encoding = Encoding.valueOf(name);
    encodings.add(encoding);
    return encoding;
  }

  /** Writes a page below its header, and returns how many bytes both have. */
  private int write(PageHeader header, BytesInput page, OutputStream into) throws IOException {
    ByteArrayOutputStream plain = new ByteArrayOutputStream((int) page.size());
    page.writeAllTo(plain);
    byte[] stored = codec.compress(plain.toByteArray());
    header
        .setUncompressed_page_size(plain.size())
        .setCompressed_page_size(stored.length)
        .setCrc(PageReader.checksum(stored, stored.length));
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    Util.writePageHeader(header, head);
    head.writeTo(into);
    into.write(stored);
    chunk.total_uncompressed_size += head.size() + plain.size();
    chunk.total_compressed_size += head.size() + stored.length;
    return head.size() + stored.length;
  }
}
