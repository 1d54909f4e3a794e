package dev.trawl.internal.search;

import dev.trawl.internal.automaton.PrefixChains;
import dev.trawl.internal.pattern.PatternSet;

/**
 * The next few hundred matches of a text in which they are dense, by start and then by end. All the
 * matches of one start are in one block. Its loops do one thing each, so that the processor can
 * overlap their cache misses.
 */
public final class MatchBlock {
  private static final int MARKS_AT_ONCE = 256;

  private final Matches cursor;

  private int size;
  private int[] starts = {};
  private int[] ends = {};
  private int[] ids = {};
  private int[] patterns = {};

  /** The indexes of the matches whose pattern has a prefix that is not written yet. */
  private int[] unfinished = {};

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
    cursor.current = patterns[index];
    return cursor;
  }

  /**
   * Takes the cursor's next matches, and moves it past them. Returns false if it has none, or if a
   * pattern could run past the text's end.
   */
  boolean fill(MarkStream marks) {
    PatternSet set = marks.automaton().patterns();
    int ceiling = cursor.buffer.ceiling;
    LeftmostMarks chosen = cursor.leftmost;
    if (chosen != null) {
      if (!chosen.seek(marks, cursor.from, cursor.to) || !chosen.allFit(cursor.to, ceiling)) {
        return false;
      }
      takeChosen(chosen, set);
      cursor.from = chosen.end();
      return true;
    }
    int safe = Math.min(cursor.to, ceiling - set.longest());
    if (cursor.buffer.pendingCount > 0
        || cursor.from >= safe
        || marks.seek(cursor.from, safe) == MatchCursor.END) {
      return false;
    }
    takeChains(marks, safe);
    cursor.from = starts[size - 1] + 1;
    return true;
  }

  /** Returns whether the visitor wanted them all. */
  boolean visitEach(Matches.Visitor visitor) {
    for (int i = 0; i < size; i++) {
      cursorAt(i);
      if (!visitor.match(starts[i], ends[i])) {
        return false;
      }
    }
    return true;
  }

  /** Takes the marks from the stream's current one on, whose patterns must all fit the text. */
  private void takeChains(MarkStream stream, int to) {
    PrefixChains chains = stream.automaton().chains();
    int marks = stream.countBefore(to, MARKS_AT_ONCE);
    if (unfinished.length <= marks) {
      unfinished = new int[MARKS_AT_ONCE + 1];
    }
    size = countMatches(chains.sizes(), stream.marks(), stream.head(), marks);
    reserve();
    // Chains differ in length, so a loop over each would be mispredicted at every mark. Each pass
    // writes one link of all chains that have one.
    int left = writeLongest(chains.sizes(), stream.marks(), stream.head(), marks);
    while (left > 0) {
      left = writePrefixes(chains, left);
    }
    describe(stream.automaton().patterns());
  }

  /** Takes the chosen matches from the current one on. */
  private void takeChosen(LeftmostMarks chosen, PatternSet set) {
    size = chosen.remaining();
    reserve();
    chosen.copyToLast(starts, patterns);
    describe(set);
  }

  /** Takes those of a verifier's matches that fit the value. Each has its start above its ID. */
  void fill(long[] sorted, int from, int to, Verifier verifier) {
    MatchBuffer text = cursor.buffer;
    size = to - from;
    reserve();
    int kept = 0;
    for (int i = from; i < to; i++) {
      starts[kept] = (int) (sorted[i] >>> 32);
      ids[kept] = (int) sorted[i];
      ends[kept] = verifier.end(text, starts[kept], ids[kept]);
      kept += ends[kept] <= text.ceiling ? 1 : 0;
    }
    size = kept;
    System.arraycopy(ids, 0, patterns, 0, kept);
  }

  private void reserve() {
    if (starts.length < size) {
      starts = new int[2 * size];
      ends = new int[2 * size];
      ids = new int[2 * size];
      patterns = new int[2 * size];
    }
  }

  private static int countMatches(int[] sizes, long[] marks, int first, int count) {
    int matches = 0;
    for (int i = first; i < first + count; i++) {
      matches += sizes[(int) (marks[i] >>> 32)];
    }
    return matches;
  }

  /** Returns how many matches are {@link #unfinished}. */
  private int writeLongest(int[] sizes, long[] marks, int first, int count) {
    int left = 0;
    for (int i = first, at = -1; i < first + count; i++) {
      int pattern = (int) (marks[i] >>> 32);
      int links = sizes[pattern];
      at += links;
      starts[at] = (int) marks[i];
      patterns[at] = pattern;
      unfinished[left] = at;
      left += (1 - links) >>> 31;
    }
    return left;
  }

  /** The same for the next prefix of each of so many. */
  private int writePrefixes(PrefixChains chains, int count) {
    int[] sizes = chains.sizes();
    int left = 0;
    for (int i = 0; i < count; i++) {
      int at = unfinished[i] - 1;
      int prefix = chains.shorter(patterns[at + 1]);
      starts[at] = starts[at + 1];
      patterns[at] = prefix;
      unfinished[left] = at;
      left += (1 - sizes[prefix]) >>> 31;
    }
    return left;
  }

  private void describe(PatternSet set) {
    int[] bounds = set.bounds();
    for (int i = 0; i < size; i++) {
      int pattern = patterns[i];
      ends[i] = starts[i] + bounds[pattern + 1] - bounds[pattern];
      ids[i] = set.id(pattern);
    }
  }
}
