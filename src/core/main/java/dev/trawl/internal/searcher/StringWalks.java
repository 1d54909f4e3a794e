package dev.trawl.internal.searcher;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.automaton.StringWalk;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.search.AutomatonMatcher;
import dev.trawl.internal.search.LookupMatcher;
import dev.trawl.internal.search.Plan;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.text.MatchRules;
import org.jspecify.annotations.Nullable;

/** Chooses the automaton with which a dictionary walks tiny strings. */
final class StringWalks {
  /** A larger DFA leaves the cache, and is then no faster than the list's lookup table. */
  private static final int MOST_AUTOMATON_BYTES = 2 * Sizes.MIB;

  private StringWalks() {}

  /** Whether an automaton can find the matches in a string's own characters. */
  static boolean suit(SearchState state) {
    MatchRules rules = state.compiled().rules();
    return state.lookbehind() == 0
        && rules.boundary() == MatchRules.Boundary.NONE
        && !rules.collapsesGaps();
  }

  /** A walk that finds all of the dictionary's matches, or null if there is none. */
  static @Nullable StringWalk of(SearchState state, MatchKind kind) {
    MatchRules rules = state.compiled().rules();
    Automaton all = suit(state) ? ofAllPatterns(state) : null;
    return all == null ? null : StringWalk.of(all, kind, rules.ignoreCase());
  }

  /** The search's own automaton if it has every pattern, or else a new one if the list is short. */
  private static @Nullable Automaton ofAllPatterns(SearchState state) {
    Plan plan = state.plan();
    if (plan.deferring() != null) {
      return null;
    }
    if (plan.find(LookupMatcher.class) == null) {
      AutomatonMatcher all = plan.find(AutomatonMatcher.class);
      return all == null ? null : all.automaton();
    }
    Patterns patterns = state.compiled().patterns();
    Settings settings = state.settings();
    // A search with a lookup table has no rounds, so the verifier's share of memory is free.
    if (settings.engine() != Engine.AUTO
        || Automaton.mostBytes(patterns.histogram().bytes()) > MOST_AUTOMATON_BYTES
        || settings.verifierBytes() < MOST_AUTOMATON_BYTES) {
      return null;
    }
    PatternSet all = PatternSet.ofLengths(patterns, 1, Integer.MAX_VALUE, 1);
    if (Automaton.mostDenseBytes(all) > MOST_AUTOMATON_BYTES) {
      return null;
    }
    return Automaton.build(
        all,
        Engine.DFA,
        Workload.UNKNOWN,
        MOST_AUTOMATON_BYTES,
        settings.without(Optimization.CHARACTER_TRIE));
  }
}
