package dev.trawl.formats.fields;

import static dev.trawl.testing.Scenario.pick;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Dictionary;
import dev.trawl.Engine;
import dev.trawl.Text;
import dev.trawl.formats.Texts;
import dev.trawl.formats.fields.Reference.Entry;
import dev.trawl.formats.output.Template;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.PatternListBuilder;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.ReplaceSink;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.testing.RecordTexts;
import dev.trawl.testing.Warcs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.netpreserve.jwarc.WarcReader;
import org.netpreserve.jwarc.WarcResponse;

/** Replaces in random records, and compares what Jackson, Commons CSV and jwarc then read. */
class RewritingTest {
  private static final int TRIES = Integer.getInteger("trawl.tries", 80);

  private static final List<String> PATTERNS =
      List.of("a", "ab", "aa", "1", "\"", "\\", "é", "😀", " ", "\n", "a,", "true", "語");

  @Test
  void replacingAndThenParsingJsonEqualsParsingAndThenReplacing() {
    for (int seed = 0; seed < TRIES; seed++) {
      Random random = new Random(seed * 7919L);
      List<String> fields = pick(random, List.of(List.of(), List.of("a"), List.of("é", "a.b")));
      String lines = RecordTexts.jsonLines(random, 20) + "{\"é\":1,\"a\":{\"b\":2}}\n";
      if (seed % 2 == 0) {
        check(
            random,
            lines,
            new RecordQuery(RecordFormat.JSONL, fields),
            (text, all) -> Reference.ofJson(text, all ? List.of() : fields));
      } else {
        String array = "[" + lines.strip().replaceAll("\\s*\n\\s*", ",\n ") + "]";
        check(
            random,
            array,
            new RecordQuery(RecordFormat.JSON, fields),
            (text, all) -> Reference.ofDocument(text, all ? List.of() : fields));
      }
    }
  }

  @Test
  void replacingAndThenParsingATableEqualsParsingAndThenReplacing() {
    for (int seed = 0; seed < TRIES; seed++) {
      Random random = new Random(seed * 104_729L);
      char delimiter = pick(random, List.of(',', ';', '\t', '|'));
      List<Integer> columns = pick(random, List.of(List.of(0), List.of(3), List.of(1, 2)));
      List<String> fields = columns.stream().map(i -> String.valueOf((char) ('a' + i))).toList();
      check(
          random,
          RecordTexts.table(random, 20, delimiter, false),
          new RecordQuery(null, fields).escapedBy(Escape.QUOTE),
          (text, all) -> {
            List<Entry> rows =
                Reference.ofTable(text, delimiter, all ? List.of(0, 1, 2, 3) : columns).records();
            return new Reference(rows.subList(1, rows.size()), false);
          });
    }
  }

  @Test
  void anArrayStaysValidWithoutItsMalformedElements() {
    RecordQuery query = new RecordQuery(RecordFormat.JSON, List.of("t")).skippingMalformed(true);
    String text = "[{\"t\": a a}, {\"t\": a},\n{\"t\": \"a\"}, {a}, {\"t\": 2}]";
    for (int bytes = 1; bytes < text.length(); bytes += 3) {
      assertThat(replace(text, query, List.of("a"), "X", Settings.defaults().withBatchBytes(bytes)))
          .isEqualTo("[\n{\"t\": \"X\"}, {\"t\": 2}]");
    }
  }

  @Test
  void aWarcRecordThatChangesHasTrueLengthsAndDigests() throws Exception {
    String page = "<p>a secret page</p>\n".repeat(9);
    String untouched = Warcs.response("Content-Encoding: gzip\r\n", Warcs.gzip("public"));
    String gzip = Warcs.gzip(page);
    String warc =
        untouched
            + Warcs.record(
                "response",
                "application/http",
                "WARC-Payload-Digest: sha1:OLD\r\n",
                "HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\nContent-Length: "
                    + gzip.length()
                    + "\r\n\r\n"
                    + gzip)
            + Warcs.response("Transfer-Encoding: chunked\r\n", Warcs.chunked(page, 7));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    assertThat(
            Dictionary.of("secret")
                .replace(
                    Texts.warc(Text.of(warc.getBytes(ISO_8859_1)), "body"),
                    out,
                    (found, id) -> "[name removed]"))
        .isEqualTo(18);
    assertThat(out.toString(ISO_8859_1)).startsWith(untouched);

    List<String> bodies = new ArrayList<>();
    try (WarcReader reader = new WarcReader(new ByteArrayInputStream(out.toByteArray()))) {
      reader.calculateBlockDigest();
      for (WarcResponse record; (record = (WarcResponse) reader.next().orElse(null)) != null; ) {
        byte[] body = record.http().bodyDecoded().stream().readAllBytes();
        bodies.add(new String(body, UTF_8));
        assertThat(record.calculatedBlockDigest()).isEqualTo(record.blockDigest());
        if (bodies.size() == 2) {
          assertThat(record.http().headers().first("Content-Length")).contains("" + body.length);
          assertThat(record.payloadDigest().orElseThrow().bytes())
              .isEqualTo(MessageDigest.getInstance("SHA-1").digest(body));
        }
      }
    }
    String redacted = page.replace("secret", "[name removed]");
    assertThat(bodies).containsExactly("public", redacted, redacted);
  }

  /** The parser gives the wanted values of a text or, if asked, all. */
  private static void check(
      Random random,
      String text,
      RecordQuery query,
      BiFunction<String, Boolean, Reference> parser) {
    List<String> patterns = List.of(pick(random, PATTERNS), pick(random, PATTERNS), "ab");
    String with =
        RecordTexts.value(random).replace("\0", "") + (random.nextInt(3) == 0 ? "{match}" : "");
    Settings settings =
        Settings.defaults()
            .withEngine(pick(random, List.of(Engine.values())))
            .withThreads(1 + random.nextInt(3))
            .withBatchBytes(pick(random, List.of(7, 100, 20_000)));
    String copy = replace(text, query, patterns, with, settings);

    List<List<String>> before = valuesOf(parser.apply(text, false));
    List<List<String>> after = valuesOf(parser.apply(copy, false));
    assertThat(after)
        .as("%s with '%s' in %s", patterns, with, text)
        .isEqualTo(
            before.stream()
                .map(
                    values ->
                        values.stream()
                            .map(value -> naivelyReplaced(value, patterns, with))
                            .toList())
                .toList());
    assertThat(without(valuesOf(parser.apply(copy, true)), after))
        .isEqualTo(without(valuesOf(parser.apply(text, true)), before));
    assertThat(replace(text, query, patterns, "{match}", settings)).isEqualTo(text);
  }

  private static List<List<String>> valuesOf(Reference parsed) {
    assertThat(parsed.malformed()).isFalse();
    return parsed.records().stream().map(Entry::values).toList();
  }

  private static List<String> without(List<List<String>> all, List<List<String>> wanted) {
    List<String> others = new ArrayList<>(all.stream().flatMap(List::stream).sorted().toList());
    wanted.forEach(values -> values.forEach(others::remove));
    return others;
  }

  private static String naivelyReplaced(String value, List<String> patterns, String with) {
    StringBuilder result = new StringBuilder();
    for (int at = 0; at < value.length(); ) {
      String longest = "";
      for (String pattern : patterns) {
        longest =
            value.startsWith(pattern, at) && pattern.length() > longest.length()
                ? pattern
                : longest;
      }
      result.append(
          longest.isEmpty() ? value.substring(at, at + 1) : with.replace("{match}", longest));
      at += Math.max(1, longest.length());
    }
    return result.toString();
  }

  private static String replace(
      String text, RecordQuery query, List<String> patterns, String with, Settings settings) {
    PatternListBuilder builder = new PatternListBuilder(Sizes.MIB, 200, false, false);
    patterns.forEach(pattern -> builder.add(pattern.getBytes(UTF_8)));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Template template = new Template(with.getBytes(UTF_8));
    try (PatternList list = builder.build(MatchRules.EXACT, settings);
        ReplaceSink sink =
            ReplaceSink.inParallel(
                () -> template.substitute(id -> null),
                ReplaceSink.Accepted.ANY_BYTES,
                (piece, selected) ->
                    out.write(piece.text(), piece.start(), piece.end() - piece.start()))) {
      Input input = Input.of("in", Content.of(ByteBuffer.wrap(text.getBytes(UTF_8))));
      new Searcher(list, new Searcher.Options(settings, "cpu", -1, warning -> {}, true))
          .search(query.source(Inputs.of(input)), sink);
      sink.complete();
    }
    return out.toString(UTF_8);
  }
}
