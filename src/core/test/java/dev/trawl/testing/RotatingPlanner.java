package dev.trawl.testing;

import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.search.AutomatonMatcher;
import dev.trawl.internal.search.Matcher;
import dev.trawl.internal.search.MatcherBuilder;
import dev.trawl.internal.search.Plan;
import dev.trawl.internal.search.Planner;
import dev.trawl.internal.search.SearchCounters;
import java.util.ArrayList;
import java.util.List;

/** Goes to the next of the plans that fit after every batch, whatever they cost. */
public final class RotatingPlanner implements Planner {
  private final SearchCounters counters;
  private final List<Plan> plans = new ArrayList<>();
  private volatile int turn;
  private volatile long bytesAtChange;

  /** With {@code tries}, every automaton that can be a trie over characters is one. */
  public RotatingPlanner(MatcherBuilder matchers, boolean tries) {
    counters = matchers.search().counters();
    add(matchers.compiled(), tries);
    List<Matcher> withLookup = matchers.lookupFits() ? matchers.withLookup() : null;
    if (withLookup != null) {
      add(withLookup, tries);
    }
    if (matchers.automatonFits()) {
      add(matchers.withAutomaton(), tries);
    }
  }

  @Override
  public Plan plan() {
    return plans.get(turn % plans.size());
  }

  @Override
  public boolean changeIsDue() {
    return plans.size() > 1 && counters.bytes() > bytesAtChange;
  }

  @Override
  public synchronized void change() {
    bytesAtChange = counters.bytes();
    turn++;
  }

  private void add(List<Matcher> matchers, boolean tries) {
    plans.add(
        new Plan(
            matchers.stream().map(each -> tries ? asTrie(each) : each).toList(),
            0,
            null,
            "a test"));
  }

  private static Matcher asTrie(Matcher matcher) {
    Automaton trie =
        matcher instanceof AutomatonMatcher own
            ? Automaton.trieOf(own.automaton().patterns(), Sizes.GIB, 1, Kernels.vector())
            : null;
    return trie == null ? matcher : new AutomatonMatcher(trie, trie.cpuScanner(true), false, 0);
  }
}
