package dev.trawl.internal.sink;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.testing.Found;
import dev.trawl.testing.Harness;
import dev.trawl.testing.NaiveMatcher;
import dev.trawl.testing.Scenario;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Texts in which a batch's first matches depend on those of the batch before. */
class LeftmostCountTest {
  /** In a run of one letter each match overlaps the next, so the head is the rest of the run. */
  @ParameterizedTest
  @CsvSource({
    "DFA, LEFTMOST_LONGEST, 1000",
    "DFA, LEFTMOST_LONGEST, 20000",
    "DFA, LEFTMOST_FIRST, 20000",
    "LOOKUP, LEFTMOST_LONGEST, 20000",
    "FFBF, LEFTMOST_FIRST, 20000"
  })
  void countsRunsThatSpanBatches(Engine engine, MatchKind kind, int batchBytes) {
    String text = "a".repeat(45_003) + "b" + "aaaaaaaab ".repeat(2000) + "a".repeat(19_001);
    Scenario scenario =
        new Scenario(
            List.of("aaaab", "aaaaaaa", "aaaaaaaab", "aab aaaaa"),
            List.of(text, "aaaab", text),
            MatchRules.EXACT,
            kind,
            Settings.defaults().withEngine(engine).withThreads(3).withBatchBytes(batchBytes),
            Workload.unsampled(text.length()),
            false);
    List<Found> expected = new NaiveMatcher(scenario).matches();
    try (Harness harness = new Harness(scenario, DevicePool.none())) {
      assertThat(harness.total()).isEqualTo(expected.size());
    }
    try (Harness harness = new Harness(scenario, DevicePool.none())) {
      assertThat(harness.counts())
          .isEqualTo(expected.stream().collect(groupingBy(Found::id, counting())));
    }
  }
}
