package dev.trawl.internal.searcher;

import dev.trawl.Engine;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.MatchRules;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;

/**
 * A seeded list and text for {@link DeviceBench}.
 *
 * @param gap how many random bytes lie between two patterns that are planted in the text
 */
record BenchWorkload(
    String name, Engine engine, String alphabet, int patterns, int shortest, int longest, int gap) {
  private static final String LETTERS = "abcdefghijklmnopqrstuvwxyz";
  private static final String MIXED = LETTERS + "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 .";
  private static final int LINE_BYTES = 120;

  /** Each engine that a device runs, with few matches and with many. */
  static final List<BenchWorkload> MAIN =
      List.of(
          new BenchWorkload("rare", Engine.AUTO, MIXED, 1_000_000, 19, 19, 100_000),
          new BenchWorkload("genome", Engine.AUTO, "ACGT", 200_000, 31, 31, 100_000),
          new BenchWorkload("frequent", Engine.AUTO, MIXED, 200_000, 12, 40, 500),
          new BenchWorkload("words-dfa", Engine.DFA, LETTERS, 10_000, 3, 10, 20),
          new BenchWorkload("words-bfsm", Engine.BFSM, LETTERS, 10_000, 3, 10, 20));

  PatternList list(int threads) {
    PatternListBuilder builder = new PatternListBuilder(Sizes.GIB, Sizes.MIB, true, false);
    for (int i = 0; i < patterns; i++) {
      builder.add(pattern(i));
    }
    return builder.build(false, MatchRules.Boundary.NONE, threads);
  }

  byte[] text(int length) {
    Random random = new Random(-1);
    byte[] text = letters(random, length);
    for (int at = LINE_BYTES; at < length; at += LINE_BYTES) {
      text[at] = '\n';
    }
    for (int at = 0; at + longest <= length; at += gap + longest) {
      byte[] planted = pattern(random.nextInt(patterns));
      System.arraycopy(planted, 0, text, at, planted.length);
    }
    return text;
  }

  private byte[] pattern(int number) {
    // Neighbouring seeds would start with similar values.
    Random random = new Random(number * 0x9E3779B97F4A7C15L);
    return letters(random, random.nextInt(shortest, longest + 1));
  }

  private byte[] letters(Random random, int length) {
    byte[] letters = alphabet.getBytes(StandardCharsets.US_ASCII);
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    for (int i = 0; i < length; i++) {
      bytes[i] = letters[((bytes[i] & 0xff) * letters.length) >>> Byte.SIZE];
    }
    return bytes;
  }
}
