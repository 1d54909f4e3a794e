package dev.trawl.parquet;

import dev.trawl.parquet.Schema.Column;
import java.io.IOException;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/** The values to which a column's later pages refer by index. Each is decoded once. */
final class DictionaryPage {
  /** The text of a number or a date is kept only in a dictionary up to this size. */
  private static final int MOST_TEXTS = 1 << 16;

  private final PageBytes page;

  /** Where each value ends. A length may lie between two. */
  private final int[] ends;

  private final int gap;
  private final byte[] @Nullable [] texts;

  DictionaryPage(PageBytes page, Column column) throws IOException {
    DictionaryPageHeader header = page.header.dictionary_page_header;
    Damage.check(
        header != null && header.num_values >= 0 && header.num_values <= page.end,
        "a dictionary's header is malformed");
    if (column.element().type == Type.BOOLEAN
        || (header.encoding != Encoding.PLAIN && header.encoding != Encoding.PLAIN_DICTIONARY)) {
      throw ValueDecoder.unknown(header.encoding, "a dictionary of " + column.element().type);
    }
    this.page = page;
    this.gap = column.width() < 0 ? Integer.BYTES : 0;
    page.charge((long) Integer.BYTES * header.num_values);
    this.ends = new int[header.num_values];
    this.texts = new byte[gap == 0 && ends.length <= MOST_TEXTS ? ends.length : 0][];
    ValueDecoder values = ValueDecoder.of(Encoding.PLAIN, column, page, ends.length);
    Value value = new Value();
    for (int i = 0; i < ends.length; i++) {
      values.next(value);
      ends[i] = value.to;
    }
  }

  void get(int index, Value into) throws Damage {
    Damage.check(index >= 0 && index < ends.length, "an index lies outside its dictionary");
    into.set(page.bytes, (index == 0 ? 0 : ends[index - 1]) + gap, ends[index]);
  }

  /** The text of the value that {@link #get} gave for this index. */
  byte[] textOf(int index, Value value, ValueText form) throws IOException {
    if (index >= texts.length) {
      return form.of(value);
    }
    byte[] text = texts[index];
    if (text == null) {
      text = form.of(value);
      texts[index] = text;
    }
    return text;
  }

  void release() {
    page.release();
  }
}
