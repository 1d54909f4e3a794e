package dev.trawl.formats.fields;

import static dev.trawl.testing.Scenario.pick;
import static dev.trawl.testing.Scenario.utf8;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.formats.fields.Reference.Entry;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.PatternListBuilder;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.Selection;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.testing.Found;
import dev.trawl.testing.NaiveMatcher;
import dev.trawl.testing.RecordTexts;
import dev.trawl.testing.Scenario;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Searches random records, and compares with a naive search of what the libraries decode. */
class RecordSearchTest {
  private static final int TRIES = Integer.getInteger("trawl.tries", 100);

  /** An input, the values that are wanted of it, and what the reference makes of it. */
  private record Sample(String text, RecordQuery query, List<Entry> header, List<Entry> records) {}

  @Test
  void everyEngineAgreesWithTheReference() {
    for (int seed = 0; seed < TRIES; seed++) {
      Random random = new Random(seed * 7919L);
      Sample sample = sample(random, pick(random, List.of(3, 30, 80)));
      int batchBytes = pick(random, List.of(7, 100, 1000, 20_000));
      try (Search search = new Search(random, sample, "seed " + seed)) {
        search.checkMatches(batchBytes);
        search.checkCounts(batchBytes);
        search.checkSelection(batchBytes);
      }
    }
  }

  @Test
  void aBatchMayEndAtAnyByte() {
    for (int seed = 0; seed < TRIES / 20; seed++) {
      Random random = new Random(seed * 104_729L);
      Sample sample = seed % 4 == 0 ? json(random, 3) : table(random, 5);
      try (Search search = new Search(random, sample, "seed " + seed)) {
        for (int bytes = 1; bytes <= utf8(sample.text()).length(); bytes++) {
          search.checkSelection(bytes);
        }
      }
    }
  }

  /** Detection, the guesses about quotes, and faults must not depend on where batches end. */
  @Test
  void damagedInputGivesOneResultForAnyBatchSize() {
    Selection all = Selection.all(true);
    for (int seed = 0; seed < TRIES; seed++) {
      Random random = new Random(seed * 1_299_709L);
      Sample whole = sample(random, 8);
      Sample sample =
          new Sample(RecordTexts.damaged(random, whole.text()), whole.query(), null, List.of());
      try (Search search = new Search(random, sample, "seed " + seed)) {
        List<String> expected = search.select(Sizes.MIB, all, true);
        for (int bytes : new int[] {1, 2 + random.nextInt(20), 20 + random.nextInt(100)}) {
          assertThat(search.select(bytes, all, true)).as("seed " + seed).isEqualTo(expected);
        }
        assertThat(search.count(5, MatchKind.OVERLAPPING))
            .as("seed " + seed)
            .isEqualTo(search.count(Sizes.MIB, MatchKind.OVERLAPPING));
      }
    }
  }

  private static Sample sample(Random random, int records) {
    return random.nextBoolean() ? json(random, records) : table(random, records);
  }

  private static Sample json(Random random, int records) {
    List<String> fields =
        pick(
            random,
            List.of(
                List.of(),
                List.of("a"),
                List.of("a.b"),
                List.of("é", "a.b.a"),
                List.of("a", "a.b")));
    // An input must have its fields.
    String text = RecordTexts.jsonLines(random, records) + "{\"é\":1,\"a\":{\"b\":{\"a\":1}}}\n";
    RecordFormat format = fields.isEmpty() ? RecordFormat.JSONL : null;
    List<Entry> entries = Reference.ofJson(text, fields).records();
    return new Sample(text, new RecordQuery(format, fields), List.of(), entries);
  }

  private static Sample table(Random random, int rows) {
    char delimiter = pick(random, List.of(',', ';', '\t', '|'));
    String text = RecordTexts.table(random, rows, delimiter);
    List<Integer> columns = pick(random, List.of(List.of(0), List.of(3), List.of(2, 1)));
    boolean named = random.nextBoolean();
    List<String> fields =
        columns.stream().map(i -> String.valueOf((char) ((named ? 'a' : '1') + i))).toList();
    // Random cells hold so many other delimiters that only a header or this line can tell.
    String first = named ? "" : "sep=" + delimiter + "\n";
    List<Entry> entries = Reference.ofTable(first + text, delimiter, columns).records();
    return new Sample(
        first + text,
        // Stray quotes after a backslash would leave some of these tables in doubt.
        new RecordQuery(null, fields).escapedBy(text.contains("\\\"") ? Escape.QUOTE : null),
        entries.subList(0, named ? 1 : 0),
        entries.subList(1, entries.size()));
  }

  /** Random patterns and options for one sample. */
  private static final class Search implements AutoCloseable {
    private final Random random;
    private final Sample sample;
    private final String description;
    private final List<String> patterns = new ArrayList<>();
    private final PatternList list;
    private final Settings settings;

    Search(Random random, Sample sample, String description) {
      this.random = random;
      this.sample = sample;
      this.description = description;
      MatchRules.Boundary boundary =
          random.nextBoolean()
              ? MatchRules.Boundary.NONE
              : pick(random, List.of(MatchRules.Boundary.values()));
      int words = random.nextInt(8);
      MatchRules rules =
          new MatchRules(random.nextInt(3) == 0, boundary, false, words == 0, words == 1 ? 2 : 0);
      PatternListBuilder builder = new PatternListBuilder(Sizes.MIB, 200, false, false);
      int shortest = pick(random, List.of(1, 1, 3, 8));
      while (patterns.size() < 12) {
        // Two values are joined as they are in a batch, which no match may find.
        String pattern =
            RecordTexts.value(random) + (random.nextBoolean() ? "\0" + someValue() : someValue());
        pattern = random.nextBoolean() ? someValue() : pattern;
        if (pattern.length() >= shortest) {
          patterns.add(utf8(pattern));
          builder.add(pattern.getBytes(UTF_8));
        }
      }
      list = builder.build(rules, Settings.defaults().withThreads(1));
      settings =
          Settings.defaults()
              .withEngine(pick(random, List.of(Engine.values())))
              .withThreads(1 + random.nextInt(3));
    }

    void checkMatches(int batchBytes) {
      MatchKind kind = pick(random, List.of(MatchKind.values()));
      List<String> expected = new ArrayList<>();
      for (int i = 0; i < sample.records().size(); i++) {
        Entry entry = sample.records().get(i);
        for (Found found : matches(entry, kind)) {
          expected.add(
              List.of(entry.line(), i + 1, found.start(), found.end(), found.id()).toString());
        }
      }
      List<String> actual = new ArrayList<>();
      LocateSink[] sink = new LocateSink[1];
      sink[0] =
          new LocateSink(
              kind,
              (start, end, cursor) ->
                  actual.add(
                      List.of(
                              sink[0].place().line(),
                              sink[0].place().record(),
                              start,
                              end,
                              cursor.id())
                          .toString()),
              Failures::raise);
      run(batchBytes, sink[0]);
      assertThat(actual).as(description).isEqualTo(expected);
    }

    void checkCounts(int batchBytes) {
      MatchKind kind = pick(random, List.of(MatchKind.values()));
      Map<Integer, Long> expected = new TreeMap<>();
      for (Entry entry : sample.records()) {
        matches(entry, kind).forEach(found -> expected.merge(found.id(), 1L, Long::sum));
      }
      assertThat(count(batchBytes, kind)).as(description).isEqualTo(expected);
      assertThat(run(batchBytes, CountSink.ofTotal(kind, Failures::raise)).total())
          .as(description)
          .isEqualTo(expected.values().stream().mapToLong(count -> count).sum());
    }

    Map<Integer, Long> count(int batchBytes, MatchKind kind) {
      Map<Integer, Long> counts = new TreeMap<>();
      run(batchBytes, CountSink.ofEach(kind, failure -> {})).counts().forEach(counts::put);
      return counts;
    }

    void checkSelection(int batchBytes) {
      int context = random.nextInt(3) / 2;
      Selection selection = new Selection(random.nextBoolean(), Long.MAX_VALUE, context, context);
      List<Entry> records = sample.records();
      List<List<Found>> matches =
          records.stream().map(entry -> matches(entry, MatchKind.LEFTMOST_LONGEST)).toList();
      List<Boolean> selected =
          matches.stream().map(found -> found.isEmpty() == selection.invert()).toList();
      List<String> expected = new ArrayList<>();
      sample.header().forEach(row -> expected.add("header " + utf8(row.raw())));
      for (int i = 0; i < records.size(); i++) {
        Entry entry = records.get(i);
        int near = Math.min(records.size(), i + context + 1);
        if (selected.subList(Math.max(0, i - context), near).contains(true)) {
          List<String> texts = new ArrayList<>();
          for (Found found : matches.get(i)) {
            String value = utf8(entry.values().get(found.input()));
            texts.add(value.substring((int) found.start(), (int) found.end()));
          }
          int firstId = texts.isEmpty() || !selected.get(i) ? 0 : matches.get(i).get(0).id();
          expected.add(
              List.of(
                      selected.get(i),
                      entry.line(),
                      entry.offset(),
                      utf8(entry.raw()),
                      firstId,
                      texts)
                  .toString());
        }
      }
      String count = "selected " + selected.stream().filter(is -> is).count();
      expected.add(count);
      String where = description + ", batches of " + batchBytes;
      assertThat(select(batchBytes, selection, true)).as(where).isEqualTo(expected);
      if (context == 0) {
        assertThat(select(batchBytes, selection, false)).as(where).containsExactly(count);
      }
    }

    List<String> select(int batchBytes, Selection selection, boolean prints) {
      List<String> events = new ArrayList<>();
      String input = utf8(sample.text() + "\n");
      SelectionOutput output =
          new SelectionOutput() {
            @Override
            public void header(TextRecord header) {
              events.add("header " + part(header, header.start(), header.end()));
            }

            @Override
            public void accept(TextRecord record, boolean selected) {
              List<String> texts = new ArrayList<>();
              int firstId = selected ? record.highlights().firstId() : 0;
              record.highlights().forEach((start, end) -> texts.add(part(record, start, end)));
              // The record's own text has had its matches decoded.
              int offset = (int) record.offset();
              String raw = input.substring(offset, offset + record.end() - record.start());
              assertThat(texts.isEmpty() ? part(record, record.start(), record.end()) : raw)
                  .isEqualTo(raw);
              events.add(
                  List.of(selected, record.number(), offset, raw, firstId, texts).toString());
            }

            @Override
            public void end(Input input, long selected, TrawlException failure) {
              events.add("selected " + selected + (failure == null ? "" : failure.getMessage()));
            }
          };
      Selection.LineOptions options =
          new Selection.LineOptions(prints, true, Selection.Binary.TEXT, false, true);
      run(batchBytes, list.lineSink(selection, options, output));
      return events;
    }

    @Override
    public void close() {
      list.close();
    }

    private static String part(SelectionOutput.TextRecord record, int start, int end) {
      return new String(record.text(), start, end - start, ISO_8859_1);
    }

    private String someValue() {
      List<String> values =
          sample.records().isEmpty() ? List.of() : pick(random, sample.records()).values();
      return values.isEmpty() ? RecordTexts.value(random) : pick(random, values);
    }

    /** Each value is an input of its own, whose lines end only with NUL. */
    private List<Found> matches(Entry entry, MatchKind kind) {
      MatchRules rules = list.rules();
      boolean whole = rules.boundary() == MatchRules.Boundary.LINE;
      List<Found> found = new ArrayList<>();
      for (int i = 0; i < entry.values().size(); i++) {
        String value = utf8(entry.values().get(i));
        // Where gaps are collapsed, a NUL divides a value as it does a line.
        String[] parts = rules.collapsesGaps() ? value.split("\0", -1) : new String[] {value};
        int offset = 0;
        for (int part = 0; part < parts.length && !(whole && value.contains("\0")); part++) {
          Scenario scenario =
              new Scenario(
                  patterns,
                  List.of(parts[part]),
                  rules,
                  kind,
                  settings,
                  Workload.UNKNOWN,
                  false,
                  Terminators.NUL);
          for (Found match : new NaiveMatcher(scenario).matches()) {
            found.add(new Found(i, offset + match.start(), offset + match.end(), match.id()));
          }
          offset += parts[part].length() + 1;
        }
      }
      return found;
    }

    private <S extends BatchSink> S run(int batchBytes, S sink) {
      byte[] bytes = sample.text().getBytes(UTF_8);
      Content content =
          random.nextInt(4) > 0
              ? Content.of(ByteBuffer.wrap(bytes))
              : new Content.Streamed(new ByteArrayInputStream(bytes), false);
      Searcher.Options options =
          new Searcher.Options(settings.withBatchBytes(batchBytes), "cpu", -1, warning -> {}, true);
      long size = random.nextBoolean() ? -1 : 1L << 30;
      new Searcher(list, options)
          .search(
              new FieldSource(
                  new Inputs(List.of(Input.of("in", content)).iterator(), size), sample.query()),
              sink);
      return sink;
    }
  }
}
