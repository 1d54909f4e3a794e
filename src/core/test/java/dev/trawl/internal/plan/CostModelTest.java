package dev.trawl.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.PatternSpool;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CostModelTest {
  @Test
  void aListThatGetsTheTrieIsNotPricedAsASmallDfa() {
    assertThat(step('一', 3, 10_000)).isGreaterThan(1.4 * step('a', 9, 10_000));
  }

  /** A DFA of this list would miss the cache, and the trie's filter does not. */
  @Test
  void aLongListCostsTheTrieLessThanADfa() {
    assertThat(step('一', 3, 100_000)).isLessThan(step('a', 9, 100_000));
  }

  @Test
  void aListTooShortForTheTrieIsPricedAsASmallDfa() {
    assertThat(step('一', 3, 1000)).isEqualTo(step('a', 9, 1000));
  }

  /** The estimate for random words of the 26 characters from {@code first} on. */
  private static double step(char first, int characters, int words) {
    Random random = new Random(1);
    try (PatternSpool spool = new PatternSpool(Long.MAX_VALUE, 64 * Sizes.KIB)) {
      for (int i = 0; i < words; i++) {
        int[] word = random.ints(characters, first, first + 26).toArray();
        byte[] pattern = new String(word, 0, word.length).getBytes(UTF_8);
        spool.add(pattern, 0, pattern.length);
      }
      Patterns patterns = Patterns.survey(spool.finish(), MatchRules.EXACT, 1);
      return CostModel.automatonStep(patterns.histogram(), 10);
    }
  }
}
