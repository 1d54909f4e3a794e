package dev.trawl.internal.search;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.automaton.PrefixChains;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.testing.Jvm;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatternCounterTest {
  /** With a limit of 1, the first thread's counts reach the total before the others. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 16})
  void theTotalHasEachThreadsCountsOnce(int threads) {
    for (long limit : new long[] {1, 1000}) {
      PatternCounter counter = new PatternCounter();
      List<PatternCounter.ThreadCounts> parts = new ArrayList<>();
      for (int thread = 1; thread <= threads; thread++) {
        PatternCounter.ThreadCounts counts = counter.borrow(thread == 1 ? limit : 1000);
        counts.add(thread, 10L * thread);
        counts.add(1000);
        parts.add(counts);
      }
      parts.forEach(PatternCounter.ThreadCounts::giveBack);
      assertThat(counter.total().size()).isEqualTo(threads + 1);
      assertThat(counter.total().get(1000)).isEqualTo(threads);
      for (int thread = 1; thread <= threads; thread++) {
        assertThat(counter.total().get(thread)).isEqualTo(10L * thread);
      }
    }
  }

  /** The limits leave a thread no counts, those of a few patterns, and an array of them all. */
  @ParameterizedTest
  @ValueSource(longs = {0, 3, 1000})
  void aMarkCountsForItsPrefixesWithinAnyLimit(long limit) {
    PrefixChains chains = runsOfOneLetter(40);
    PatternCounter counter = new PatternCounter();
    for (int pattern = 0; pattern < 40; pattern++) {
      List<PatternCounter.ThreadCounts> parts =
          List.of(counter.borrow(limit), counter.borrow(limit), counter.borrow(limit));
      for (PatternCounter.ThreadCounts counts : parts) {
        counts.chainCounts(chains).add(pattern, 2);
        counts.giveBack();
      }
    }
    for (int id = 1; id <= 40; id++) {
      assertThat(counter.total().get(id)).isEqualTo(6L * (41 - id));
    }
  }

  @Test
  void threadsWithASmallLimitTakeNoMemoryForEachPattern() throws ReflectiveOperationException {
    PrefixChains chains = runsOfOneLetter(2000);
    PatternCounter counter = new PatternCounter();
    counter.borrow(10).chainCounts(chains).add(7, 1);

    long before = Jvm.allocatedBytes();
    for (int thread = 0; thread < 64; thread++) {
      counter.borrow(10).chainCounts(chains).add(7, 1);
    }
    assertThat(Jvm.allocatedBytes() - before).isLessThan(64 * 2000);
  }

  /** Each pattern's ID is its length, so all of a lower ID are its prefixes. */
  private static PrefixChains runsOfOneLetter(int count) {
    PatternSet patterns = new PatternSet(MatchRules.EXACT);
    byte[] letters = "a".repeat(count).getBytes(US_ASCII);
    for (int id = 1; id <= count; id++) {
      patterns.add(letters, 0, id, id);
    }
    return Automaton.build(patterns, Engine.NFA, Workload.UNKNOWN, Sizes.GIB, Settings.defaults())
        .chains();
  }
}
