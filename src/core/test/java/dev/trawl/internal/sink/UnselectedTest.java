package dev.trawl.internal.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.input.TextSource;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.PatternListBuilder;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The second output of a selection, verdicts and counts by record, for plain text. */
class UnselectedTest {
  @ParameterizedTest
  @CsvSource({
    "false, 'a needle;needles;', 'hay;;straw;'",
    "true, 'hay;;straw;', 'a needle;needles;'"
  })
  void eachLineGoesToOneOutput(boolean invert, String selected, String others) {
    StringBuilder first = new StringBuilder();
    StringBuilder second = new StringBuilder();
    SelectSink sink =
        new SelectSink(
            new LineRules(MatchRules.EXACT, Terminators.NEWLINE, false),
            Selection.all(invert),
            new Selection.LineOptions(true, false, Selection.Binary.TEXT, false),
            into(first));
    sink.passOthersTo(into(second));
    search("needle", "hay\na needle\n\nneedles\nstraw\n", sink);
    assertThat(first).hasToString(selected);
    assertThat(second).hasToString(others);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 'aa;aaa b;b aa aa;', 'b;;'",
    "2, 'aaa b;b aa aa;', 'aa;b;;'",
    "3, '', 'aa;b;aaa b;;b aa aa;'"
  })
  void aVerdictJudgesPlainLines(int least, String selected, String others) {
    StringBuilder first = new StringBuilder();
    StringBuilder second = new StringBuilder();
    SelectSink sink = SelectSink.of(new AtLeast(least), false, into(first));
    sink.passOthersTo(into(second));
    search(sink);
    assertThat(first).hasToString(selected);
    assertThat(second).hasToString(others);

    SelectSink counting = SelectSink.of(new AtLeast(least), true, null);
    search(counting);
    assertThat(counting.count()).isEqualTo(others.chars().filter(c -> c == ';').count());
  }

  @ParameterizedTest
  @CsvSource({"MATCHES, 5", "RECORDS, 3"})
  void plainLinesAreCountedAsRecordsAre(CountSink.Unit unit, long count) {
    CountSink.Rows rows =
        new CountSink.Rows() {
          @Override
          public int length(int id) {
            return 1;
          }

          @Override
          public int pattern(int id) {
            return id - 1;
          }

          @Override
          public boolean areEqual(int pattern, int other) {
            return pattern == other;
          }
        };
    CountSink sink = CountSink.ofRows(rows, unit, 1);
    search(sink);
    assertThat(sink.count(0, 0)).isEqualTo(count);
  }

  private static void search(BatchSink sink) {
    search("aa", "aa\nb\naaa b\n\nb aa aa\n", sink);
  }

  private static void search(String pattern, String lines, BatchSink sink) {
    PatternListBuilder builder = new PatternListBuilder(Sizes.MIB, 200, false, false);
    builder.add(pattern.getBytes(UTF_8));
    Settings settings = Settings.defaults().withEngine(Engine.FFBF).withBatchBytes(16);
    byte[] text = lines.getBytes(UTF_8);
    try (PatternList list = builder.build(MatchRules.EXACT, settings)) {
      new Searcher(list, new Searcher.Options(settings, "cpu", -1, Assertions::fail, true))
          .search(
              new TextSource(Inputs.of(Input.of("in", Content.of(ByteBuffer.wrap(text))))), sink);
    }
  }

  private static SelectionOutput into(StringBuilder lines) {
    return (line, selected) ->
        lines
            .append(new String(line.text(), line.start(), line.end() - line.start() - 1, UTF_8))
            .append(';');
  }
}
