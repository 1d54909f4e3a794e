package dev.trawl.internal.pattern;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.MatchRules;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatternSetTest {
  /** The list is long enough for repeats to be dropped while other threads read on. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void gathersTheFirstCopyOfEachPatternOfSomeLengths(int threads) {
    Random random = new Random(1);
    Map<String, Integer> expected = new HashMap<>();
    try (PatternSpool spool = new PatternSpool(Long.MAX_VALUE, 4 * Sizes.KIB)) {
      for (int id = 1; id <= 400_000; id++) {
        String pattern = random.nextInt(1 + id / 100) + "x".repeat(40 + random.nextInt(20));
        spool.add(pattern.getBytes(US_ASCII), 0, pattern.length());
        if (pattern.length() >= 45 && pattern.length() < 60) {
          expected.putIfAbsent(pattern, id);
        }
      }
      Patterns patterns = Patterns.survey(spool.finish(), MatchRules.EXACT, 1);

      PatternSet set = PatternSet.ofLengths(patterns, 45, 60, threads);

      assertThat(set.footprint()).isLessThanOrEqualTo(9L * Sizes.MIB);
      Map<String, Integer> found = new HashMap<>();
      for (int index : set.distinct()) {
        found.put(new String(set.written(index), US_ASCII), set.id(index));
      }
      assertThat(found).isEqualTo(expected);
    }
  }
}
