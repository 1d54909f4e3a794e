package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.text.Utf8;
import dev.trawl.testing.RecordTexts;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs on its seeds alone, unless {@code JAZZER_FUZZ=1} is set and one method is chosen. */
class ScannersFuzzTest {
  /**
   * Jackson takes signs before NaN and Infinity and the form INF, refuses a byte-order mark, and
   * reads only the low byte of a character beyond ASCII among the digits of an escape.
   */
  static final Pattern JSON_DIFFERS =
      Pattern.compile("[-+]N|\\+I|INF|\ufeff|\\\\u\\p{XDigit}{0,3}\\P{ASCII}");

  /** Commons CSV differs on a lone CR, a space before a quote, and other white space after one. */
  private static final Pattern CSV_DIFFERS =
      Pattern.compile("\r(?!\n)|(?:^|[,\n]) +\"|\" *[\\p{javaWhitespace}&&[^ \r\n]]");

  static List<byte[]> jsonSeeds() {
    return seeds(random -> RecordTexts.jsonLines(random, 3));
  }

  static List<byte[]> tableSeeds() {
    return seeds(random -> RecordTexts.table(random, 4, ','));
  }

  /** Without Jazzer, whose agent takes seconds to start and slows the tests that follow. */
  @Test
  void theSeedsPass() throws IOException {
    for (byte[] seed : jsonSeeds()) {
      jsonIsReadAsJacksonReadsIt(seed);
    }
    for (byte[] seed : tableSeeds()) {
      aTableIsReadAsCommonsCsvReadsIt(seed);
    }
  }

  @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
  @MethodSource("jsonSeeds")
  @FuzzTest(maxDuration = "5m")
  void jsonIsReadAsJacksonReadsIt(byte[] bytes) throws IOException {
    if (bytes == null) {
      return;
    }
    readsOrRefuses(bytes, RecordFormat.JSONL, "a.b");
    String text = new String(bytes, UTF_8) + "\n";
    if (!JSON_DIFFERS.matcher(text).find()) {
      for (List<String> fields : List.of(List.<String>of(), List.of("a.b", "é"))) {
        compare("{}\n" + text, RecordFormat.JSONL, fields, Reference.ofJson("{}\n" + text, fields));
      }
    }
  }

  @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
  @MethodSource("tableSeeds")
  @FuzzTest(maxDuration = "5m")
  void aTableIsReadAsCommonsCsvReadsIt(byte[] bytes) throws IOException {
    if (bytes == null) {
      return;
    }
    readsOrRefuses(bytes, null, "b");
    readsOrRefuses(bytes, null, "2");
    String rows = "0,0,0\n" + new String(bytes, UTF_8) + "\n";
    if (!CSV_DIFFERS.matcher(rows).find()) {
      Reference expected = Reference.ofTable(rows, ',', List.of(0, 2));
      compare("sep=,\n" + rows, RecordFormat.CSV, List.of("1", "3"), expected);
    }
  }

  /** Any bytes, with detection. The only way to fail is a line that names the input. */
  private static void readsOrRefuses(byte[] bytes, RecordFormat format, String field) {
    ValueReader reader =
        new ValueReader(
            new ByteArrayInputStream(bytes),
            "in",
            new RecordQuery(format, List.of(field), bytes.length % 2 == 0));
    try {
      for (long line = 0; reader.next(); line = reader.line()) {
        assertThat(reader.line()).isGreaterThan(line);
      }
    } catch (TrawlException e) {
      assertThat(e.getMessage()).startsWith("in: ").doesNotContain("\n");
    }
  }

  private static void compare(
      String text, RecordFormat format, List<String> fields, Reference expected)
      throws IOException {
    int length = text.getBytes(UTF_8).length;
    byte[] bytes = Arrays.copyOf(text.getBytes(UTF_8), length + Bytes.PADDING);
    Preamble preamble =
        Preamble.detect(
            new RecordQuery(format, fields).escapedBy(Escape.QUOTE), bytes, 0, length, true);
    RecordScanner scanner = preamble.layout().scanner();
    RecordTable table = new RecordTable();
    int end = scanner.scan(bytes, preamble.end(), length, true, table);
    assertThat(scanner.fault() != null).as(text).isEqualTo(expected.malformed());
    assertThat(end < length).as(text).isEqualTo(expected.malformed());
    assertThat(table.count()).as(text).isEqualTo(expected.records().size());
    for (int record = 0; record < table.count(); record++) {
      Reference.Entry entry = expected.records().get(record);
      StringBuilder values = new StringBuilder();
      entry.values().forEach(value -> values.append(value).append('\0'));
      byte[] actual =
          Arrays.copyOfRange(table.bytes(), table.position(record), table.position(record + 1));
      assertThat(new String(actual, ISO_8859_1))
          .as(text)
          .isEqualTo(new String(Utf8.encode(values), ISO_8859_1));
      assertThat(table.line(record) + 1L).as(text).isEqualTo(entry.line());
    }
  }

  private static List<byte[]> seeds(Function<Random, String> texts) {
    Random random = new Random(15);
    List<byte[]> seeds = new ArrayList<>();
    for (int i = 0; i < Integer.getInteger("trawl.tries", 400); i++) {
      String text = texts.apply(random);
      seeds.add((i % 4 == 0 ? text : RecordTexts.damaged(random, text)).getBytes(UTF_8));
    }
    return seeds;
  }
}
