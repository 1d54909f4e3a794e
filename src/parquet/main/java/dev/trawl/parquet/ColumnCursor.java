package dev.trawl.parquet;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.input.Sieve;
import dev.trawl.parquet.Schema.Column;
import java.io.IOException;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.jspecify.annotations.Nullable;

/** Steps through one column of a row group. An entry has two levels, and perhaps a value. */
final class ColumnCursor {
  /** Both levels after the last entry. */
  static final int END = -1;

  private final ParquetFile file;
  private final Column column;
  private final PagePool.Lease lease;
  private final ValueText form;
  private final @Nullable Sieve sieve;
  private final Value value = new Value();
  private final Value text = new Value();

  private @Nullable PageReader pages;
  private @Nullable DictionaryPage dictionary;
  private @Nullable PageBytes page;
  private long leftInChunk;
  private int leftInPage;
  private long entry;

  // Null if the column has no such levels.
  private @Nullable HybridDecoder repetitions;
  private @Nullable HybridDecoder definitions;

  // The page has one of these once a value is needed. A page of nulls may have no bytes for them.
  private @Nullable ValueDecoder values;
  private @Nullable HybridDecoder indexes;

  private int repetition = END;
  private int definition = END;
  private int index;

  ColumnCursor(ParquetFile file, Column column, PagePool.Lease lease, @Nullable Sieve sieve) {
    this.file = file;
    this.column = column;
    this.lease = lease;
    this.form = new ValueText(column);
    this.sieve = form.isStoredBytes() ? sieve : null;
  }

  /** Moves to the first entry in a group. */
  void start(RowGroup group) throws IOException {
    entry = -1;
    ColumnMetaData chunk = group.columns.get(column.index()).meta_data;
    Damage.check(chunk.type == column.element().type, "a column's type differs from the schema's");
    if (dictionary != null) {
      dictionary.release();
      dictionary = null;
    }
    pages = new PageReader(file, chunk);
    leftInChunk = chunk.num_values;
    definition = 0;
    advance();
  }

  /** The number of the entry in its chunk, from 0. */
  long entry() {
    return entry;
  }

  int repetition() {
    return repetition;
  }

  int definition() {
    return definition;
  }

  /** The entry's value as it is stored, until the next entry. */
  Value value() {
    return value;
  }

  /** That value as it is searched. */
  Value text() throws IOException {
    if (form.isStoredBytes()) {
      return value;
    }
    byte[] bytes =
        indexes == null ? form.of(value) : requireNonNull(dictionary).textOf(index, value, form);
    text.set(bytes, 0, bytes.length);
    return text;
  }

  /** Whether that text is a string in JSON. */
  boolean isQuoted() {
    return form.isQuoted(text);
  }

  /** False if the value is known to have no match. It is asked once for an entry. */
  boolean needsSearch() {
    return indexes == null || requireNonNull(dictionary).needsSearch(index);
  }

  void requireRowStart() throws Damage {
    Damage.check(repetition == 0, "the columns disagree about their rows");
  }

  void requireEnd() throws Damage {
    Damage.check(definition == END, "a column has more rows than its group");
  }

  void advance() throws IOException {
    entry++;
    if (leftInPage == 0 && !nextPage()) {
      Damage.check(definition != END, "a column has fewer rows than its group");
      repetition = END;
      definition = END;
      return;
    }
    leftInPage--;
    repetition = repetitions == null ? 0 : repetitions.next();
    definition = definitions == null ? 0 : definitions.next();
    Damage.check(
        repetition <= column.repetition() && definition <= column.definition(),
        "a level is too high");
    if (definition < column.definition()) {
      return;
    }
    if (values == null && indexes == null) {
      startValues(requireNonNull(page));
    }
    if (values != null) {
      values.next(value);
    } else {
      index = requireNonNull(indexes).next();
      requireNonNull(dictionary).get(index, value);
    }
  }

  /** Moves to the next page that has entries, if there is one. */
  private boolean nextPage() throws IOException {
    values = null;
    indexes = null;
    while (leftInPage == 0) {
      if (page != null) {
        page.release();
        page = null;
      }
      if (leftInChunk == 0) {
        return false;
      }
      PageBytes next = requireNonNull(pages).next(lease);
      if (next.header.type == PageType.DICTIONARY_PAGE) {
        Damage.check(dictionary == null, "a column has two dictionaries");
        dictionary = new DictionaryPage(next, column);
        if (sieve != null) {
          dictionary.siftIfItPays(sieve, leftInChunk);
        }
      } else {
        page = next;
        startLevels(next);
      }
    }
    return true;
  }

  private void startLevels(PageBytes data) throws IOException {
    DataPageHeader first = data.header.data_page_header;
    DataPageHeaderV2 second = data.header.data_page_header_v2;
    if (data.header.type == PageType.DATA_PAGE_V2 && second != null) {
      leftInPage = second.num_values;
      repetitions = levels(data, second.repetition_levels_byte_length, column.repetition());
      definitions = levels(data, second.definition_levels_byte_length, column.definition());
    } else if (data.header.type == PageType.DATA_PAGE && first != null) {
      leftInPage = first.num_values;
      repetitions = levels(data, first.repetition_level_encoding, column.repetition());
      definitions = levels(data, first.definition_level_encoding, column.definition());
    } else {
      Damage.check(data.header.type == PageType.INDEX_PAGE, "a page's header is malformed");
    }
    Damage.check(leftInPage >= 0 && leftInPage <= leftInChunk, "a page has too many values");
    leftInChunk -= leftInPage;
  }

  private static @Nullable HybridDecoder levels(PageBytes data, Encoding encoding, int highest)
      throws IOException {
    if (highest > 0 && encoding != Encoding.RLE) {
      throw ValueDecoder.unknown(encoding, "levels");
    }
    return highest == 0 ? null : levels(data, data.takeInt(), highest);
  }

  private static @Nullable HybridDecoder levels(PageBytes data, int length, int highest)
      throws Damage {
    int start = data.take(length);
    int width = Integer.SIZE - Integer.numberOfLeadingZeros(highest);
    return highest == 0 ? null : new HybridDecoder(data.bytes, start, start + length, width);
  }

  private void startValues(PageBytes data) throws IOException {
    Encoding encoding =
        data.header.type == PageType.DATA_PAGE
            ? data.header.data_page_header.encoding
            : data.header.data_page_header_v2.encoding;
    if (encoding != Encoding.RLE_DICTIONARY && encoding != Encoding.PLAIN_DICTIONARY) {
      values = ValueDecoder.of(encoding, column, data, leftInPage + 1);
      return;
    }
    Damage.check(dictionary != null, "a column lacks its dictionary");
    int width = data.bytes[data.take(1)];
    indexes = new HybridDecoder(data.bytes, data.position(), data.end, width);
  }
}
