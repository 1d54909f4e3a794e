package dev.trawl.internal.search;

import dev.trawl.internal.automaton.PrefixChains;
import org.jspecify.annotations.Nullable;

/**
 * One thread's counts of an automaton's marks, by the index of the longest pattern at each. Such a
 * pattern also stands for all its prefixes.
 */
final class ChainCounts {
  final PrefixChains chains;

  /** Null if a count for every pattern would take too much memory. */
  private final long @Nullable [] ofAll;

  /** Otherwise the counts of the patterns that have occurred, by index plus one. */
  private final PatternCounts ofSome = new PatternCounts();

  ChainCounts(PrefixChains chains, long mostBytes) {
    this.chains = chains;
    int patterns = chains.patterns().size();
    ofAll = patterns <= mostBytes / Long.BYTES ? new long[patterns] : null;
  }

  void add(int pattern, long marks) {
    if (ofAll != null) {
      ofAll[pattern] += marks;
    } else {
      ofSome.add(pattern + 1, marks);
    }
  }

  /** Takes another thread's counts for the same automaton. */
  void addAll(ChainCounts other) {
    for (int pattern = 0; other.ofAll != null && pattern < other.ofAll.length; pattern++) {
      add(pattern, other.ofAll[pattern]);
    }
    for (int key : other.ofSome.ids()) {
      add(key - 1, other.ofSome.get(key));
    }
  }

  /** Moves its counts to {@code byId} if they have grown to more than {@code most} patterns. */
  void limitTo(long most, PatternCounts byId) {
    if (ofSome.size() > most) {
      addTo(byId);
      ofSome.clear();
    }
  }

  /** Adds each count to its pattern's ID, and to those of its prefixes. */
  void addTo(PatternCounts byId) {
    for (int pattern = 0; ofAll != null && pattern < ofAll.length; pattern++) {
      addChain(pattern, ofAll[pattern], byId);
    }
    for (int key : ofSome.ids()) {
      addChain(key - 1, ofSome.get(key), byId);
    }
  }

  /**
   * A chain has no more links than its pattern has bytes, so all of them are linear in the list.
   */
  private void addChain(int pattern, long count, PatternCounts byId) {
    for (int link = pattern; count > 0 && link != PrefixChains.NONE; link = chains.shorter(link)) {
      byId.add(chains.patterns().id(link), count);
    }
  }
}
