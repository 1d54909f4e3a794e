package dev.trawl.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatternCounterTest {
  /** With a limit of 1, the first thread's counts reach the total before the others. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 16})
  void theTotalHasEachThreadsCountsOnce(int threads) {
    for (long limit : new long[] {1, Long.MAX_VALUE}) {
      PatternCounter counter = new PatternCounter();
      List<PatternCounter.ThreadCounts> parts = new ArrayList<>();
      for (int thread = 1; thread <= threads; thread++) {
        PatternCounter.ThreadCounts counts = counter.borrow();
        counts.add(thread, 10L * thread);
        counts.add(1000);
        parts.add(counts);
      }
      for (int i = 0; i < threads; i++) {
        parts.get(i).giveBack(i == 0 ? limit : Long.MAX_VALUE);
      }
      assertThat(counter.total().size()).isEqualTo(threads + 1);
      assertThat(counter.total().get(1000)).isEqualTo(threads);
      for (int thread = 1; thread <= threads; thread++) {
        assertThat(counter.total().get(thread)).isEqualTo(10L * thread);
      }
    }
  }
}
