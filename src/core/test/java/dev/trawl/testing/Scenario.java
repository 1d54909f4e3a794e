package dev.trawl.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/**
 * A search, whole. Strings stand for bytes, one each, as in ISO 8859-1.
 *
 * @param streamed whether the texts arrive as streams, in ragged reads
 */
public record Scenario(
    List<String> patterns,
    List<String> texts,
    MatchRules rules,
    MatchKind kind,
    Settings settings,
    Workload workload,
    boolean streamed,
    Terminators terminators) {
  /** A scenario whose lines end with LF. */
  public Scenario(
      List<String> patterns,
      List<String> texts,
      MatchRules rules,
      MatchKind kind,
      Settings settings,
      Workload workload,
      boolean streamed) {
    this(patterns, texts, rules, kind, settings, workload, streamed, Terminators.NEWLINE);
  }

  /** Small alphabets, so that patterns repeat, nest and overlap. */
  private static final List<List<String>> ALPHABETS =
      List.of(
          List.of("a", "b"),
          List.of("A", "C", "G", "T"),
          List.of("a", "b", "B", " ", "\r", "\n", "\r\n", "\0"),
          List.of("a", "b", "A", "B", " ", "-", "_", "\n", "\r\n", "1"),
          List.of("k", "K", "\u212a", "é", "É", "ſ", "s", "Ⱥ", "ⱥ", " ", "\n", "語", "😀"),
          List.of("e", "t", "a", "o", "i", "n", "s", "h", "r", "d", "l", "u", " ", " ", "\0"));

  public static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }

  /** The UTF-8 bytes of a text, one in each character. */
  public static String utf8(String text) {
    return new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  /** A random search, with batches and budgets so small that edges and rounds are crossed. */
  public static Scenario random(long seed, List<Engine> engines) {
    Random random = new Random(seed);
    List<String> alphabet = pick(random, ALPHABETS);
    int shortest = pick(random, List.of(1, 1, 3, 6, 12, 20, 40));
    int spread = pick(random, List.of(1, 4, 30, 400));
    List<String> patterns = new ArrayList<>();
    for (int left = random.nextInt(pick(random, List.of(4, 30, 150))); left > 0; left--) {
      patterns.add(
          patterns.isEmpty() || random.nextInt(4) > 0
              ? word(random, alphabet, shortest + random.nextInt(spread))
              : partOf(random, pick(random, patterns), shortest, alphabet));
    }
    if (random.nextInt(5) == 0) {
      patterns.addAll(nested(random, alphabet));
    }
    if (!patterns.isEmpty() && random.nextInt(8) == 0) {
      List<String> repeated = List.of(pick(random, patterns), pick(random, patterns));
      for (int left = random.nextInt(400); left > 0; left--) {
        patterns.add(random.nextInt(patterns.size()), pick(random, repeated));
      }
    }
    List<String> texts = new ArrayList<>();
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      texts.add(text(random, alphabet, patterns));
    }
    Engine engine = pick(random, engines);
    boolean mustFit = engine != Engine.AUTO && engine != Engine.FFBF;
    Set<Optimization> optimizations = new HashSet<>(Optimization.defaults());
    for (Optimization technique : Optimization.values()) {
      if (random.nextInt(10) == 0 && !optimizations.remove(technique)) {
        optimizations.add(technique);
      }
    }

    Settings settings =
        new Settings(
            engine,
            1 + random.nextInt(3),
            mustFit ? 64 * Sizes.MIB : pick(random, List.of(48, 256, 65536)) * (long) Sizes.KIB,
            pick(random, List.of(17, 100, 1000, 20_000)),
            optimizations);
    MatchRules rules =
        new MatchRules(
            random.nextInt(3) == 0,
            random.nextBoolean()
                ? MatchRules.Boundary.NONE
                : pick(random, List.of(MatchRules.Boundary.values())),
            random.nextInt(3) == 0);
    byte[] sample = random.nextBoolean() ? new byte[0] : FoldedText.of(bytes(texts.get(0)), rules);
    Workload workload = new Workload(pick(random, List.of(10L, 100_000L, 1L << 34)), sample);
    MatchKind kind = pick(random, List.of(MatchKind.values()));
    return new Scenario(patterns, texts, rules, kind, settings, workload, random.nextInt(3) == 0);
  }

  /** The same search with other line ends, which only a search for lines may have. */
  public Scenario with(MatchKind other) {
    return new Scenario(patterns, texts, rules, other, settings, workload, streamed, terminators);
  }

  public Scenario with(Terminators others) {
    return new Scenario(patterns, texts, rules, kind, settings, workload, streamed, others);
  }

  public static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String word(Random random, List<String> alphabet, int length) {
    StringBuilder word = new StringBuilder();
    while (word.length() < length) {
      word.append(utf8(pick(random, alphabet)));
    }
    return word.toString();
  }

  /**
   * A chain of prefixes such as "a", "aa", "aaa", in any order, some of which end within a word.
   */
  private static List<String> nested(Random random, List<String> alphabet) {
    String unit = word(random, alphabet, 1 + random.nextInt(3));
    String gap = pick(random, List.of("", " "));
    List<String> chain = new ArrayList<>();
    StringBuilder whole = new StringBuilder(unit);
    for (int left = 20 + random.nextInt(30); left > 0; left--) {
      chain.add(whole.toString());
      whole.append(random.nextInt(20) == 0 ? "" : gap).append(unit);
    }
    Collections.shuffle(chain, random);
    return chain;
  }

  /** Whole characters of another pattern, and perhaps a few more. */
  private static String partOf(Random random, String other, int shortest, List<String> alphabet) {
    int[] characters = new String(bytes(other), UTF_8).codePoints().toArray();
    int length = Math.min(characters.length, shortest + random.nextInt(characters.length));
    int from = random.nextBoolean() ? 0 : random.nextInt(characters.length - length + 1);
    return utf8(new String(characters, from, length)) + word(random, alphabet, random.nextInt(2));
  }

  private static String text(Random random, List<String> alphabet, List<String> patterns) {
    int size = random.nextInt(pick(random, List.of(3, 300, 3000, 25_000)));
    int gap = pick(random, List.of(2, 50, 2000));
    StringBuilder text = new StringBuilder();
    while (text.length() < size) {
      if (!patterns.isEmpty()) {
        String pattern = pick(random, patterns);
        text.append(pick(random, List.of("", " ", "\n", "\n", "\0", "\r")))
            .append(random.nextInt(4) > 0 ? pattern : partOf(random, pattern, 1, alphabet))
            .append(pick(random, List.of("", " ", "\n", "\r\n", "\0", "\r", "\r\0")));
      }
      text.append(word(random, alphabet, random.nextInt(gap)));
    }
    return text.toString();
  }
}
