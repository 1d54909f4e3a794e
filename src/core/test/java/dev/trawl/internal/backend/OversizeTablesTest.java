package dev.trawl.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.filter.Bloom;
import dev.trawl.internal.filter.FilterFolding;
import dev.trawl.spi.FilterTables;
import dev.trawl.testing.Harness;
import dev.trawl.testing.Scenario;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OversizeTablesTest {
  /** The devices are forced, so one that is given too large a table fails the search. */
  @ParameterizedTest
  @CsvSource({"DFA, 4096", "BFSM, 16384"})
  void aSplitAutomatonGivesTheCpusMatches(Engine engine, int largest) {
    int splits = 0;
    for (int seed = 0; seed < 25; seed++) {
      Scenario scenario = Scenario.random(seed, List.of(engine));
      FakeGpu small = new FakeGpu();
      small.largestArrayBytes = largest;
      assertSameAsCpu(scenario, small, seed);
      splits += small.automata > 1 ? 1 : 0;
    }
    assertThat(splits).isGreaterThan(2);
  }

  @Test
  void aFoldedFilterGivesTheCpusMatches() {
    int searches = 0;
    for (int seed = 0; seed < 40; seed++) {
      Scenario scenario = Scenario.random(seed, List.of(Engine.FFBF));
      // Short patterns would need an automaton, which cannot be this small.
      if (scenario.patterns().stream().allMatch(pattern -> pattern.length() >= 20)) {
        FakeGpu small = new FakeGpu();
        small.largestArrayBytes = 24;
        assertSameAsCpu(scenario, small, seed);
        searches++;
      }
    }
    assertThat(searches).isGreaterThan(5);
  }

  @Test
  void foldingLosesNoKeyAndStillRejectsOthers() {
    Random random = new Random(1);
    for (int size : new int[] {1000, 1009, 1024, 301}) {
      long[] keys = random.longs(300).toArray();
      long[] words = new long[size];
      for (long key : keys) {
        words[Bloom.slot(key, size)] |= Bloom.bits(key);
      }
      long[] folded = FilterFolding.fit(new FilterTables(List.of(), words), 2400).windows();
      assertThat(folded.length).isLessThanOrEqualTo(300);
      for (long key : keys) {
        assertThat(Bloom.contains(folded, key)).isTrue();
      }
      assertThat(random.longs(1000).filter(key -> Bloom.contains(folded, key))).hasSizeLessThan(20);
    }
  }

  private static void assertSameAsCpu(Scenario scenario, FakeGpu small, int seed) {
    Settings settings = scenario.settings();
    DevicePool pool = new DevicePool(settings, false);
    pool.add(new GuardedSession("fake", 0, small, settings, null), true);
    pool.add(new GuardedSession("fake", 1, new FakeGpu(), settings, null), true);
    try (Harness split = new Harness(scenario, pool);
        Harness whole = new Harness(scenario, new CpuSession(settings))) {
      assertThat(split.matches()).as("seed %d", seed).isEqualTo(whole.matches());
      assertThat(split.counts()).as("seed %d", seed).isEqualTo(whole.counts());
    }
  }
}
