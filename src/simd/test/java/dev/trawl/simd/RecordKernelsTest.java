package dev.trawl.simd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.formats.fields.Preamble;
import dev.trawl.formats.fields.RecordFormat;
import dev.trawl.formats.fields.RecordLayout;
import dev.trawl.formats.fields.RecordQuery;
import dev.trawl.formats.fields.RecordScanner;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.kernel.KeyPaths;
import dev.trawl.internal.kernel.RecordArrays;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.testing.RecordTexts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class RecordKernelsTest extends Comparison {
  private static final int TEXTS = 40;

  @Test
  void json() throws IOException {
    for (List<String> fields : List.of(List.<String>of(), List.of("a"), List.of("a.b", "é"))) {
      RecordLayout layout = layout(new RecordQuery(RecordFormat.JSONL, fields), "{}\n");
      compareOn(fields, layout, random -> RecordTexts.jsonLines(random, 1 + random.nextInt(12)));
    }
  }

  @Test
  void longJsonStringsWithManyEscapes() throws IOException {
    RecordLayout layout = layout(new RecordQuery(RecordFormat.JSONL, List.of()), "{}\n");
    List<String> usual =
        List.of(
            "\\\\",
            "\\\\",
            "\\\"",
            "\\n",
            "\\r",
            "\\t",
            "\\f",
            "\\/",
            "n",
            "t/",
            "é",
            "some words");
    List<String> rare = List.of("\\b", "\\u00e9", "\\ud83d\\ude00", "r".repeat(300), "\",\"");
    compareOn(
        "escapes",
        layout,
        random -> {
          StringBuilder line = new StringBuilder("[1,2,3]\n[\"");
          for (int left = random.nextInt(200); left > 0; left--) {
            List<String> parts = random.nextInt(30) == 0 ? rare : usual;
            line.append(parts.get(random.nextInt(parts.size())));
          }
          return line + "\"]\n";
        });
  }

  @Test
  void jsonAtItsLimits() throws IOException {
    RecordLayout layout = layout(new RecordQuery(RecordFormat.JSONL, List.of()), "{}\n");
    for (String line :
        List.of(
            "[".repeat(KeyPaths.DEEPEST) + "1" + "]".repeat(KeyPaths.DEEPEST),
            "[".repeat(KeyPaths.DEEPEST + 1) + "]".repeat(KeyPaths.DEEPEST + 1),
            "[\"\\ud83d\",\"\\ude00\\ud83d\\ud83d\\ude00\\ud83d\\n\\u07ff\\u0800\\uffff\\u007f\"]",
            "[NaN,-Infinity]",
            "\"\\ud83d\\u",
            "\"\\",
            "[1,]",
            "{\"a\"}",
            "[}",
            "fals",
            "-")) {
      // The kernel starts only once the arrays have room, which the first line makes.
      byte[] text = padded("[1,2,3]\n" + line + "\n");
      assertThat(scan(layout, kernels, text, true)).isEqualTo(scan(layout, null, text, true));
    }
  }

  @Test
  void tables() throws IOException {
    for (char delimiter : new char[] {',', '\t', ' '}) {
      for (List<String> fields : List.of(List.<String>of(), List.of("1"), List.of("2", "4"))) {
        RecordQuery query = new RecordQuery(RecordFormat.CSV, fields, fields.size() == 1);
        compareOn(
            fields + " " + delimiter,
            layout(query, "sep=" + delimiter + "\n1\n"),
            random -> RecordTexts.table(random, random.nextInt(12), delimiter));
      }
    }
  }

  @Test
  void logs() throws IOException {
    for (String head : List.of("#fields\ta\tb\n1\t2\n", "#Fields: a,b\n1,2\n")) {
      char delimiter = head.contains(",") ? ',' : '\t';
      compareOn(
          head,
          layout(new RecordQuery(null, List.of("b", "absent")), head),
          random -> RecordTexts.table(random, random.nextInt(12), delimiter) + head);
    }
  }

  /** A kernel that left every record to Java would pass the comparisons. */
  @Test
  void theKernelsReadUsualRecordsThemselves() {
    byte[] json = padded(RecordTexts.jsonLines(new Random(1), 100));
    KeyPaths all = new KeyPaths(KeyPaths.SEARCHED, new int[0], new byte[0], new byte[] {0, 1});
    assertThat(kernels.readJson(all, json, 0, length(json), arrays(json))).isEqualTo(length(json));
    byte[] table = padded(RecordTexts.table(new Random(1), 100, ',').replace("\\\"", "\\a\""));
    byte[] second = {0, 1};
    assertThat(
            kernels.readTable((byte) ',', false, second, 0, table, 0, length(table), arrays(table)))
        .isEqualTo(length(table));
  }

  private void compareOn(Object what, RecordLayout layout, Function<Random, String> texts) {
    compare(
        what,
        data -> {
          Random random = new Random(data.longs(1)[0]);
          for (int i = 0; i < TEXTS; i++) {
            String whole = texts.apply(random);
            byte[] text = padded(i % 4 == 0 ? whole : RecordTexts.damaged(random, whole) + "\n");
            boolean last = random.nextBoolean();
            assertThat(scan(layout, kernels, text, last)).isEqualTo(scan(layout, null, text, last));
          }
        });
  }

  private static List<Object> scan(
      RecordLayout layout, VectorKernels kernels, byte[] text, boolean last) {
    RecordScanner scanner = layout.scanner();
    RecordTable table = new RecordTable();
    List<Object> result = new ArrayList<>();
    result.add(scanner.scan(kernels, text, 0, length(text), last, table));
    result.addAll(Arrays.asList(scanner.fault(), scanner.lines(), scanner.seenFields()));
    result.add(new String(table.bytes(), 0, table.size(), ISO_8859_1));
    for (int i = 0; i < table.count(); i++) {
      result.add(List.of(table.start(i), table.end(i), table.line(i), table.firstValue(i + 1)));
    }
    for (int value = 0; value < table.firstValue(table.count()); value++) {
      result.add(table.valueEnd(value));
    }
    return result;
  }

  private static RecordLayout layout(RecordQuery query, String head) throws IOException {
    byte[] text = padded(head);
    return Preamble.detect(query, text, 0, length(text), true).layout();
  }

  private static RecordArrays arrays(byte[] text) {
    int room = text.length;
    return new RecordArrays(new byte[room], new int[room], new int[room], new byte[2], new int[3]);
  }

  /** The padding is made of bytes that would mean something to a scanner that read them. */
  private static byte[] padded(String text) {
    return (text + "\"\n,\\".repeat(FilterScanner.PADDING / 4)).getBytes(UTF_8);
  }

  private static int length(byte[] padded) {
    return padded.length - FilterScanner.PADDING;
  }
}
