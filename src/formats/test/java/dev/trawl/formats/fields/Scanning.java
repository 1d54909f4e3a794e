package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.RecordTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the detector and a scanner make of one input. It runs no search, which would take most of a
 * fuzzer's time. The strings stand for bytes.
 *
 * @param values those of each record, joined
 * @param fault why reading stopped, or null
 */
record Scanning(List<String> records, List<String> values, String fault) {
  /** The result for the whole input, after checking that it is the same if it comes in steps. */
  static Scanning inAnySteps(byte[] input, RecordQuery query, int step) {
    Scanning whole = of(input, query, input.length);
    assertThat(of(input, query, step))
        .as(() -> step + " bytes at a time of " + new String(input, ISO_8859_1))
        .isEqualTo(whole);
    return whole;
  }

  static Scanning of(byte[] input, RecordQuery query, int step) {
    List<String> records = new ArrayList<>();
    List<String> values = new ArrayList<>();
    RecordLayout layout = null;
    int at = 0;
    int end = 0;
    do {
      end = Math.min(input.length, end + step);
      boolean last = end == input.length;
      byte[] text = new byte[end + 1 + Bytes.PADDING];
      System.arraycopy(input, 0, text, 0, end);
      text[end] = '\n';
      if (layout == null) {
        Preamble preamble;
        try {
          preamble = Preamble.detect(query, text, 0, end, last);
        } catch (IOException e) {
          // The advice in the message, such as that for a tar, depends on how much has been read.
          return new Scanning(records, values, "no layout fits");
        }
        if (preamble == null) {
          assertThat(last).isFalse();
          continue;
        }
        layout = preamble.layout();
        at = Math.min(preamble.end(), end);
      }
      RecordScanner scanner = layout.scanner();
      scanner.place(0, Sizes.MIB);
      if (query.skipsMalformed()) {
        scanner.skipMalformed();
      }
      RecordTable table = new RecordTable();
      at = scanner.scan(null, text, at, end, last, table);
      for (int record = 0; record < table.count(); record++) {
        records.add(string(text, table.start(record), table.end(record)));
        values.add(string(table.bytes(), table.position(record), table.position(record + 1)));
      }
      layout = scanner.layoutAfter(layout);
      if (scanner.fault() != null || layout == null) {
        return new Scanning(records, values, scanner.fault());
      }
    } while (end < input.length);
    assertThat(at).isEqualTo(end);
    return new Scanning(records, values, null);
  }

  private static String string(byte[] bytes, int from, int to) {
    return new String(Arrays.copyOfRange(bytes, from, to), ISO_8859_1);
  }
}
