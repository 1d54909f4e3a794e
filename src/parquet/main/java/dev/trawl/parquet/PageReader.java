package dev.trawl.parquet;

import dev.trawl.internal.base.Sizes;
import dev.trawl.parquet.Schema.Column;
import java.io.IOException;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;

/** Reads the pages of one column in one row group. */
final class PageReader {
  /** Most headers have less. One with statistics holds two of the values. */
  private static final int USUAL_HEADER = 256;

  private static final int LARGEST_HEADER = 16 * Sizes.MIB;

  /** How much of a larger page a sample has. */
  private static final int SAMPLED = 80 * Sizes.KIB;

  private final ParquetFile file;
  private final ColumnMetaData chunk;
  private final long end;
  private long position;

  PageReader(ParquetFile file, ColumnMetaData chunk) {
    this.file = file;
    this.chunk = chunk;
    this.position = ParquetFile.startOf(chunk);
    this.end = position + chunk.total_compressed_size;
  }

  /** About how much memory it takes to read these columns of a group, by their first pages. */
  static long footprint(ParquetFile file, RowGroup group, List<Column> columns) throws IOException {
    long pages = 0;
    long largestStored = 0;
    for (Column column : columns) {
      ColumnMetaData chunk = group.columns.get(column.index()).meta_data;
      if (chunk.num_values == 0 || chunk.total_uncompressed_size < SAMPLED) {
        pages += Math.max(0, chunk.total_uncompressed_size);
        continue;
      }
      PageReader reader = new PageReader(file, chunk);
      PageHeader header;
      do {
        header = reader.nextHeader();
        reader.position += header.compressed_page_size;
        pages += header.uncompressed_page_size;
        largestStored = Math.max(largestStored, header.compressed_page_size);
      } while (header.type == PageType.DICTIONARY_PAGE);
    }
    return pages + largestStored;
  }

  /** The next page, which the caller must release. */
  PageBytes next(PagePool.Lease lease) throws IOException {
    PageHeader header = nextHeader();
    int storedSize = header.compressed_page_size;
    int size = header.uncompressed_page_size;
    DataPageHeaderV2 second =
        header.type == PageType.DATA_PAGE_V2 ? header.data_page_header_v2 : null;
    // In the second version, the levels are never compressed.
    long levels =
        second == null
            ? 0
            : Integer.toUnsignedLong(second.repetition_levels_byte_length)
                + Integer.toUnsignedLong(second.definition_levels_byte_length);
    Damage.check(levels <= Math.min(size, storedSize), "a page's levels are longer than it");
    boolean plain = levels == size || (second != null && !second.is_compressed);
    PageCodec codec = plain ? PageCodec.NONE : PageCodec.of(chunk.codec);
    boolean cut = lease.isForSample && size > SAMPLED && header.type != PageType.DICTIONARY_PAGE;
    int read = cut ? Math.min(storedSize, 4 * SAMPLED) : storedSize;
    PageBytes page = new PageBytes(header, cut ? SAMPLED : size, lease);
    byte[] stored = lease.take(read);
    file.read(position, stored, read);
    position += storedSize;
    Damage.check(
        cut || !header.isSetCrc() || header.crc == checksum(stored, read), "wrong checksum");
    int start = (int) Math.min(levels, page.end);
    System.arraycopy(stored, 0, page.bytes, 0, start);
    if (cut) {
      codec.decompressStart(stored, start, read, page.bytes, page.end);
    } else if (start < size) {
      codec.decompress(stored, start, read, page.bytes, size);
    }
    lease.giveBack(stored, read);
    return page;
  }

  static int checksum(byte[] stored, int length) {
    CRC32 crc = new CRC32();
    crc.update(stored, 0, length);
    return (int) crc.getValue();
  }

  private PageHeader nextHeader() throws IOException {
    Damage.check(position < end, "a column lacks some of its values");
    long most = Math.min(end - position, Math.min(LARGEST_HEADER, file.limits.footer()));
    for (long tried = USUAL_HEADER; ; tried *= 16) {
      PageHeader header = new PageHeader();
      int length = ThriftBytes.parse(file.read(position, (int) Math.min(tried, most)), header);
      if (length > 0) {
        position += length;
        Damage.check(
            header.uncompressed_page_size >= 0
                && header.compressed_page_size >= 0
                && header.compressed_page_size <= end - position,
            "a page's size is wrong");
        return header;
      }
      Damage.check(tried < most, "a page's header is malformed");
    }
  }
}
