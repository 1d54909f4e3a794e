package dev.trawl.internal.search;

import dev.trawl.MatchKind;
import dev.trawl.internal.automaton.PrefixChains;
import dev.trawl.internal.pattern.PatternSet;
import org.jspecify.annotations.Nullable;

/**
 * The matches of a leftmost kind among an automaton's marks, worked out for many marks at once.
 * Whether a mark overlaps the match before it is hard to predict, so that is decided without a
 * branch.
 *
 * <p>It assumes that every occurrence is a match, and that the reader goes on at the end of each.
 * For a reader that goes on within one, it has no answer until their paths meet again.
 */
final class LeftmostMarks {
  private static final int MARKS_AT_ONCE = 512;

  private final boolean earliest;
  private final int[] starts = new int[MARKS_AT_ONCE];
  private final int[] patterns = new int[MARKS_AT_ONCE];

  /** Entry {@code i} is where the search for match {@code i} began: the end of the one before. */
  private final int[] ends = new int[MARKS_AT_ONCE + 1];

  private int head;
  private int size;

  LeftmostMarks(MatchKind kind) {
    earliest = kind == MatchKind.LEFTMOST_FIRST;
  }

  void clear() {
    head = 0;
    size = 0;
  }

  /** Moves to the first match that starts in {@code [from, to)}, and returns whether it could. */
  boolean seek(MarkStream stream, int from, int to) {
    while (head < size && starts[head] < from) {
      head++;
    }
    return (head < size || fill(stream, from, to)) && ends[head] <= from && starts[head] < to;
  }

  int start() {
    return starts[head];
  }

  int end() {
    return ends[head + 1];
  }

  int pattern() {
    return patterns[head];
  }

  /** Whether all the matches that it holds start before {@code to} and end by {@code ceiling}. */
  boolean allFit(int to, int ceiling) {
    return starts[size - 1] < to && ends[size] <= ceiling;
  }

  /** Moves to the last match that it holds, and counts them from the current one on. */
  int countToLast(MarkStream stream, PatternCounter.@Nullable ThreadCounts byId) {
    for (int i = head; byId != null && i < size; i++) {
      byId.add(stream.id(patterns[i]));
    }
    int count = size - head;
    head = size - 1;
    return count;
  }

  private boolean fill(MarkStream stream, int from, int to) {
    if (stream.seek(from, to) == MatchCursor.END) {
      return false;
    }
    PatternSet set = stream.automaton().patterns();
    PrefixChains chains = stream.automaton().chains();
    int count = 0;
    int next = from;
    for (int i = 0, marks = stream.countBefore(to, MARKS_AT_ONCE); i < marks; i++) {
      int start = stream.position(i);
      int pattern = earliest ? chains.earliest(stream.pattern(i)) : stream.pattern(i);
      int end = start + set.length(pattern);
      starts[count] = start;
      patterns[count] = pattern;
      ends[count + 1] = end;
      int taken = (next - 1 - start) >> 31;
      next += (end - next) & taken;
      count -= taken;
    }
    ends[0] = from;
    head = 0;
    size = count;
    return true;
  }
}
