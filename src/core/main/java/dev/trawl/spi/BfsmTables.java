package dev.trawl.spi;

/**
 * A B-FSM: prioritised transition rules, hashed into clusters of 256 slots.
 *
 * <p>From its low bit up, a state holds an 8-bit code, a 15-bit cluster, an 8-bit index mask and a
 * flag that says it accepts. The low 23 bits are its <em>name</em>, which no other state has. Its
 * rule for a byte can only be in slot {@code (name & ~mask) | (byte & mask)}, and is there if
 * {@code tests[slot] == (code << 8 | byte)}; the next state is then {@code targets[slot]}.
 *
 * <p>Three rules are tried, in falling priority: the rule of the current state; the rule of {@code
 * defaults[previous byte]}, which stands for any state that was entered by that byte; and the
 * wildcard rule, whose target is {@code defaults[byte]}. Before a stream's first byte, state 0
 * stands in for {@code defaults[previous byte]}. An empty slot has a test that no probe of it can
 * meet.
 *
 * <p>Bit {@code name} of {@code accepting} is set for a state that accepts. Its result is in {@code
 * results} at the rank of that bit, and {@code ranks[w]} counts the bits before word {@code w}.
 */
@SuppressWarnings("ArrayRecordComponent") // Tables are too large to copy and are never compared.
public record BfsmTables(
    int longestPattern,
    int[] defaults,
    char[] tests,
    int[] targets,
    int[] accepting,
    int[] ranks,
    int[] results)
    implements AutomatonTables {
  /** How many low bits of a state are its name. */
  public static final int NAME_BITS = 23;
}
