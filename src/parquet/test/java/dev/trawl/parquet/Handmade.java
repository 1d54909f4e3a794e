package dev.trawl.parquet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.deltastrings.DeltaByteArrayWriter;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.Binary;

/** A file of one page, whose header and footer a test may change before it takes the bytes. */
final class Handmade {
  final PageHeader header;
  final ColumnMetaData chunk;
  final FileMetaData footer;
  private final byte[] stored;

  private Handmade(
      PageHeader header, byte[] stored, int rows, int entries, CompressionCodec codec) {
    this.header = header;
    this.stored = stored;
    chunk =
        new ColumnMetaData(Type.BYTE_ARRAY, List.of(), List.of("text"), codec, entries, 1, 0, 4);
    RowGroup group = new RowGroup(List.of(new ColumnChunk(4).setMeta_data(chunk)), 0, rows);
    List<SchemaElement> schema = new ArrayList<>();
    schema.add(new SchemaElement("root").setNum_children(1));
    schema.add(
        new SchemaElement("text")
            .setType(Type.BYTE_ARRAY)
            .setRepetition_type(FieldRepetitionType.REPEATED));
    footer = new FileMetaData(1, schema, rows, List.of(group));
  }

  /** The rows ["abc", "abd"], [] and ["ab"], as prefixes in a page of the second version. */
  static Handmade secondVersion(CompressionCodec codec) throws IOException {
    DeltaByteArrayWriter writer = new DeltaByteArrayWriter(64, 64, new HeapByteBufferAllocator());
    for (String value : List.of("abc", "abd", "ab")) {
      writer.writeBytes(Binary.fromString(value));
    }
    ByteArrayOutputStream values = new ByteArrayOutputStream();
    writer.getBytes().writeAllTo(values);
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    stored.write(new byte[] {3, 0b0010, 3, 0b1011});
    stored.write(PageCodec.of(codec).compress(values.toByteArray()));
    PageHeader header = new PageHeader(PageType.DATA_PAGE_V2, 4 + values.size(), stored.size());
    header.data_page_header_v2 = new DataPageHeaderV2(4, 1, 3, Encoding.DELTA_BYTE_ARRAY, 2, 2);
    return new Handmade(header, stored.toByteArray(), 3, 4, codec);
  }

  /** One row, a list of 2^31 - 1 nulls. */
  static Handmade endlessRow() {
    byte[] levels = HexFormat.of().parseHex("0200fcffffff0f01" + "feffffff0f01");
    PageHeader header = new PageHeader(PageType.DATA_PAGE_V2, levels.length, levels.length);
    header.data_page_header_v2 =
        new DataPageHeaderV2(Integer.MAX_VALUE, Integer.MAX_VALUE, 1, Encoding.PLAIN, 6, 8);
    Handmade file =
        new Handmade(header, levels, 1, Integer.MAX_VALUE, CompressionCodec.UNCOMPRESSED);
    file.nestIn(FieldRepetitionType.REPEATED);
    file.footer.schema.get(2).setRepetition_type(FieldRepetitionType.OPTIONAL);
    return file;
  }

  void nestIn(FieldRepetitionType repetition) {
    footer.schema.add(1, new SchemaElement("g").setNum_children(1).setRepetition_type(repetition));
  }

  byte[] bytes() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write("PAR1".getBytes(US_ASCII));
    Util.writePageHeader(header, out);
    out.write(stored);
    int start = out.size();
    chunk.total_compressed_size = start - 4L;
    Util.writeFileMetaData(footer, out);
    out.write(ByteBuffer.allocate(4).putInt(Integer.reverseBytes(out.size() - start)).array());
    out.write("PAR1".getBytes(US_ASCII));
    return out.toByteArray();
  }
}
