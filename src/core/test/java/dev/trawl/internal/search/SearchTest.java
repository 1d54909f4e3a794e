package dev.trawl.internal.search;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.backend.CpuSession;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.kernel.LookupTables;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.testing.Harness;
import dev.trawl.testing.Scenario;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a search's course follows the text. */
class SearchTest {
  private static final Settings SETTINGS = Settings.defaults().withBatchBytes(16 * Sizes.KIB);

  private final Random random = new Random(1);

  @Test
  void feedingForwardDropsThePatternsThatDoNotOccur() {
    List<String> patterns = Stream.generate(() -> letters(20)).limit(50_000).toList();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 250; i++) {
      text.append(letters(4000)).append(patterns.get(200 * i)).append('\n');
    }
    try (Harness harness = harness(patterns, text.toString(), SETTINGS)) {
      assertThat(harness.total()).isEqualTo(250);
      SearchCounters statistics = harness.search().counters();
      assertThat(harness.search().engine()).isEqualTo(Engine.FFBF);
      assertThat(statistics.survivingPatterns(patterns.size())).isBetween(250L, 300L);
      assertThat(statistics.survivingBytes()).isLessThan(statistics.bytes() / 50);
    }
  }

  @Test
  void patternsThatOccurOftenAreLookedUp() {
    List<String> patterns = Stream.generate(() -> letters(40)).limit(20_000).toList();
    try (Harness harness = harness(patterns, String.join("", patterns).repeat(5), SETTINGS)) {
      assertThat(harness.search().engine()).isEqualTo(Engine.FFBF);
      assertThat(harness.total()).isEqualTo(100_000);
      assertThat(harness.search().engine()).isEqualTo(Engine.LOOKUP);
    }
  }

  /** The sample is long enough for the filter to pass some of its windows by mistake. */
  @Test
  void falseHitsInTheSampleDoNotChooseTheLookupTable() {
    List<String> patterns = Stream.generate(() -> letters(20)).limit(50_000).toList();
    String unrelated = letters(4 * Sizes.MIB);
    assertThat(engineFor(patterns, unrelated)).isEqualTo(Engine.FFBF);
    assertThat(engineFor(patterns, unrelated + String.join("", patterns.subList(0, 1000))))
        .isEqualTo(Engine.LOOKUP);
  }

  private static Engine engineFor(List<String> patterns, String sample) {
    Workload workload = new Workload(100 * Sizes.MIB, sample.getBytes(US_ASCII));
    Scenario scenario =
        new Scenario(
            patterns,
            List.of(""),
            MatchRules.EXACT,
            MatchKind.OVERLAPPING,
            SETTINGS,
            workload,
            false);
    try (Harness harness = new Harness(scenario, new CpuSession(SETTINGS))) {
      return harness.search().engine();
    }
  }

  @Test
  void candidatesEverywhereGiveWayToAnAutomaton() {
    String period = letters(1000);
    List<String> patterns =
        IntStream.range(0, 1000).mapToObj(at -> period.repeat(2).substring(at, at + 20)).toList();
    try (Harness harness = harness(patterns, period.repeat(2000), SETTINGS)) {
      assertThat(harness.search().engine()).isEqualTo(Engine.LOOKUP);
      assertThat(harness.total()).isEqualTo(2_000_000 - 19);
      assertThat(harness.search().engine()).isEqualTo(Engine.DFA);
    }
  }

  /** Each slow step would by itself repay the automaton of so short a list. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void onlyALongSeriesOfSlowStepsGivesWayToAnAutomaton(int threads) throws InterruptedException {
    List<String> patterns = Stream.generate(() -> letters(20)).limit(1000).toList();
    try (Harness harness = harness(patterns, "", SETTINGS.withThreads(threads))) {
      Planner planner = harness.search().planner();
      Thread.sleep(CostPlanner.WARM_UP_NANOS / 1_000_000 + 1);
      for (int delay = 0; delay < 3; delay++) {
        planner.lookedUp(Sizes.MIB, 0, 0);
        for (int step = 0; step < 4 * threads; step++) {
          planner.lookedUp(Sizes.MIB, 0, 1_000_000_000);
        }
      }
      assertThat(planner.changeIsDue()).isFalse();
      planner.lookedUp(Sizes.MIB, 0, 1_000_000_000);
      assertThat(planner.changeIsDue()).isTrue();
    }
  }

  @Test
  void aListTooLargeToHoldStillFeedsForward() {
    List<String> patterns = Stream.generate(() -> letters(40)).limit(20_000).toList();
    Settings tight = SETTINGS.withMemory(Sizes.MIB);
    try (Harness harness = harness(patterns, String.join("", patterns), tight)) {
      assertThat(harness.total()).isEqualTo(20_000);
      assertThat(harness.search().engine()).isEqualTo(Engine.FFBF);
      assertThat(harness.search().plan().reason()).contains("would not fit");
    }
    assertThatThrownBy(() -> harness(patterns, "", tight.withEngine(Engine.LOOKUP)))
        .hasMessageContaining("the lookup engine needs at least");
  }

  @Test
  void patternsThatShareTheirKeyGoToAnAutomaton() {
    String prefix = letters(400);
    List<String> patterns = Stream.generate(() -> prefix + letters(8)).limit(500).toList();
    List<String> twice = Stream.concat(patterns.stream(), patterns.stream()).toList();
    try (Harness harness =
        harness(twice, String.join(" ", patterns), SETTINGS.withEngine(Engine.LOOKUP))) {
      assertThat(harness.counts())
          .hasSize(500)
          .containsKeys(1, 500)
          .allSatisfy((id, count) -> assertThat(count).isOne());
      assertThat(
              harness
                  .search()
                  .plan()
                  .find(LookupMatcher.class)
                  .lookup()
                  .crowded()
                  .patterns()
                  .distinct())
          .hasSize(500 - LookupTables.MOST_PER_KEY);
    }
  }

  /** The Kelvin sign has three bytes and folds to one, so a batch can begin inside a match. */
  @Test
  void aWordBoundaryIsJudgedAlikeWhereverABatchBegins() {
    MatchRules rules = new MatchRules(true, MatchRules.Boundary.WORD, false);
    Settings small = SETTINGS.withBatchBytes(50);
    for (int spaces = 30; spaces < 60; spaces++) {
      List<String> text = List.of(Scenario.utf8(" ".repeat(spaces) + "語\u212a \u212a"));
      Scenario scenario =
          new Scenario(
              List.of("k"), text, rules, MatchKind.OVERLAPPING, small, Workload.UNKNOWN, false);
      try (Harness harness = new Harness(scenario, new CpuSession(small))) {
        assertThat(harness.total()).as("after %d spaces", spaces).isOne();
      }
    }
  }

  @Test
  void aSmallBudgetMakesManyRounds() {
    List<String> patterns = Stream.generate(() -> letters(20)).limit(20_000).toList();
    Settings tight = SETTINGS.withMemory(512 * Sizes.KIB).withEngine(Engine.FFBF);
    try (Harness harness = harness(patterns, String.join("\n", patterns), tight)) {
      assertThat(harness.lines()).hasSize(20_000);
      assertThat(harness.search().counters().rounds()).isGreaterThan(4);
    }
  }

  private static Harness harness(List<String> patterns, String text, Settings settings) {
    return new Harness(
        new Scenario(
            patterns,
            List.of(text),
            MatchRules.EXACT,
            MatchKind.OVERLAPPING,
            settings,
            Workload.UNKNOWN,
            false),
        new CpuSession(settings));
  }

  private String letters(int count) {
    return random
        .ints(count, 'a', 'z' + 1)
        .mapToObj(Character::toString)
        .collect(Collectors.joining());
  }
}
