package dev.trawl.internal.searcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.Selection;
import dev.trawl.internal.sink.Selection.Binary;
import dev.trawl.internal.sink.Selection.LineOptions;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.internal.text.MatchRules;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A format that the product does not know works with every sink and engine. */
class ToyFormatTest {
  private static final int COPIES = 200;
  private static final String TEXT = "apple=pear\nfruit=an apple, a banana\nbanana=\n";

  @ParameterizedTest
  @EnumSource(Engine.class)
  void selectsRecordsByTheirValuesAndHighlightsTheStoredBytes(Engine engine) {
    List<String> expected = new ArrayList<>();
    for (int copy = 0; copy < COPIES; copy++) {
      expected.add((3 * copy + 2) + ":fruit=an [apple], a [banana]\n");
    }
    assertThat(grep(engine, false)).isEqualTo(expected);
    assertThat(grep(engine, true)).hasSize(2 * COPIES).startsWith("1:apple=pear\n", "3:banana=\n");
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void locatesMatchesInTheValuesOrInTheStoredBytes(Engine engine) {
    List<Long> inValues = new ArrayList<>();
    List<Long> inStored = new ArrayList<>();
    String text = TEXT.repeat(COPIES);
    search(
        engine,
        text,
        list ->
            new LocateSink(
                MatchKind.OVERLAPPING,
                (start, end, cursor) -> inValues.add(start),
                Failures::raise));
    search(
        engine,
        text,
        list ->
            LocateSink.inStoredBytes(
                MatchKind.OVERLAPPING, (start, end, cursor) -> inStored.add(start)));
    assertThat(inValues).hasSize(2 * COPIES).containsOnly(3L, 12L);
    assertThat(inStored)
        .hasSize(2 * COPIES)
        .startsWith(20L, 29L)
        .endsWith((long) text.lastIndexOf("banana\n"));
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void countsMatchesInTheValues(Engine engine) {
    CountSink sink = CountSink.ofEach(MatchKind.OVERLAPPING, Failures::raise);
    search(engine, TEXT.repeat(COPIES), list -> sink);
    Map<Integer, Long> counts = new TreeMap<>();
    sink.counts().forEach(counts::put);
    assertThat(counts).isEqualTo(Map.of(1, (long) COPIES, 2, (long) COPIES));
  }

  @Test
  void aMalformedRecordIsNamedByItsLine() {
    CountSink sink = CountSink.ofTotal(MatchKind.OVERLAPPING, Failures::raise);
    assertThatThrownBy(() -> search(Engine.DFA, TEXT.repeat(COPIES) + "apple\n", list -> sink))
        .hasMessage("in: line 601: a setting needs a =");
  }

  private static List<String> grep(Engine engine, boolean invert) {
    List<String> lines = new ArrayList<>();
    SelectionOutput output =
        (record, selected) -> {
          int start = record.start();
          StringBuilder line =
              new StringBuilder(new String(record.text(), start, record.end() - start, UTF_8));
          record
              .highlights()
              .forEach(
                  (from, to) -> {
                    int shift = line.length() - record.end();
                    line.insert(to + shift, ']').insert(from + shift, '[');
                  });
          lines.add(record.number() + ":" + line);
        };
    LineOptions options = new LineOptions(true, true, Binary.TEXT, false);
    search(
        engine, TEXT.repeat(COPIES), list -> list.lineSink(Selection.all(invert), options, output));
    return lines;
  }

  private static void search(Engine engine, String text, Function<PatternList, BatchSink> sink) {
    Settings settings = Settings.defaults().withEngine(engine).withThreads(3).withBatchBytes(500);
    PatternListBuilder builder = new PatternListBuilder(Sizes.MIB, 200, false, false);
    builder.add("apple".getBytes(UTF_8));
    builder.add("banana".getBytes(UTF_8));
    try (PatternList list = builder.build(MatchRules.EXACT, settings)) {
      Input input = Input.of("in", Content.of(ByteBuffer.wrap(text.getBytes(UTF_8))));
      new Searcher(list, new Searcher.Options(settings, "cpu", -1, warning -> {}, true))
          .search(new SettingsSource(Inputs.of(input)), sink.apply(list));
    }
  }
}
