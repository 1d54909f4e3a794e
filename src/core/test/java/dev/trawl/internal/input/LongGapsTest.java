package dev.trawl.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.backend.CpuSession;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.pipeline.Pipeline;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.SliceResult;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.testing.Found;
import dev.trawl.testing.GapScenarios;
import dev.trawl.testing.Harness;
import dev.trawl.testing.Scenario;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LongGapsTest {
  private static final int BATCH_BYTES = 4096;

  @ParameterizedTest
  @CsvSource({"FFBF, false, 0", "FFBF, true, 3", "DFA, false, 3", "LOOKUP, true, 0"})
  void aMatchSpansGapsThatNoBatchHolds(Engine engine, boolean streamed, int ngrams) {
    String gap = Scenario.utf8((ngrams > 0 ? "=\u0338\0\n" : "\u3000 \r\n").repeat(100_000));
    String match = "first" + gap + "second" + gap + "third";
    byte[] text = Scenario.bytes(gap + match + gap + "first second third");
    Settings settings = Settings.defaults().withEngine(engine).withBatchBytes(BATCH_BYTES);
    Scenario scenario =
        new Scenario(
            List.of("first second third"),
            List.of(),
            new MatchRules(false, MatchRules.Boundary.NONE, false, true, ngrams),
            MatchKind.LEFTMOST_LONGEST,
            settings,
            Workload.UNKNOWN,
            streamed);
    List<Long> offsets = new ArrayList<>();
    LocateSink sink =
        new LocateSink(
            scenario.kind(),
            (start, end, cursor) -> offsets.addAll(List.of(start, end)),
            Failures::raise) {
          @Override
          protected boolean take(Batch batch, Slice slice, Matches matches, SliceResult count) {
            assertThat(batch.text().length).isLessThan(8 * BATCH_BYTES);
            return super.take(batch, slice, matches, count);
          }
        };
    Content content =
        streamed
            ? new Content.Streamed(new ByteArrayInputStream(text), false)
            : Content.of(ByteBuffer.wrap(text));
    try (Harness harness = new Harness(scenario, new CpuSession(settings));
        Inputs inputs = new Inputs(List.of(Input.of("text", content)).iterator())) {
      Pipeline.run(harness.search(), new TextSource(inputs), sink, null);
    }
    long start = gap.length();
    assertThat(offsets)
        .containsExactly(start, start + match.length(), text.length - 18L, (long) text.length);
  }

  /** The naive matcher reads only UTF-8, so here one large batch gives the answer. */
  @Test
  void illFormedTextMatchesAlikeInBatchesOfAnySize() {
    for (long seed = 0; seed < 30; seed++) {
      Scenario model = GapScenarios.random(seed, List.of(Engine.FFBF, Engine.DFA));
      Random random = new Random(seed);
      StringBuilder text = new StringBuilder(String.join("", model.texts()));
      for (int left = text.length() / 100; left > 0; left--) {
        String stray = Character.toString(0x80 + random.nextInt(0x80));
        text.insert(random.nextInt(text.length()), stray.repeat(left % 50 == 0 ? 900 : 1));
      }
      assertThat(matches(model, text.toString(), 17))
          .as("seed %d", seed)
          .isEqualTo(matches(model, text.toString(), Sizes.MIB));
    }
  }

  private static List<Found> matches(Scenario model, String text, int batchBytes) {
    Settings settings = model.settings().withBatchBytes(batchBytes);
    Scenario scenario =
        new Scenario(
            model.patterns(),
            List.of(text),
            model.rules(),
            model.kind(),
            settings,
            model.workload(),
            model.streamed());
    try (Harness harness = new Harness(scenario, new CpuSession(settings))) {
      return harness.matches();
    }
  }
}
