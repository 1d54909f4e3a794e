package dev.trawl.simd;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.pattern.PatternSpool;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Random texts and patterns that a seed determines. */
public final class Seeded {
  private final SplittableRandom random;

  Seeded(long seed) {
    random = new SplittableRandom(seed);
  }

  /** A number from {@code least} to {@code most}, both included. */
  public int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  public long[] longs(int count) {
    return random.longs(count).toArray();
  }

  /** Text over the highest byte values, and exactly the padding that is promised, of the same. */
  public byte[] text(int length, int alphabet) {
    byte[] text = new byte[length + FilterScanner.PADDING];
    for (int i = 0; i < text.length; i++) {
      text[i] = (byte) (255 - random.nextInt(alphabet));
    }
    return text;
  }

  /** The same, made of these strings, with one byte for each character. */
  public byte[] text(int length, String... pieces) {
    byte[] text = new byte[length + FilterScanner.PADDING];
    for (int at = 0; at < text.length; ) {
      String piece = pieces[random.nextInt(pieces.length)];
      for (int i = 0; i < piece.length() && at < text.length; i++) {
        text[at++] = (byte) piece.charAt(i);
      }
    }
    return text;
  }

  /** Parts of a text, its padding included, so that some matches cross its end. */
  public List<byte[]> excerpts(byte[] text, int count, int shortest, int longest) {
    List<byte[]> excerpts = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int length = between(shortest, longest);
      int start = between(0, text.length - length);
      excerpts.add(Arrays.copyOfRange(text, start, start + length));
    }
    return excerpts;
  }

  /** Lends these patterns as a list of several blocks. */
  public static void withPatterns(List<byte[]> patterns, Consumer<Patterns> user) {
    withPatterns(patterns, MatchRules.EXACT, user);
  }

  public static void withPatterns(
      List<byte[]> patterns, MatchRules rules, Consumer<Patterns> user) {
    try (PatternSpool spool = new PatternSpool(Long.MAX_VALUE, 4 * Sizes.KIB)) {
      patterns.forEach(pattern -> spool.add(pattern, 0, pattern.length));
      user.accept(Patterns.survey(spool.finish(), rules, 1));
    }
  }
}
