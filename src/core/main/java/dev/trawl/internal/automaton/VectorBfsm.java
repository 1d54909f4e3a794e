package dev.trawl.internal.automaton;

import static dev.trawl.internal.automaton.RuleProbe.STREAMS;

import dev.trawl.spi.BfsmTables;

/**
 * A B-FSM that steps its streams from vector registers. A block is turned so that each row holds
 * one byte of every stream, in the order of reading, and its states are turned back afterwards.
 */
final class VectorBfsm extends Bfsm {
  private static final int STEPS = BLOCK / STREAMS;

  /** For each byte of a turned block: its value, its wildcard rule's target, and its state. */
  private static final class Rows {
    final int[] inputs = new int[BLOCK];
    final int[] entered = new int[BLOCK];
    final int[] states = new int[BLOCK];
  }

  private static final ThreadLocal<Rows> ROWS = ThreadLocal.withInitial(Rows::new);

  private final RuleProbe probe;

  VectorBfsm(BfsmTables tables, RuleProbe probe) {
    super(tables);
    this.probe = probe;
  }

  @Override
  int lane() {
    return STEPS;
  }

  @Override
  void traceLanes(byte[] text, int from, int[] trace, int offset) {
    Rows rows = ROWS.get();
    for (int stream = 0; stream < STREAMS; stream++) {
      turnIn(text, from + stream * STEPS + STEPS - 1, rows, stream);
    }
    // By rising priority: the wildcard rule, the previous byte's rule, and the state's own.
    System.arraycopy(rows.entered, 0, rows.states, 0, BLOCK);
    probe.applyRules(rows.entered, rows.inputs, rows.states);
    probe.applyRules(rows.states, rows.inputs, rows.states);
    for (int stream = 0; stream < STREAMS; stream++) {
      turnOut(rows.states, stream, trace, offset + stream * STEPS + STEPS - 1);
    }
  }

  private void turnIn(byte[] text, int last, Rows rows, int stream) {
    for (int step = 0; step < STEPS; step++) {
      int input = text[last - step] & 0xff;
      rows.inputs[step * STREAMS + stream] = input;
      rows.entered[step * STREAMS + stream] = defaults[input];
    }
  }

  private static void turnOut(int[] states, int stream, int[] trace, int last) {
    for (int step = 0; step < STEPS; step++) {
      trace[last - step] = states[step * STREAMS + stream];
    }
  }
}
