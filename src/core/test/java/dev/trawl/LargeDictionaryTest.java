package dev.trawl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.testing.Jvm;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Runs in a JVM of its own, to hold the heap to a known size. */
class LargeDictionaryTest {
  private static final int PATTERNS = 6_000_000;

  @Test
  void sixMillionPatternsFitOneGigabyte() throws Exception {
    assertThat(Jvm.run(List.of("-Xmx1g", LargeDictionaryTest.class.getName())))
        .isEqualTo("1 0 6000\n");
  }

  public static void main(String[] arguments) {
    DictionaryBuilder builder = Dictionary.builder();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < PATTERNS; i++) {
      builder.add(pattern(i));
      if (i % 1000 == 0) {
        text.append(pattern(i)).append(pattern(PATTERNS + i));
      }
    }
    Dictionary dictionary = builder.build();
    System.out.printf(
        "%d %d %d\n",
        dictionary.count(Text.of("has " + pattern(4_999_999))),
        dictionary.count(Text.of("lacks " + pattern(PATTERNS))),
        dictionary.count(Text.of(text)));
  }

  private static String pattern(int number) {
    long bits = new SplittableRandom(number).nextLong();
    return HexFormat.of().toHexDigits(bits) + HexFormat.of().toHexDigits((short) number);
  }
}
