package dev.trawl.internal.automaton;

import dev.trawl.Engine;
import dev.trawl.internal.automaton.CpuAutomatonScanner.Verdict;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.DfaTables;

/** Runs {@link DfaTables}. */
final class Dfa extends StateMachine {
  static final int PLACE = (1 << DfaTables.WEIGHT_SHIFT) - 1;
  static final int MOST_WEIGHT = 15;

  private final DfaTables tables;
  final int[] rows;
  final byte[] classOf;

  /** A byte of each class. */
  private final byte[] byteOf = new byte[256];

  /** The class of each ASCII char's lower case. */
  private final byte[] foldedClassOf = new byte[0x80];

  Dfa(DfaTables tables) {
    this.tables = tables;
    this.rows = tables.rows();
    this.classOf = tables.classOf();
    for (int value = 0; value < 256; value++) {
      byteOf[classOf[value] & 0xff] = (byte) value;
    }
    for (int value = 0; value < foldedClassOf.length; value++) {
      foldedClassOf[value] = classOf[Character.toLowerCase(value)];
    }
  }

  @Override
  int step(int state, byte[] text, int at) {
    return next(rows, state, classOf[text[at] & 0xff] & 0xff);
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
    return next(rows, state, (fold ? foldedClassOf : classOf)[value] & 0xff);
  }

  /** The trace first holds each byte's class, which saves two loads in each step. */
  @Override
  void traceStreams(byte[] text, int from, int[] trace, int offset) {
    classify(classOf, text, from, trace, offset);
    stepStreams(trace, offset);
  }

  private static void classify(byte[] classOf, byte[] text, int from, int[] trace, int offset) {
    for (int i = 0; i < BLOCK; i++) {
      trace[offset + i] = classOf[text[from + i] & (classOf.length - 1)] & 0xff;
    }
  }

  /** The loop over the streams is unrolled so that their states stay in registers. */
  private void stepStreams(int[] trace, int offset) {
    int[] rows = this.rows;
    int s0 = 0;
    int s1 = 0;
    int s2 = 0;
    int s3 = 0;
    int s4 = 0;
    int s5 = 0;
    int s6 = 0;
    int s7 = 0;
    for (int at = offset + STREAM_BYTES - 1; at >= offset; at--) {
      trace[at] = s0 = next(rows, s0, trace[at]);
      trace[at + STREAM_BYTES] = s1 = next(rows, s1, trace[at + STREAM_BYTES]);
      trace[at + 2 * STREAM_BYTES] = s2 = next(rows, s2, trace[at + 2 * STREAM_BYTES]);
      trace[at + 3 * STREAM_BYTES] = s3 = next(rows, s3, trace[at + 3 * STREAM_BYTES]);
      trace[at + 4 * STREAM_BYTES] = s4 = next(rows, s4, trace[at + 4 * STREAM_BYTES]);
      trace[at + 5 * STREAM_BYTES] = s5 = next(rows, s5, trace[at + 5 * STREAM_BYTES]);
      trace[at + 6 * STREAM_BYTES] = s6 = next(rows, s6, trace[at + 6 * STREAM_BYTES]);
      trace[at + 7 * STREAM_BYTES] = s7 = next(rows, s7, trace[at + 7 * STREAM_BYTES]);
    }
  }

  private int next(int[] rows, int state, int column) {
    // Hot rows end before the table does, so one comparison is both the test and the bounds check.
    int cell = (state & PLACE) + column;
    return cell >= 0 && cell < rows.length ? rows[cell] : fromCold(state, byteOf[column]);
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
