package dev.trawl.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.MatchRules.Boundary;
import dev.trawl.testing.Harness;
import dev.trawl.testing.Scenario;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which jobs {@code auto} would open a device for, on 16 threads. */
class DeviceChoiceTest {
  private final DevicePool optional = new DevicePool(DevicePool.Role.OPTIONAL);

  @ParameterizedTest
  @CsvSource({
    // Few candidates cost what the model of the filter says.
    "LOOKUP, NONE, 0.1, 50e9, false",
    "LOOKUP, NONE, 0.1, 5e12, true",
    // Phrases that look like the text, lines that mostly occur, and a filter that feeds forward.
    "LOOKUP, NONE, 4.6, 50e9, true",
    "LOOKUP, NONE, 4.6, 5e9, false",
    "LOOKUP, LINE, 1.8, 50e9, true",
    "FFBF, NONE, 4.6, 50e9, true"
  })
  void theTimeThatCandidatesTakeCounts(
      Engine engine, Boundary boundary, double nanosPerByte, double textBytes, boolean opens) {
    try (Harness harness = harness(engine, boundary, "")) {
      int timed = 64 * Sizes.MIB;
      harness.search().counters().filtered(timed, (long) (nanosPerByte * timed));
      assertThat(harness.search().wouldUse(optional, (long) textBytes)).isEqualTo(opens);
    }
  }

  @ParameterizedTest
  @CsvSource({"LOOKUP, NONE", "LOOKUP, LINE", "FFBF, NONE"})
  void aSearchIsTimedButNotJudgedByItsStart(Engine engine, Boundary boundary) {
    try (Harness harness = harness(engine, boundary, "some other line\n".repeat(1 << 14))) {
      SearchCounters counters = harness.search().counters();
      assertThat(harness.total()).isZero();
      assertThat(counters.filteringCost()).isZero();
      counters.filtered(64 * Sizes.MIB, 0);
      assertThat(counters.filteringCost()).isPositive();
    }
  }

  private Harness harness(Engine engine, Boundary boundary, String text) {
    return new Harness(
        new Scenario(
            IntStream.range(0, 100).mapToObj(i -> "a phrase of the list " + i).toList(),
            List.of(text),
            new MatchRules(false, boundary, false),
            MatchKind.OVERLAPPING,
            Settings.defaults().withEngine(engine).withThreads(16),
            Workload.unsampled(1L << 30),
            false),
        optional);
  }
}
