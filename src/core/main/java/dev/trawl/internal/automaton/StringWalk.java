package dev.trawl.internal.automaton;

import dev.trawl.MatchHandler;
import dev.trawl.MatchKind;
import dev.trawl.internal.automaton.CpuAutomatonScanner.Verdict;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.spi.DfaTables;
import org.jspecify.annotations.Nullable;

/**
 * Steps a DFA through the chars of a tiny ASCII string. It needs no encoding and no cursors, which
 * take longer than this whole search. Every occurrence counts, whatever lies beside it. Immutable.
 */
public final class StringWalk {
  /** Beyond this, a filter or interleaved streams repay their set-up. It must be below 64. */
  public static final int MOST_CHARS = 40;

  /** The count of a string that has to be searched in another way. */
  public static final int UNKNOWN = -1;

  private final Dfa dfa;
  private final PatternSet patterns;
  private final PrefixChains chains;
  private final MatchKind kind;
  private final boolean fold;

  private StringWalk(Dfa dfa, Automaton automaton, MatchKind kind, boolean fold) {
    this.dfa = dfa;
    this.patterns = automaton.patterns();
    this.chains = automaton.chains();
    this.kind = kind;
    this.fold = fold;
  }

  /**
   * The walk of an automaton, or null if that is not a DFA.
   *
   * @param fold whether to read capitals as lower case
   */
  public static @Nullable StringWalk of(Automaton automaton, MatchKind kind, boolean fold) {
    return automaton.machine() instanceof Dfa dfa
        ? new StringWalk(dfa, automaton, kind, fold)
        : null;
  }

  /** Whether some pattern occurs. */
  public Verdict search(String text) {
    return text.length() > MOST_CHARS ? Verdict.UNKNOWN : dfa.searchAscii(text, fold);
  }

  /**
   * How many matches there are, or {@link #UNKNOWN}.
   *
   * @param states room for {@link #MOST_CHARS} values, which are overwritten
   */
  public int count(String text, int[] states) {
    if (text.length() > MOST_CHARS) {
      return UNKNOWN;
    }
    if (kind == MatchKind.OVERLAPPING) {
      return countOverlapping(text);
    }
    long starts = trace(text, states);
    return starts == UNKNOWN ? UNKNOWN : reportLeftmost(states, starts, (start, end, id) -> true);
  }

  /**
   * Hands over the matches by start and then by end, until the handler has had enough.
   *
   * @param states as for {@link #count}
   * @return false, before any match is handed over, if the string has to be searched in another way
   */
  public boolean forEachMatch(String text, int[] states, MatchHandler handler) {
    long starts = text.length() > MOST_CHARS ? UNKNOWN : trace(text, states);
    if (starts == UNKNOWN) {
      return false;
    }
    if (kind == MatchKind.OVERLAPPING) {
      reportOverlapping(states, starts, handler);
    } else {
      reportLeftmost(states, starts, handler);
    }
    return true;
  }

  /** Notes the state at each char. Returns a bit for each that accepts, or {@link #UNKNOWN}. */
  private long trace(String text, int[] states) {
    long starts = 0;
    for (int at = text.length() - 1, state = 0; at >= 0; at--) {
      char next = text.charAt(at);
      if (next >= 0x80) {
        return UNKNOWN;
      }
      states[at] = state = dfa.stepAscii(state, next, fold);
      // A branch on whether the state accepts would often be mispredicted.
      starts = 2 * starts + (-weight(state) >>> 31);
    }
    return starts;
  }

  private int countOverlapping(String text) {
    int count = 0;
    for (int at = text.length() - 1, state = 0; at >= 0; at--) {
      char next = text.charAt(at);
      if (next >= 0x80) {
        return UNKNOWN;
      }
      state = dfa.stepAscii(state, next, fold);
      count += weight(state) < Dfa.MOST_WEIGHT ? weight(state) : chains.size(dfa.result(state));
    }
    return count;
  }

  private void reportOverlapping(int[] states, long starts, MatchHandler handler) {
    for (long left = starts; left != 0; left &= left - 1) {
      int start = Long.numberOfTrailingZeros(left);
      if (!reportChain(start, dfa.result(states[start]), handler)) {
        return;
      }
    }
  }

  /** Reports a pattern after its prefixes, and returns whether to go on. */
  private boolean reportChain(int start, int pattern, MatchHandler handler) {
    int prefix = chains.shorter(pattern);
    return (prefix == PrefixChains.NONE || reportChain(start, prefix, handler))
        && handler.onMatch(start, start + patterns.length(pattern), patterns.id(pattern));
  }

  /** Returns how many matches were reported. */
  private int reportLeftmost(int[] states, long starts, MatchHandler handler) {
    int count = 0;
    for (long left = starts; left != 0; count++) {
      int start = Long.numberOfTrailingZeros(left);
      int longest = dfa.result(states[start]);
      int pattern = kind == MatchKind.LEFTMOST_FIRST ? chains.earliest(longest) : longest;
      int end = start + patterns.length(pattern);
      left = handler.onMatch(start, end, patterns.id(pattern)) ? left & (-1L << end) : 0;
    }
    return count;
  }

  /** How many patterns a state accepts, up to {@link Dfa#MOST_WEIGHT}. */
  private static int weight(int state) {
    return state >>> DfaTables.WEIGHT_SHIFT;
  }
}
