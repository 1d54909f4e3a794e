package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.input.RecordTable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The field of each of one record's values, and where it is written, with any quotes. */
final class ValuePlaces {
  final RecordTable values = new RecordTable();

  /** Keys that are joined by dots, or the numbers of columns. */
  final List<String> fields = new ArrayList<>();

  private final IntList starts = new IntList();
  private final IntList ends = new IntList();
  private final byte[] text;
  private final int start;
  private final int end;

  /** Writes a value in the place of the one that is written in {@code [from, to)}. */
  interface Writer {
    void write(byte[] value, int from, int to) throws IOException;
  }

  /** Scans the record in {@code text[start, end)} again. */
  ValuePlaces(RecordLayout layout, byte[] text, int start, int end) {
    this.text = text;
    this.start = start;
    this.end = end;
    RecordScanner scanner = layout.recordScanner();
    scanner.places = this;
    scanner.scan(null, text, start, end, true, values);
  }

  void add(String field, int from, int to) {
    fields.add(field);
    starts.add(from);
    ends.add(to);
  }

  int start(int value) {
    return starts.get(value);
  }

  int end(int value) {
    return ends.get(value);
  }

  /** A copy of the first value, or null if there is none. */
  byte @Nullable [] first() {
    return values.valueCount() == 0 ? null : Arrays.copyOf(values.bytes(), values.valueEnd(0));
  }

  /** Whether a value's stored form holds this ASCII text. */
  boolean isWrittenWith(int value, String part) {
    return new String(text, starts.get(value), ends.get(value) - starts.get(value), ISO_8859_1)
        .contains(part);
  }

  /** Copies the record, and has the writer give each value that is not null. */
  void rewrite(List<byte @Nullable []> changed, OutputStream out, Writer writer)
      throws IOException {
    int copied = start;
    for (int i = 0; i < changed.size(); i++) {
      byte[] value = changed.get(i);
      if (value != null) {
        out.write(text, copied, starts.get(i) - copied);
        copied = ends.get(i);
        writer.write(value, starts.get(i), copied);
      }
    }
    out.write(text, copied, end - copied);
  }
}
