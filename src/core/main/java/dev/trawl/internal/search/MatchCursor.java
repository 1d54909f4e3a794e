package dev.trawl.internal.search;

import dev.trawl.internal.base.Spans;
import org.jspecify.annotations.Nullable;

/**
 * One matcher's matches in one text, by rising start, in folded coordinates. A match is known by a
 * <em>reference</em>, which means something only to its cursor. A matcher implements the three
 * abstract methods; the others are there to be made faster.
 */
public abstract class MatchCursor {
  /** What {@link #seek} returns if there is no further match. */
  public static final int END = Integer.MAX_VALUE;

  protected final MatchBuffer buffer;

  /** Whether its matches have boundaries of their own, in place of those of the rules. */
  final boolean hasOwnBoundaries;

  protected MatchCursor(MatchBuffer buffer) {
    this(buffer, false);
  }

  MatchCursor(MatchBuffer buffer, boolean hasOwnBoundaries) {
    this.buffer = buffer;
    this.hasOwnBoundaries = hasOwnBoundaries;
  }

  /**
   * The first position in {@code [from, to)} at which a match may start, or {@link #END}. No call
   * has a lower {@code from} than the one before.
   */
  protected abstract int seek(int from, int to);

  /** Gives the buffer the matches at the position that {@link #seek} has just found. */
  protected abstract void collect(int start);

  protected abstract int id(int reference);

  /** By how many edits the text differs from the pattern. */
  protected int distance(int reference) {
    return 0;
  }

  /** See {@link Matches#prefetch}. */
  protected void prefetch() {
    seek(buffer.from(), Math.min(buffer.to(), buffer.from() + 1));
  }

  /** See {@link Matches#allowRuns}. */
  protected void allowRuns() {}

  /** See {@link Matches#run}. */
  protected int run(int reference) {
    return 1;
  }

  /** See {@link Matches#piece}. */
  protected long piece(int reference) {
    return id(reference);
  }

  /** A copy of the pattern as the user wrote it. */
  protected byte[] pattern(int reference, int start, int length) {
    return buffer.search.written().copy(id(reference));
  }

  /**
   * Counts the matches that start in {@code [from, to)}, overlapping ones too: into {@code byId} if
   * there is one, and otherwise in the result.
   */
  protected long count(int from, int to, PatternCounter.@Nullable ThreadCounts byId) {
    long count = 0;
    buffer.counting = true;
    for (int at = seek(from, to); at != END; at = seek(at + 1, to)) {
      if (buffer.unconditional || buffer.mayStartAt(at) || hasOwnBoundaries) {
        collect(at);
        count += buffer.takeCount(byId);
      }
    }
    buffer.counting = false;
    return count + buffer.nested.takeCounts(byId);
  }

  /**
   * Adds, for each of the text's values, how many distinct ranges of it match. It may stop at
   * {@code enough} for a value. It is the only use of the cursor on that text.
   */
  protected void countByValue(int[] counts, int enough) {
    for (int at = seek(buffer.from(), buffer.to()); at != END; ) {
      int value = buffer.enterValueAt(at);
      boolean wanted = counts[value] < enough && owns(value, at);
      if (wanted && (buffer.mayStartAt(at) || hasOwnBoundaries)) {
        collect(at);
        counts[value] += buffer.takeDistinctCount();
      }
      at = seek(wanted && counts[value] < enough ? at + 1 : buffer.ceiling + 1, buffer.to());
    }
  }

  /** Whether {@link #countByValue} has left nothing for the plan's later matchers to add. */
  protected boolean countedAll() {
    return false;
  }

  boolean owns(int value, int start) {
    return buffer.text.originalStart(start) < buffer.values().ownedEnd(value);
  }

  /** Whether {@link #countLines} can be used on this text. */
  protected boolean countsLines() {
    return false;
  }

  /** Counts the lines with a match in a range of whole lines. */
  protected long countLines(int from, int to) {
    throw new UnsupportedOperationException();
  }

  /** Allows all but one of each line's matches to be left out of this text. */
  protected void needOnePerLine() {}

  /**
   * Whether {@link #seek} finds only true occurrences, so that no {@link #collect} need confirm.
   */
  protected boolean seeksExactly() {
    return false;
  }

  /** Adds spans that cover all of the text's matches. */
  protected void cover(Spans spans) {
    spans.add(buffer.from(), buffer.to());
  }

  /**
   * Drops the references to the text and to the tables, which an idle cursor must not keep alive.
   */
  protected void release() {}
}
