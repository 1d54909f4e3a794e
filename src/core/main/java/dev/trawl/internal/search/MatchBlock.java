package dev.trawl.internal.search;

import dev.trawl.internal.automaton.PrefixChains;
import dev.trawl.internal.pattern.PatternSet;
import java.util.Arrays;

/**
 * The next few hundred matches of a text in which they are dense, by start and then by end. All the
 * matches of one start are in one block. Its loops do one thing each, so that the processor can
 * overlap their cache misses.
 */
public final class MatchBlock {
  private static final int MARKS_AT_ONCE = 256;
  private static final int ALWAYS_WRITTEN = 3;

  private final Matches cursor;

  /** Each match's start, above its pattern's index, with the earliest on top. */
  private long[] stack = {};

  private int size;
  private int[] starts = {};
  private int[] ends = {};
  private int[] ids = {};

  MatchBlock(Matches cursor) {
    this.cursor = cursor;
  }

  public int size() {
    return size;
  }

  public int[] starts() {
    return starts;
  }

  public int[] ends() {
    return ends;
  }

  public int[] ids() {
    return ids;
  }

  /** The cursor, which now describes this match with its ID and its pattern. */
  public Matches cursorAt(int index) {
    cursor.current = (int) stack[size - 1 - index];
    return cursor;
  }

  /** Takes the marks from the stream's current one on, whose patterns must all fit the text. */
  void fill(MarkStream stream, int to) {
    size = expand(stream, stream.countBefore(to, MARKS_AT_ONCE));
    if (starts.length < size) {
      starts = new int[stack.length];
      ends = new int[stack.length];
      ids = new int[stack.length];
    }
    describe(stream.automaton().patterns());
  }

  /**
   * Chains differ in length, so a loop over each would be mispredicted at every mark. Here three
   * links are always written, and the next chain overwrites those that were not wanted.
   */
  private int expand(MarkStream stream, int marks) {
    PrefixChains chains = stream.automaton().chains();
    int count = 0;
    for (int mark = marks - 1; mark >= 0; mark--) {
      long start = (long) stream.position(mark) << 32;
      int pattern = stream.pattern(mark);
      int links = chains.size(pattern);
      if (count + links + ALWAYS_WRITTEN > stack.length) {
        stack = Arrays.copyOf(stack, 2 * (count + links + ALWAYS_WRITTEN));
      }
      int second = chains.shorterOrAny(pattern);
      int link = chains.shorterOrAny(second);
      stack[count] = start | pattern;
      stack[count + 1] = start | second;
      stack[count + 2] = start | link;
      for (int i = ALWAYS_WRITTEN; i < links; i++) {
        link = chains.shorter(link);
        stack[count + i] = start | link;
      }
      count += links;
    }
    return count;
  }

  private void describe(PatternSet patterns) {
    for (int i = 0; i < size; i++) {
      long match = stack[size - 1 - i];
      starts[i] = (int) (match >>> 32);
      ends[i] = starts[i] + patterns.length((int) match);
      ids[i] = patterns.id((int) match);
    }
  }
}
