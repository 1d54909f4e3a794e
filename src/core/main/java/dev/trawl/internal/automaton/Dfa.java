package dev.trawl.internal.automaton;

import dev.trawl.Engine;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.DfaTables;

/** Runs {@link DfaTables}. */
final class Dfa extends Machine {
  static final int PLACE = (1 << DfaTables.WEIGHT_SHIFT) - 1;
  static final int HEAVIEST = 15;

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
    return next(rows, classOf, state, text[at]);
  }

  /** The lanes are written out so that their states stay in registers. */
  @Override
  void traceLanes(byte[] text, int from, int[] trace, int offset) {
    int[] rows = this.rows;
    byte[] classOf = this.classOf;
    int s0 = 0;
    int s1 = 0;
    int s2 = 0;
    int s3 = 0;
    int s4 = 0;
    int s5 = 0;
    int s6 = 0;
    int s7 = 0;
    int shift = offset - from;
    for (int at = from + LANE - 1; at >= from; at--) {
      trace[at + shift] = s0 = next(rows, classOf, s0, text[at]);
      trace[at + shift + LANE] = s1 = next(rows, classOf, s1, text[at + LANE]);
      trace[at + shift + 2 * LANE] = s2 = next(rows, classOf, s2, text[at + 2 * LANE]);
      trace[at + shift + 3 * LANE] = s3 = next(rows, classOf, s3, text[at + 3 * LANE]);
      trace[at + shift + 4 * LANE] = s4 = next(rows, classOf, s4, text[at + 4 * LANE]);
      trace[at + shift + 5 * LANE] = s5 = next(rows, classOf, s5, text[at + 5 * LANE]);
      trace[at + shift + 6 * LANE] = s6 = next(rows, classOf, s6, text[at + 6 * LANE]);
      trace[at + shift + 7 * LANE] = s7 = next(rows, classOf, s7, text[at + 7 * LANE]);
    }
  }

  private int next(int[] rows, byte[] classOf, int state, byte value) {
    // Hot rows end before the table does, so one comparison is both the test and the bounds check.
    int cell = (state & PLACE) + (classOf[value & 0xff] & 0xff);
    return cell >= 0 && cell < rows.length ? rows[cell] : fromCold(state, value);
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
  long weigh(int[] states, int count, Chains chains) {
    int total = 0;
    int overflow = 0;
    for (int i = 0; i < count; i++) {
      int weight = states[i] >>> DfaTables.WEIGHT_SHIFT;
      total += weight;
      overflow |= weight + 1;
    }
    return overflow <= HEAVIEST ? total : super.weigh(states, count, chains);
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
  AutomatonTables tables() {
    return tables;
  }

  @Override
  Engine engine() {
    return Engine.DFA;
  }

  @Override
  int longestPattern() {
    return tables.longestPattern();
  }

  @Override
  long bytes() {
    return 4L * rows.length + classOf.length + 17L * tables.stateOf().length;
  }
}
