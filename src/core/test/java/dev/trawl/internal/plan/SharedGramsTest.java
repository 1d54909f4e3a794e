package dev.trawl.internal.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SharedGramsTest {
  private final Random random = new Random(1);

  @Test
  void unrelatedTextSharesNoLongGram() {
    SharedGrams shared = new SharedGrams(string("abcdefgh", 65_536), examples("abcdefgh"), 2);
    assertEquals(0, shared.share(16, 1e6));
  }

  @Test
  void theShareGrowsWithTheListBeyondItsExamples() {
    // There are 6^8 grams, of which the examples hold about 2%.
    SharedGrams shared = new SharedGrams(string("abcdef", 65_536), examples("abcdef"), 2);
    for (double patterns : new double[] {10_000, 200_000}) {
      double expected = 1 - Math.exp(-patterns / Math.pow(6, 8));
      assertEquals(expected, shared.share(8, patterns), 0.4 * expected);
    }
  }

  @Test
  void aRepeatedPhraseCountsForItsPartOfTheText() {
    byte[] text = string("abcdefgh", 65_536);
    Arrays.fill(text, 0, text.length / 4, (byte) 'z');
    SharedGrams shared = new SharedGrams(text, List.of(string("z", 40)), 2);
    assertEquals(0.25, shared.share(14, 1e6), 0.03);
  }

  @Test
  void lettersThatPackAlikeShareEveryPackedGram() {
    SharedGrams shared = new SharedGrams(string("aiqy", 65_536), examples("aiqy"), 2);
    assertEquals(0, shared.share(16, 10_000), 0.001);
    assertEquals(1, shared.share(32, 10_000));
  }

  private List<byte[]> examples(String letters) {
    return Stream.generate(() -> string(letters, 40)).limit(1000).toList();
  }

  private byte[] string(String letters, int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) letters.charAt(random.nextInt(letters.length()));
    }
    return bytes;
  }
}
