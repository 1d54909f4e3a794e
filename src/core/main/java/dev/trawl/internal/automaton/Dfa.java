package dev.trawl.internal.automaton;

import dev.trawl.Engine;
import dev.trawl.internal.automaton.CpuAutomatonScanner.Verdict;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.DfaTables;

/** Runs {@link DfaTables}. */
final class Dfa extends StateMachine {
  static final int PLACE = (1 << DfaTables.WEIGHT_SHIFT) - 1;
  static final int MOST_WEIGHT = 15;

  private static final byte[] LOWER_CASE = new byte[0x80];

  static {
    for (int value = 0; value < LOWER_CASE.length; value++) {
      LOWER_CASE[value] = (byte) Character.toLowerCase(value);
    }
  }

  private final DfaTables tables;
  final int[] rows;
  final byte[] classOf;

  Dfa(DfaTables tables) {
    this.tables = tables;
    this.rows = tables.rows();
    this.classOf = tables.classOf();
  }

  @Override
  int step(int state, byte[] text, int at) {
    return next(state, text[at]);
  }

  private int next(int state, byte value) {
    // Hot rows end before the table does, so one comparison is both the test and the bounds check.
    int cell = (state & PLACE) + (classOf[value & 0xff] & 0xff);
    return cell >= 0 && cell < rows.length ? rows[cell] : fromCold(state, value);
  }

  /** See {@link CpuAutomatonScanner#searchAscii}. */
  Verdict searchAscii(String text, boolean fold) {
    int state = 0;
    for (int at = text.length() - 1; at >= 0; at--) {
      char value = text.charAt(at);
      if (value >= 0x80) {
        return Verdict.UNKNOWN;
      }
      state = stepAscii(state, value, fold);
      if ((state & ~PLACE) != 0) {
        return Verdict.OCCURS;
      }
    }
    return Verdict.ABSENT;
  }

  /** The state after an ASCII char, which is read as lower case if {@code fold}. */
  int stepAscii(int state, char value, boolean fold) {
    return next(state, fold ? LOWER_CASE[value] : (byte) value);
  }

  int fromCold(int state, byte value) {
    int place = state & PLACE;
    while (place >= rows.length) {
      int node = place - rows.length;
      int child = Nfa.child(tables.labels(), tables.firstChild(), node, value);
      if (child != 0) {
        return tables.stateOf()[child];
      }
      place = tables.stateOf()[tables.fail()[node]] & PLACE;
    }
    return rows[place + (classOf[value & 0xff] & 0xff)];
  }

  @Override
  long countMatches(int[] states, int count, PrefixChains chains) {
    int total = 0;
    int overflow = 0;
    for (int i = 0; i < count; i++) {
      int weight = states[i] >>> DfaTables.WEIGHT_SHIFT;
      total += weight;
      overflow |= weight + 1;
    }
    return overflow <= MOST_WEIGHT ? total : super.countMatches(states, count, chains);
  }

  @Override
  int result(int state) {
    int place = state & PLACE;
    return place < rows.length
        ? rows[place + tables.classes()]
        : tables.results()[place - rows.length];
  }

  @Override
  int acceptBits() {
    return ~PLACE;
  }

  @Override
  public AutomatonTables tables() {
    return tables;
  }

  @Override
  public Engine engine() {
    return Engine.DFA;
  }

  @Override
  int longestPattern() {
    return tables.longestPattern();
  }

  @Override
  public long bytes() {
    return 4L * rows.length + classOf.length + 17L * tables.stateOf().length;
  }
}
