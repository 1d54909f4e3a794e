package dev.trawl.internal.automaton;

/** A transition function, as the CPU runs it. State 0 is the start. */
abstract class StateMachine implements Machine {
  /** How many streams are stepped at once, so that their loads overlap. */
  static final int STREAMS = 4;

  /** The length of each; not a power of two, which would put them all in one cache set. */
  static final int STREAM_BYTES = 1040;

  static final int BLOCK = STREAMS * STREAM_BYTES;

  abstract int longestPattern();

  /** The state after the byte at {@code at}. Unless the state is 0, the next byte was read last. */
  abstract int step(int state, byte[] text, int at);

  /** The longest pattern that the state accepts, or {@link PrefixChains#NONE}. */
  abstract int result(int state);

  /** A state with none of these bits set does not accept. */
  abstract int acceptBits();

  @Override
  public CountingScanner scanner(boolean interleaved) {
    return new CpuAutomatonScanner(this, interleaved);
  }

  /** How many patterns the first {@code count} states accept in all. */
  long countMatches(int[] states, int count, PrefixChains chains) {
    int acceptBits = acceptBits();
    long total = 0;
    for (int i = 0; i < count; i++) {
      if ((states[i] & acceptBits) != 0) {
        total += chains.size(result(states[i]));
      }
    }
    return total;
  }
}
