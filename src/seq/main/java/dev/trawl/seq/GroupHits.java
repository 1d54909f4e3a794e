package dev.trawl.seq;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.LongList;

/** The distinct patterns that one record or pair holds, or only the best of them. */
final class GroupHits {
  private static final int FIRST_DEDUPLICATION = 1024;

  private final PatternSequences sequences;
  private final boolean onlyBest;
  private final LongList patterns = new LongList();
  private int deduplicateAt = FIRST_DEDUPLICATION;

  /** Of the best patterns so far. */
  private int mismatches;

  GroupHits(PatternSequences sequences, boolean onlyBest) {
    this.sequences = sequences;
    this.onlyBest = onlyBest;
  }

  void add(int pattern, int itsMismatches) {
    if (onlyBest && patterns.size() > 0) {
      int worseBy =
          itsMismatches != mismatches
              ? itsMismatches - mismatches
              : sequences.length((int) patterns.get(0)) - sequences.length(pattern);
      if (worseBy > 0) {
        return;
      }
      if (worseBy < 0) {
        patterns.clear();
      }
    }
    mismatches = itsMismatches;
    patterns.add(pattern);
    if (patterns.size() >= deduplicateAt) {
      patterns.sortDistinct();
      deduplicateAt = Math.max(FIRST_DEDUPLICATION, 2 * patterns.size());
    }
  }

  void addAll(GroupHits other) {
    for (int i = 0; i < other.patterns.size(); i++) {
      add((int) other.patterns.get(i), other.mismatches);
    }
  }

  /** Moves the patterns to a list, unless the best are tied. Returns false for a tie. */
  boolean takeInto(IntList list) {
    if (patterns.size() > 1) {
      patterns.sortDistinct();
    }
    boolean decided = true;
    for (int i = 1; onlyBest && decided && i < patterns.size(); i++) {
      decided = sequences.areEqual((int) patterns.get(0), (int) patterns.get(i));
    }
    for (int i = 0; decided && i < patterns.size(); i++) {
      list.add((int) patterns.get(i));
    }
    patterns.clear();
    return decided;
  }
}
