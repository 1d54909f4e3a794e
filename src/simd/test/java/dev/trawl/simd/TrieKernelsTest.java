package dev.trawl.simd;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.automaton.PrefixChains;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Utf8;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Compares both forms of the trie over characters with the NFA, on partly ill-formed text. */
class TrieKernelsTest extends Comparison {
  private static final int LENGTH = 7000;

  @Test
  void marksAndCountsAsTheNfaDoes() {
    compare(
        "trie",
        data -> {
          StringBuilder characters = new StringBuilder();
          while (characters.length() < LENGTH) {
            characters.appendCodePoint(
                new int[] {0, 'a', 'é', '語', '誠', 0x1f600}[data.between(0, 5)]);
          }
          byte[] text =
              Arrays.copyOf(Utf8.encode(characters.toString()), LENGTH + FilterScanner.PADDING);
          for (int i = 0; i < 200; i++) {
            text[data.between(0, LENGTH)] = (byte) data.between(0, 255);
          }
          PatternSet patterns = wholeCharacters(data, text);
          Automaton trie = trieOf(patterns);
          Automaton nfa = nfaOf(patterns);
          assertThat(assertSame(trie, nfa, text, 0, LENGTH, LENGTH)).isPositive();
          for (int length = 0; length < 200; length++) {
            int from = data.between(0, 4000);
            int to = from + length + (length % 2) * 1950;
            assertSame(trie, nfa, text, from, to, to + data.between(0, 9));
          }
        });
  }

  /** Overlong, cut and over-full sequences must not be taken for the characters they resemble. */
  @Test
  void decodesOnlyWellFormedCharacters() {
    int[] edges = {0, 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xe000, 0xffff, 0x10000, 0x10ffff};
    PatternSet patterns = new PatternSet(MatchRules.EXACT);
    for (int first : edges) {
      add(patterns, first);
      for (int second : edges) {
        add(patterns, first, second);
      }
    }
    byte[] bytes = HexFormat.of().parseHex("007f808f909fa0bfc0c1c2dfe0edeeeff0f4f7f8");
    int length = 4 * 20 * 20 * 20 * 4;
    byte[] text = new byte[length + FilterScanner.PADDING];
    for (int at = 0, n = 0; at < length; n++) {
      text[at++] = bytes[n % 20];
      text[at++] = bytes[n / 20 % 20];
      text[at++] = bytes[n / 400 % 20];
      text[at++] = (byte) new int[] {0, 0x80, 0xbf, 0xc0}[n / 8000];
    }
    assertThat(assertSame(trieOf(patterns), nfaOf(patterns), text, 0, length, length)).isPositive();
  }

  @Test
  void isBuiltBySeveralThreads() {
    compareSlow(
        "shards",
        data -> {
          int[] characters = new int[LENGTH];
          Arrays.setAll(characters, i -> '一' + data.between(0, data.between(0, 500)));
          PatternSet patterns = new PatternSet(MatchRules.EXACT);
          while (patterns.size() < 25_000) {
            int start = data.between(0, LENGTH - 5);
            add(patterns, Arrays.copyOfRange(characters, start, start + data.between(1, 4)));
          }
          int length = 3 * LENGTH;
          byte[] text =
              Arrays.copyOf(
                  Utf8.encode(new String(characters, 0, LENGTH)), length + FilterScanner.PADDING);
          assertThat(assertSame(trieOf(patterns), nfaOf(patterns), text, 0, length, length))
              .isGreaterThan(LENGTH);
        });
  }

  private static void add(PatternSet patterns, int... characters) {
    byte[] bytes = Utf8.encode(new String(characters, 0, characters.length));
    patterns.add(bytes, 0, bytes.length, patterns.size() + 1);
  }

  /** The trie that the kernel builds, which must be the one that Java builds. */
  private Automaton trieOf(PatternSet patterns) {
    Automaton java = Automaton.trieOf(patterns, Sizes.GIB, 3, null);
    Automaton built = Automaton.trieOf(patterns, Sizes.GIB, 3, kernels);
    assertThat(Arrays.mismatch(built.trieTables().singles(), java.trieTables().singles()))
        .isNegative();
    assertThat(Arrays.mismatch(built.trieTables().pairs(), java.trieTables().pairs())).isNegative();
    assertThat(Arrays.mismatch(built.trieTables().slots(), java.trieTables().slots())).isNegative();
    assertThat(Arrays.mismatch(linksOf(built), linksOf(java))).isNegative();
    return built;
  }

  private static int[] linksOf(Automaton automaton) {
    PrefixChains chains = automaton.chains();
    return IntStream.range(0, automaton.patterns().size())
        .flatMap(i -> IntStream.of(chains.shorter(i), chains.earliest(i), chains.size(i)))
        .toArray();
  }

  private static Automaton nfaOf(PatternSet patterns) {
    return Automaton.build(patterns, Engine.NFA, Workload.UNKNOWN, Sizes.GIB, Settings.defaults());
  }

  /**
   * Excerpts that start with two well-formed characters, and hold as many bytes as the first byte
   * of each later one announces.
   */
  private static PatternSet wholeCharacters(Seeded data, byte[] text) {
    PatternSet patterns = new PatternSet(MatchRules.EXACT);
    for (int id = 1000; id > 0; id--) {
      int start = data.between(0, LENGTH - 100);
      int end = start;
      for (int left = data.between(1, 12); left > 0; left--) {
        end += Math.max(1, Math.min(4, Integer.numberOfLeadingZeros(~text[end] << 24)));
      }
      int first = Utf8.at(text, start, LENGTH);
      if (first != Utf8.INVALID
          && Utf8.at(text, start + Utf8.length(first), LENGTH) != Utf8.INVALID) {
        patterns.add(text, start, end - start, id);
      }
    }
    return patterns;
  }

  private long assertSame(Automaton trie, Automaton nfa, byte[] text, int from, int to, int limit) {
    Pairs byNfa = new Pairs();
    nfa.cpuScanner(false).scan(text, from, to, limit, byNfa);
    long[] expected = byNfa.inOrderOfArrival();
    Pairs java = new Pairs();
    trie.cpuScanner(false).scan(text, from, to, limit, java);
    assertThat(java.inOrderOfArrival()).isEqualTo(expected);

    long[] found = new long[to - from];
    long size = kernels.walkTrie(trie.trieTables(), text, from, to, limit, found);
    Pairs marks = new Pairs();
    Arrays.stream(found, 0, (int) size).forEach(mark -> marks.add((int) mark, (int) (mark >>> 32)));
    assertThat(marks.inOrderOfArrival()).isEqualTo(expected);

    long count = nfa.cpuScanner(false).count(text, from, to, limit, nfa.chains());
    assertThat(trie.cpuScanner(false).count(text, from, to, limit, trie.chains())).isEqualTo(count);
    assertThat(kernels.walkTrie(trie.trieTables(), text, from, to, limit, null)).isEqualTo(count);
    return count;
  }
}
