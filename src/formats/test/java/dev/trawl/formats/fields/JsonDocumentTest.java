package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.trawl.testing.RecordTexts;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.provider.MethodSource;

/** The fuzz target runs on its seeds alone, unless {@code JAZZER_FUZZ=1} is set. */
class JsonDocumentTest {
  private static final int TRIES = Integer.getInteger("trawl.tries", 60);
  private static final RecordQuery JSON = new RecordQuery(RecordFormat.JSON, List.of());

  /** What stands before, between and after the records, and their key. */
  private record Shape(String opening, String separator, String closing, String key) {}

  private static final List<Shape> SHAPES =
      List.of(
          new Shape("[", ",", "]", null),
          new Shape("[\r\n ", " ,\r\n ", "\r\n]\r\n", null),
          new Shape("", "", "", null),
          new Shape("", "\n", "\n", null),
          new Shape(
              "{\"n\":[{\"x\":1},{\"x\":\"ab\"}],\"d\":{\"r\":[", ",", "],\"z\":12}}\n", "d.r"));

  @Test
  void aCopyHoldsTheRecordsWithoutAMatchInTheSameShape() {
    for (int seed = 0; seed < TRIES; seed++) {
      Random random = new Random(seed * 7919L);
      Shape shape = SHAPES.get(seed % SHAPES.size());
      List<String> records = records(random);
      List<String> kept =
          records.stream()
              .filter(
                  record ->
                      Reference.ofDocument(record, List.of()).records().get(0).values().stream()
                          .noneMatch(value -> value.contains("ab")))
              .toList();
      Filtering result =
          Filtering.inAnyBatches(
              text(shape, records).getBytes(UTF_8),
              JSON.under(shape.key()),
              "ab",
              1 + random.nextInt(seed % 2 == 0 ? 9 : 300));
      String copy = new String(result.copy().getBytes(ISO_8859_1), UTF_8);
      assertThat(result.messages()).as("seed " + seed).isEmpty();
      assertThat(result.records()).as("seed " + seed).hasSize(kept.size());
      assertThat(copy.replaceAll("\\s", ""))
          .as("seed " + seed)
          .isEqualTo(text(shape, kept).replaceAll("\\s", ""));
      assertThat(Reference.ofDocument(copy, List.of()).malformed()).as(copy).isFalse();
    }
  }

  @Test
  void aCopyOfAllRecordsIsTheInput() {
    for (Shape shape : SHAPES) {
      byte[] input = text(shape, records(new Random(3))).getBytes(UTF_8);
      assertThat(Filtering.inAnyBatches(input, JSON.under(shape.key()), "absent", 50).copy())
          .isEqualTo(new String(input, ISO_8859_1));
    }
  }

  @Test
  void everyCutIsAnError() {
    String whole = "{\"Records\": [{\"a\":\"\\u00e9\"},\n{\"a\":-1.5e3}, true], \"n\": 12}";
    for (int length = 1; length < whole.length(); length++) {
      byte[] cut = whole.substring(0, length).getBytes(UTF_8);
      assertThat(Filtering.inAnyBatches(cut, JSON.under("Records"), "x", 5).messages())
          .singleElement()
          .asString()
          .startsWith("in: line ")
          .contains("malformed JSON");
    }
  }

  @Test
  void theSeedsPass() {
    seeds().forEach(this::aDocumentIsReadAsJacksonReadsIt);
  }

  @Test
  void aDamagedDocumentIsSearchedAlikeInAnyBatches() {
    for (byte[] seed : seeds()) {
      Filtering.inAnyBatches(
          seed, seed.length % 2 == 0 ? JSON : detecting(seed), "ab", 3 + seed.length % 41);
    }
  }

  @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
  @MethodSource("seeds")
  @FuzzTest(maxDuration = "5m")
  void aDocumentIsReadAsJacksonReadsIt(byte[] bytes) {
    if (bytes == null) {
      return;
    }
    int step = 3 + bytes.length % 41 + bytes.length / 8;
    String text = new String(bytes, UTF_8);
    // Other text goes to the detector of tables, which is slow and has its own target.
    if (text.startsWith("{\"") || text.startsWith("[{")) {
      Scanning.inAnySteps(bytes, detecting(bytes), step);
    }
    Scanning result = Scanning.inAnySteps(text.getBytes(UTF_8), JSON, step);
    Reference expected = Reference.ofDocument(text, List.of());
    boolean agrees =
        result.fault() != null
            ? expected.malformed() || result.fault().contains("white space")
            : !expected.malformed() && result.records().size() == expected.records().size();
    // Jazzer makes regular expressions slow, so they only run to explain a difference.
    if (!agrees && !ScannersFuzzTest.JSON_DIFFERS.matcher(text).find()) {
      // Jackson has other rules for what may touch an outermost number or word.
      assertThat(result.fault()).as(text).isNull();
      assertThat(expected.malformed()).as(text).isTrue();
      assertThat(text).containsPattern("\\w[\"{\\[]");
    }
  }

  private static RecordQuery detecting(byte[] bytes) {
    return new RecordQuery(null, List.of("d.r.a")).skippingMalformed(bytes.length % 3 == 0);
  }

  static List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int seed = 0; seed < TRIES; seed++) {
      Random random = new Random(seed * 104_729L);
      seeds.add(
          RecordTexts.damaged(random, text(SHAPES.get(seed % SHAPES.size()), records(random)))
              .getBytes(UTF_8));
    }
    return seeds;
  }

  /** Some have several lines, and some hold objects that look like records. */
  private static List<String> records(Random random) {
    List<String> records = new ArrayList<>();
    for (String line : RecordTexts.jsonLines(random, 1 + random.nextInt(12)).split("\n", -1)) {
      if (!line.isBlank()) {
        String record = line.strip();
        records.add(
            random.nextInt(3) > 0 ? record : "{\n\"a\":[{\"b\":1},{\"b\":2},\n" + record + "]\n}");
      }
    }
    return records;
  }

  private static String text(Shape shape, List<String> records) {
    return shape.opening() + String.join(shape.separator(), records) + shape.closing();
  }
}
