package dev.trawl.internal.automaton;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.text.MatchRules;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A list whose levels are shared among threads. The conformance tests have only small ones. */
class NfaBuilderTest {
  private static final int LENGTH = 60_000;
  private static final int LONGEST = 40;

  /** The list has over a million states, so the arrays grow, and the DFA has few dense rows. */
  @Test
  void findsTheLongestPatternAtEachStart() {
    Random random = new Random(1);
    byte[] text = new byte[LENGTH + Bytes.PADDING];
    for (int i = 0; i < LENGTH; i++) {
      text[i] = (byte) (126 + random.nextInt(4));
    }
    PatternSet patterns = new PatternSet(MatchRules.EXACT);
    Map<ByteBuffer, Integer> firstIds = new HashMap<>();
    for (int id = 1; id <= 110_000; id++) {
      int start = random.nextInt(LENGTH - LONGEST);
      int length = 7 + random.nextInt(LONGEST - 6);
      patterns.add(text, start, length, id);
      firstIds.putIfAbsent(ByteBuffer.wrap(text, start, length), id);
    }
    int[] expected = new int[LENGTH];
    for (int start = 0; start < LENGTH; start++) {
      for (int length = Math.min(LONGEST, LENGTH - start);
          length > 0 && expected[start] == 0;
          length--) {
        expected[start] = firstIds.getOrDefault(ByteBuffer.wrap(text, start, length), 0);
      }
    }

    Automaton dfa =
        Automaton.build(
            patterns,
            Engine.DFA,
            new Workload(Sizes.MIB, Arrays.copyOf(text, 20)),
            Sizes.GIB,
            Settings.defaults().withThreads(3));

    assertThat(dfa.states()).isGreaterThan(1 << 20);
    assertThat(dfa.tableBytes() - 17L * dfa.states()).isLessThan(Sizes.MIB);
    int[] found = new int[LENGTH];
    dfa.cpuScanner(true)
        .scan(text, 0, LENGTH, LENGTH, (start, pattern) -> found[start] = patterns.id(pattern));
    assertThat(found).isEqualTo(expected);
  }

  @Test
  void buildsFewerSpareRowsForMoreThreads() {
    byte[] bytes = new byte[100_000];
    new Random(1).nextBytes(bytes);
    PatternSet patterns = new PatternSet(MatchRules.EXACT);
    patterns.add(bytes, 0, bytes.length, 1);
    Workload text =
        new Workload(256L * Sizes.MIB, Arrays.copyOfRange(bytes, bytes.length - 2, bytes.length));

    assertThat(rowMegabytes(patterns, text, 1)).isEqualTo(8);
    assertThat(rowMegabytes(patterns, text, 2)).isEqualTo(8);
    assertThat(rowMegabytes(patterns, text, 16)).isEqualTo(1);
  }

  private static long rowMegabytes(PatternSet patterns, Workload text, int threads) {
    Settings settings = Settings.defaults().withThreads(threads);
    Automaton dfa = Automaton.build(patterns, Engine.DFA, text, Sizes.GIB, settings);
    return (dfa.tableBytes() - 17L * dfa.states()) / Sizes.MIB;
  }
}
