package dev.trawl.simd;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.automaton.CountingScanner;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.spi.DfaTables;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class AutomatonKernelsTest extends Comparison {
  private static final int BLOCK = 16 * 1040;
  private static final int LENGTH = 3 * BLOCK + 77;

  /** Patterns longer than a stream make a wrong guess at its first state last into the next. */
  @ParameterizedTest
  @CsvSource({"1, 1500", "2, 12", "4, 1200", "26, 5", "256, 3"})
  void marksAndWeighsLongTexts(int alphabet, int longest) {
    for (Engine engine : List.of(Engine.DFA, Engine.BFSM)) {
      compare(
          engine + " over " + alphabet,
          data -> {
            byte[] text = data.text(LENGTH, alphabet);
            withAutomaton(
                data.excerpts(text, 100, 1, longest),
                engine,
                Workload.UNKNOWN,
                automaton -> {
                  assertThat(assertSame(automaton, text, 0, LENGTH, LENGTH)).isPositive();
                  for (int length : new int[] {BLOCK - 1, BLOCK, BLOCK + 1}) {
                    int from = data.between(0, BLOCK);
                    assertSame(automaton, text, from, from + length, LENGTH);
                  }
                });
          });
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DFA", "BFSM"})
  void marksAndWeighsEveryShortLength(Engine engine) {
    compare(
        engine,
        data -> {
          byte[] text = data.text(300, 3);
          withAutomaton(
              data.excerpts(text, 30, 1, 9),
              engine,
              Workload.UNKNOWN,
              automaton -> {
                for (int from = 0; from <= 300; from++) {
                  assertSame(automaton, text, from, 300, 300);
                  assertSame(automaton, text, 0, from, Math.min(300, from + data.between(0, 10)));
                }
              });
        });
  }

  @ParameterizedTest
  @CsvSource({"2, 40", "26, 12", "256, 6"})
  void followsColdStates(int alphabet, int longest) {
    compare(
        alphabet,
        data -> {
          byte[] text = data.text(LENGTH, alphabet);
          withAutomaton(
              data.excerpts(text, 2000, 2, longest),
              Engine.DFA,
              Workload.unsampled(1000),
              automaton -> {
                assertThat(((DfaTables) automaton.tables()).stateOf()).isNotEmpty();
                assertThat(assertSame(automaton, text, 0, LENGTH, LENGTH)).isPositive();
              });
        });
  }

  /**
   * The counting streams of a DFA, in several blocks. A pattern that is longer than a stream, and
   * that overlaps itself, keeps the wrong guess at a first state alive through whole streams.
   */
  @ParameterizedTest
  @CsvSource({"1, 3000, 3", "2, 9, 40", "256, 2, 900"})
  void countsWithoutATrace(int alphabet, int longest, int patterns) {
    int length = 64 * (2112 + 400) + 13;
    compareSlow(
        alphabet,
        data -> {
          byte[] text = data.text(length, alphabet);
          withAutomaton(
              data.excerpts(text, patterns, (longest + 1) / 2, longest),
              Engine.DFA,
              Workload.UNKNOWN,
              automaton -> {
                assertThat(((DfaTables) automaton.tables()).stateOf()).isEmpty();
                assertThat(assertSame(automaton, text, 0, length, length)).isPositive();
                int from = data.between(0, 99);
                assertSame(automaton, text, from, from + 64 * 320 - data.between(0, 1), length);
              });
        });
  }

  /** The state that counts too many is then met only when a stream is repaired. */
  @Test
  void weighsAHeavyChainAcrossTwoStreams() {
    List<byte[]> runs = IntStream.rangeClosed(1, 20).mapToObj(byte[]::new).toList();
    int length = 64 * 320;
    byte[] text = new Seeded(1).text(length, "x");
    Arrays.fill(text, 320 - 10, 320 + 10, (byte) 0);
    withAutomaton(
        runs,
        Engine.DFA,
        Workload.UNKNOWN,
        each -> assertThat(assertSame(each, text, 0, length, length)).isEqualTo(210));
  }

  /** A DFA's state counts at most 15 patterns, and here up to 40 start at one place. */
  @Test
  void weighsHeavyChains() {
    List<byte[]> runs = IntStream.rangeClosed(1, 40).mapToObj(byte[]::new).toList();
    compare(
        "runs",
        data -> {
          byte[] text = data.text(LENGTH, "x", "\0".repeat(7), "\0");
          for (Workload workload : List.of(Workload.UNKNOWN, Workload.unsampled(20))) {
            withAutomaton(
                runs, Engine.DFA, workload, each -> assertSame(each, text, 0, LENGTH, LENGTH));
          }
        });
  }

  private static void withAutomaton(
      List<byte[]> list, Engine engine, Workload workload, Consumer<Automaton> user) {
    Seeded.withPatterns(
        list,
        patterns -> {
          PatternSet set = PatternSet.ofLengths(patterns, 1, Integer.MAX_VALUE, 1);
          user.accept(Automaton.build(set, engine, workload, Sizes.GIB, Settings.defaults()));
        });
  }

  /** Returns the number of occurrences. */
  private long assertSame(Automaton automaton, byte[] text, int from, int to, int limit) {
    CountingScanner java = automaton.cpuScanner(false);
    Pairs expected = new Pairs();
    java.scan(text, from, to, limit, expected);
    Pairs marks = new Pairs();
    kernels.scan(automaton.tables(), text, from, to, limit, marks);
    assertThat(marks.inOrderOfArrival()).isEqualTo(expected.inOrderOfArrival());

    int[] weights = new int[automaton.patterns().size()];
    Arrays.setAll(weights, automaton.chains()::size);
    long count = java.count(text, from, to, limit, automaton.chains());
    assertThat(kernels.countMatches(automaton.tables(), weights, text, from, to, limit))
        .isEqualTo(count);
    return count;
  }
}
