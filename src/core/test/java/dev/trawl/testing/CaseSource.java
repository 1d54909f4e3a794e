package dev.trawl.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.input.Source;
import dev.trawl.internal.input.TextSource;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.PatternListBuilder;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.LocateSink;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/**
 * A way to give the text of a {@link Case} to a {@link Searcher}, as a command does.
 *
 * @param holds whether the format can hold a case's text
 * @param open makes a source whose only value is the text
 */
public record CaseSource(String name, Predicate<Case> holds, Function<String, Source> open) {
  public static final CaseSource FILE =
      new CaseSource("file", row -> true, text -> new TextSource(file(text)));

  public static final CaseSource STREAM =
      new CaseSource("stream", row -> true, text -> new TextSource(stream(text)));

  /** One input of these bytes, which can be read by position. */
  public static Inputs file(String bytes) {
    return Inputs.of(Input.of("text", Content.of(ByteBuffer.wrap(Scenario.bytes(bytes)))));
  }

  /** A test of all shared cases for each engine. */
  public Stream<DynamicTest> tests() {
    return Stream.of(Engine.values())
        .map(
            engine ->
                DynamicTest.dynamicTest(
                    name + " with " + engine,
                    () -> Case.TABLE.stream().filter(holds).forEach(row -> check(row, engine))));
  }

  private static Inputs stream(String bytes) {
    Content content = new Content.Streamed(new ByteArrayInputStream(Scenario.bytes(bytes)), false);
    return Inputs.of(Input.of("text", content));
  }

  private void check(Case row, Engine engine) {
    Settings settings = Settings.defaults().withEngine(engine);
    PatternListBuilder builder = new PatternListBuilder(Sizes.MIB, 200, row.rules().raw(), false);
    row.patterns().forEach(pattern -> builder.add(Scenario.bytes(pattern)));
    List<Found> found = new ArrayList<>();
    LocateSink locating =
        new LocateSink(
            row.kind(),
            (start, end, match) -> found.add(new Found(0, start, end, match.id())),
            Failures::raise);
    CountSink counting = CountSink.ofTotal(row.kind(), Failures::raise);
    try (PatternList list = builder.build(row.rules(), settings)) {
      Searcher searcher =
          new Searcher(list, new Searcher.Options(settings, "cpu", -1, warning -> {}, true));
      Stream.of(locating, counting).forEach(sink -> searcher.search(open.apply(row.text()), sink));
    }
    assertThat(Case.describe(found)).as(row.name()).isEqualTo(row.expected());
    assertThat(counting.total()).as(row.name()).isEqualTo(found.size());
  }
}
