/**
 * Aho-Corasick automata of the reversed patterns. They read text from right to left, so a state
 * names the patterns that <em>start</em> at a position: matches come out in the order that users
 * want, and the longest or earliest at each start costs nothing to find.
 *
 * <p>The {@code Nfa} is built first, and the DFA and the B-FSM are compiled from it. Each is a
 * {@code StateMachine}, which a {@link dev.trawl.internal.automaton.CpuAutomatonScanner} runs over
 * many streams at once. {@code docs/internals/engines.md} says when each wins.
 *
 * <p>A list of wide characters gets a {@code CharacterTrie}, which gives the same results.
 */
package dev.trawl.internal.automaton;
