package dev.trawl.internal.search;

import dev.trawl.MatchKind;
import dev.trawl.internal.automaton.PrefixChains;
import org.jspecify.annotations.Nullable;

/**
 * The matches of a leftmost kind among an automaton's marks, worked out for many marks at once.
 * Whether a mark overlaps the match before it is hard to predict, so that is decided without a
 * branch.
 *
 * <p>It assumes that every occurrence is a match, and that the reader goes on at the end of each.
 * If the reader goes on inside a match, {@link #seek} returns false until the reader has reached
 * that match's end.
 */
final class LeftmostMarks {
  private static final int MARKS_AT_ONCE = 512;

  private final boolean earliest;

  /** Each match's pattern above its start. */
  private final long[] chosen = new long[MARKS_AT_ONCE];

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
    while (head < size && start() < from) {
      head++;
    }
    return (head < size || fill(stream, from, to)) && ends[head] <= from && start() < to;
  }

  int start() {
    return (int) chosen[head];
  }

  int end() {
    return ends[head + 1];
  }

  int pattern() {
    return (int) (chosen[head] >>> 32);
  }

  /** Whether all the matches that it holds start before {@code to} and end by {@code ceiling}. */
  boolean allFit(int to, int ceiling) {
    return (int) chosen[size - 1] < to && ends[size] <= ceiling;
  }

  /** Moves to the last match that it holds, and counts them from the current one on. */
  int countToLast(MarkStream stream, PatternCounter.@Nullable ThreadCounts byId) {
    for (int i = head; byId != null && i < size; i++) {
      byId.add(stream.id((int) (chosen[i] >>> 32)));
    }
    int count = size - head;
    head = size - 1;
    return count;
  }

  /** How many matches it holds, from the current one on. */
  int remaining() {
    return size - head;
  }

  /** Moves to the last match that it holds, and copies them from the current one on. */
  void copyToLast(int[] starts, int[] patterns) {
    for (int i = head; i < size; i++) {
      starts[i - head] = (int) chosen[i];
      patterns[i - head] = (int) (chosen[i] >>> 32);
    }
    head = size - 1;
  }

  private boolean fill(MarkStream stream, int from, int to) {
    if (stream.seek(from, to) == MatchCursor.END) {
      return false;
    }
    int count = stream.countBefore(to, MARKS_AT_ONCE);
    System.arraycopy(stream.marks(), stream.head(), chosen, 0, count);
    if (earliest) {
      takeEarliest(stream.automaton().chains(), chosen, count);
    }
    findEnds(stream.automaton().patterns().bounds(), chosen, ends, count);
    ends[0] = from;
    head = 0;
    size = dropOverlaps(chosen, ends, count);
    return true;
  }

  private static void takeEarliest(PrefixChains chains, long[] marks, int count) {
    for (int i = 0; i < count; i++) {
      marks[i] = (long) chains.earliest((int) (marks[i] >>> 32)) << 32 | (int) marks[i];
    }
  }

  /** A pass of its own, so that the cache misses of many patterns overlap. */
  private static void findEnds(int[] bounds, long[] marks, int[] ends, int count) {
    for (int i = 0; i < count; i++) {
      int pattern = (int) (marks[i] >>> 32);
      ends[i + 1] = (int) marks[i] + bounds[pattern + 1] - bounds[pattern];
    }
  }

  private static int dropOverlaps(long[] marks, int[] ends, int count) {
    int kept = 0;
    for (int i = 0, next = ends[0]; i < count; i++) {
      long mark = marks[i];
      int end = ends[i + 1];
      marks[kept] = mark;
      ends[kept + 1] = end;
      int overlaps = ((int) mark - next) >> 31;
      next = end ^ ((end ^ next) & overlaps);
      kept += 1 + overlaps;
    }
    return kept;
  }
}
