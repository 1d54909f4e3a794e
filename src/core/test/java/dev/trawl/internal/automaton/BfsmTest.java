package dev.trawl.internal.automaton;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.pattern.PatternSpool;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.BfsmTables;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BfsmTest {

  private final Random random = new Random(1);

  @Test
  void tablesOfBinaryPatternsTakeAFiftiethOfTheDenseTableAtMost() {
    Automaton automaton = compile(Stream.generate(() -> bytes(16, 256)).limit(2000).toList());
    long dense = 256L * Integer.BYTES * automaton.states();
    assertThat(automaton.tableBytes()).isLessThanOrEqualTo(dense / 50);
    // Each state is the target of at least one six-byte rule, and packing wastes next to nothing.
    assertThat(automaton.tableBytes()).isLessThan(7L * automaton.states());
  }

  /** Patterns longer than a lane make a wrong guess at its first state last into the next. */
  @ParameterizedTest
  @CsvSource({"1, 700", "2, 12", "4, 600", "26, 5", "256, 3"})
  void lanesAgreeWithOneStream(int alphabet, int longest) {
    byte[] text = bytes(3 * StateMachine.BLOCK + 77, alphabet);
    List<byte[]> patterns = new ArrayList<>();
    for (int left = 300; left > 0; left--) {
      int start = random.nextInt(text.length - longest);
      patterns.add(Arrays.copyOfRange(text, start, start + 1 + random.nextInt(longest)));
    }
    BfsmTables tables = (BfsmTables) compile(patterns).tables();
    List<Long> expected = marks(new CpuAutomatonScanner(new Bfsm(tables), false), text);
    assertThat(expected).hasSizeGreaterThan(200);
    assertThat(marks(new CpuAutomatonScanner(new Bfsm(tables), true), text)).isEqualTo(expected);
  }

  private byte[] bytes(int length, int alphabet) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) (255 - random.nextInt(alphabet));
    }
    return bytes;
  }

  private static Automaton compile(List<byte[]> patterns) {
    try (PatternSpool spool = new PatternSpool(Long.MAX_VALUE, 4 * Sizes.KIB)) {
      patterns.forEach(pattern -> spool.add(pattern, 0, pattern.length));
      Patterns surveyed = Patterns.survey(spool.finish(), MatchRules.EXACT, 1);
      PatternSet set = PatternSet.ofLengths(surveyed, 1, Integer.MAX_VALUE, 1);
      return Automaton.build(set, Engine.BFSM, Workload.UNKNOWN, Sizes.GIB, Settings.defaults());
    }
  }

  private static List<Long> marks(CpuAutomatonScanner scanner, byte[] text) {
    List<Long> marks = new ArrayList<>();
    byte[] padded = Arrays.copyOf(text, text.length + Bytes.PADDING);
    scanner.scan(
        padded, 0, text.length, text.length, (at, result) -> marks.add((long) at << 32 | result));
    return marks;
  }

  @Test
  void aListWithTooManyRulesIsDealtOverSeveralMachines() {
    List<byte[]> patterns =
        Stream.generate(() -> bytes(12 + random.nextInt(13), 26)).limit(25_000).toList();
    Automaton automaton = compile(patterns);
    assertThat(automaton.tablesWithin(Long.MAX_VALUE)).hasSizeGreaterThan(1);
    ByteBuffer text = ByteBuffer.allocate(24 * patterns.size() + Bytes.PADDING);
    List<Long> expected = new ArrayList<>();
    for (int i = 0; i < patterns.size(); i++) {
      expected.add((long) text.position() << 32 | i);
      text.put(patterns.get(i));
    }
    List<Long> marks = new ArrayList<>();
    automaton
        .cpuScanner(true)
        .scan(
            text.array(),
            0,
            text.position(),
            text.position(),
            (at, result) -> marks.add((long) at << 32 | result));
    assertThat(marks).isEqualTo(expected);
  }
}
