package dev.trawl.parquet;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Sieve;
import dev.trawl.parquet.Schema.Column;
import java.io.IOException;
import java.util.BitSet;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * The values to which a column's later pages refer by index. Each is decoded once, and if they
 * repeat often, searched once.
 */
final class DictionaryPage {
  /** The text of a number or a date is kept only in a dictionary up to this size. */
  private static final int MOST_TEXTS = 1 << 16;

  /** Sifting pays if each value is used this often, and enough are used to repay its set-up. */
  private static final int LEAST_USES = 4;

  private static final int LEAST_ENTRIES = 1024;
  private static final int SIFTED_AT_ONCE = 256 * Sizes.KIB;

  private final PageBytes page;

  /** Where each value ends. A length may lie between two. */
  private final int[] ends;

  private final int gap;
  private final byte[] @Nullable [] texts;

  /** The values that cannot match. */
  private final BitSet sifted = new BitSet();

  /** Those of them that have been searched all the same, for the warnings about their text. */
  private final BitSet checked = new BitSet();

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

  /** Finds the values that cannot match, given how many entries the column has. */
  void siftIfItPays(Sieve sieve, long entries) throws Damage {
    if (entries < Math.max(LEAST_ENTRIES, (long) LEAST_USES * ends.length)) {
      return;
    }
    RecordTable table = new RecordTable();
    Value value = new Value();
    for (int first = 0; first < ends.length; first += table.count()) {
      table.truncate(0);
      while (first + table.count() < ends.length && table.size() < SIFTED_AT_ONCE) {
        get(first + table.count(), value);
        table.addValue(value.bytes, value.from, value.to);
        table.endRecord(0, 0, 0);
      }
      BitSet mayMatch = sieve.mayMatch(table);
      for (int i = 0; i < table.count(); i++) {
        sifted.set(first + i, !mayMatch.get(i));
      }
    }
  }

  /** Whether this use of a value must be searched. */
  boolean needsSearch(int index) {
    if (checked.get(index)) {
      return false;
    }
    if (sifted.get(index)) {
      checked.set(index);
    }
    return true;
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
