package dev.trawl.internal.search;

import dev.trawl.MatchKind;
import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges the cursors of some matchers into one series of matches, by start and then by end, in
 * folded coordinates. A verifier reads its seeds from one, and a sink reads {@link Matches}.
 */
public sealed class MatchMerger permits Matches {
  final MatchBuffer buffer;
  final FoldedText folded;
  final MatchCursor[] cursors;
  final @Nullable Holders holders;

  /** For each matcher of the latest plan, the cursor that it opened last. */
  private final @Nullable MatchCursor[] spares = new MatchCursor[MatchBuffer.SLOTS];

  private final int[] heads = new int[MatchBuffer.SLOTS];

  // The starts that are still to be read.
  int from;
  int to;

  // The current match.
  int start;
  long current;

  /** The value to which the buffer is confined, or -1. */
  private int value;

  /** Whether the reader will pass over the rest of each line that has a match. */
  boolean skipsLines;

  /** The only cursor, if it is an automaton's and the rules allow each of its occurrences. */
  @Nullable MarkStream plainMarks;

  /** Made when a leftmost kind first has {@link #plainMarks}. */
  @Nullable LeftmostMarks leftmost;

  MatchMerger(
      SearchState search, FoldedText folded, MatchKind kind, boolean withinLines, boolean ofSeeds) {
    this.buffer = new MatchBuffer(search, folded, kind, withinLines, ofSeeds);
    this.folded = folded;
    this.cursors = buffer.cursors;
    this.holders =
        buffer.rules.ngrams() > 0 && kind == MatchKind.OVERLAPPING ? new Holders(search) : null;
  }

  /** Says into which values the current text is cut; null for plain text. */
  public void cutInto(@Nullable Values values) {
    buffer.values = values;
    buffer.latestValue = 0;
  }

  /** The value that holds the current match. */
  public int value() {
    return value;
  }

  /** Opens the cursors of the plan's matchers in {@code [first, end)} on the current text. */
  void open(Plan plan, int first, int end, @Nullable Submission onDevice) {
    forgetText();
    int count = 0;
    for (int i = first; i < end; i++) {
      Matcher matcher = plan.get(i);
      MatchCursor cursor = matcher.open(buffer, spares[i], scansOf(matcher, onDevice));
      if (cursor != null) {
        spares[i] = cursor;
        cursors[count++] = cursor;
      }
    }
    buffer.cursorCount = count;
    buffer.slot = 0;
  }

  static List<Submission.BatchScan> scansOf(Matcher matcher, @Nullable Submission onDevice) {
    return onDevice == null ? List.of() : onDevice.await(matcher.tables());
  }

  /** Makes sure that an idle cursor keeps neither a past round's tables nor a long line alive. */
  public void release() {
    cutInto(null);
    forgetText();
    buffer.cursorCount = 0;
    Arrays.fill(cursors, null);
    for (MatchCursor cursor : spares) {
      if (cursor != null) {
        cursor.release();
      }
    }
  }

  void enterFolded(int floor, int from, int to, int ceiling) {
    buffer.floor = floor;
    buffer.ceiling = ceiling;
    this.from = from;
    this.to = to;
    value = -1;
    dropPending();
    plainMarks =
        buffer.cursorCount == 1
                && !skipsLines
                && cursors[0] instanceof MarkStream marks
                && buffer.allowsEveryOccurrence(marks.automaton())
            ? marks
            : null;
    if (plainMarks != null && leftmost == null && buffer.kind != MatchKind.OVERLAPPING) {
      leftmost = new LeftmostMarks(buffer.kind);
    }
  }

  public boolean next() {
    return (leftmost != null && plainMarks != null && nextLeftmost(leftmost, plainMarks))
        || nextByCursors();
  }

  private void forgetText() {
    buffer.forgetText();
    skipsLines = false;
    plainMarks = null;
    if (leftmost != null) {
      leftmost.clear();
    }
  }

  /** Returns false if there is no match, or if only the cursor can tell which it is. */
  private boolean nextLeftmost(LeftmostMarks chosen, MarkStream marks) {
    if (!chosen.seek(marks, from, to)) {
      return false;
    }
    start = chosen.start();
    enterValue();
    if (chosen.end() > buffer.ceiling) {
      return false;
    }
    current = MatchBuffer.match(chosen.end() - start, 0, chosen.pattern());
    from = start + 1;
    return true;
  }

  private boolean nextByCursors() {
    if (holders != null && holders.next()) {
      return true;
    }
    while (buffer.pendingCount == 0 || dropsPartOfValue()) {
      if (!(buffer.cursorCount == 1 ? advanceOne() : advanceAll())) {
        return false;
      }
    }
    current = buffer.take();
    if (holders != null) {
      holders.start(
          folded.bytes(), start, start + MatchBuffer.lengthOf(current), buffer.idOf(current));
    }
    return true;
  }

  public int id() {
    return holders == null ? buffer.idOf(current) : holders.id();
  }

  void addCounts(int[] counts, int enough) {
    dropPending();
    for (int i = 0; i < buffer.cursorCount; i++) {
      buffer.slot = i;
      cursors[i].countByValue(counts, enough);
      if (cursors[i].countedAll()) {
        return;
      }
    }
  }

  void dropPending() {
    buffer.pendingCount = 0;
    if (holders != null) {
      holders.skipRest();
    }
  }

  /** Collects at the next position of the only cursor, or returns false if there is none. */
  private boolean advanceOne() {
    MatchCursor cursor = cursors[0];
    start = cursor.seek(from, to);
    if (start == MatchCursor.END) {
      return false;
    }
    from = start + 1;
    if (mayStart() || cursor.hasOwnBoundaries) {
      cursor.collect(start);
    }
    return true;
  }

  /** The same for the earliest position of any number of cursors. */
  private boolean advanceAll() {
    start = MatchCursor.END;
    for (int i = 0; i < buffer.cursorCount; i++) {
      heads[i] = cursors[i].seek(from, to);
      start = Math.min(start, heads[i]);
    }
    if (start == MatchCursor.END) {
      return false;
    }
    from = start + 1;
    boolean allowed = mayStart();
    for (int i = buffer.cursorCount - 1; i >= 0; i--) {
      if (heads[i] == start && (allowed || cursors[i].hasOwnBoundaries)) {
        buffer.slot = i;
        cursors[i].collect(start);
      }
    }
    return true;
  }

  private boolean mayStart() {
    enterValue();
    return buffer.unconditional || buffer.mayStartAt(start);
  }

  /** Confines the buffer to the value at the new start, if there are values. */
  final void enterValue() {
    if (buffer.values != null && (value < 0 || start > buffer.ceiling)) {
      value = buffer.enterValueAt(start);
    }
  }

  /** A NUL in a value ends a line for the engines, but only all of the value is a whole line. */
  private boolean dropsPartOfValue() {
    if (buffer.values != null
        && buffer.rules.boundary() == MatchRules.Boundary.LINE
        && buffer.terminators == Terminators.NUL
        && Terminators.NUL.next(buffer.bytes(), buffer.floor, buffer.ceiling) < buffer.ceiling) {
      buffer.pendingCount = 0;
      from = buffer.ceiling;
    }
    return buffer.pendingCount == 0;
  }
}
