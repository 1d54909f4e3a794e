package dev.trawl.internal.search;

import static java.util.Objects.requireNonNull;

import dev.trawl.MatchKind;
import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.filter.Candidates;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the matches in a buffer, by start and then by end. Positions are those of the
 * original buffer, whatever folding did. A cursor is reused, by one thread at a time.
 *
 * <p>For the leftmost kinds it yields the best match at <em>every</em> start; the reader passes
 * over overlaps with {@link #nextDisjoint}, and with {@link #skipTo} where the previous batch's
 * last match ended. Among overlapping matches, an n-gram is one match for each pattern that holds
 * it.
 */
public final class Matches extends MatchMerger {
  private final MatchBlock block = new MatchBlock(this);
  private @Nullable VerifyingCursor verifying;
  private int @Nullable [] byValue;
  private Plan plan = Plan.NONE;
  private int countedEnd;

  // The result of leftmostLongest(), and whether it is on the current text.
  private @Nullable Matches second;
  private boolean secondIsOpen;

  /** With {@code withinLines}, a pattern that holds a line's terminator never matches. */
  public Matches(SearchState search, FoldedText folded, MatchKind kind, boolean withinLines) {
    super(search, folded, kind, withinLines, false);
  }

  @Override
  public void cutInto(@Nullable Values values) {
    super.cutInto(values);
    byValue = null;
  }

  public Values values() {
    return buffer.values();
  }

  /** Starts on the current text, with what a device has found in it if one has read it. */
  public void reset(Plan plan, @Nullable Submission onDevice) {
    this.plan = plan;
    secondIsOpen = false;
    Verifier verifier = plan.verifier();
    int unverified = verifier == null ? plan.size() : plan.additions;
    open(plan, 0, unverified, onDevice);
    if (verifier == null) {
      return;
    }
    if (verifying == null) {
      verifying = new VerifyingCursor(buffer, verifier);
    }
    verifying.seeds.cutInto(buffer.values);
    verifying.seeds.buffer.candidateSpans = buffer.candidateSpans;
    verifying.seeds.open(plan, unverified, plan.size(), onDevice);
    verifying.reset();
    cursors[buffer.cursorCount++] = verifying;
  }

  /** A second cursor on the same text, for leftmost-longest matches. The CPU finds them again. */
  public Matches leftmostLongest() {
    if (second == null) {
      second = new Matches(buffer.search, folded, MatchKind.LEFTMOST_LONGEST, buffer.withinLines);
    }
    if (!secondIsOpen) {
      second.cutInto(buffer.values);
      second.confineRoundTo(buffer.candidateSpans);
      second.reset(plan, null);
      secondIsOpen = true;
    }
    return second;
  }

  /** Starts again on the current text, which the CPU then reads where it is entered. */
  public void rewind() {
    byValue = null;
    reset(plan, null);
  }

  /** Before a reset, says which spans a round's automaton reads, in folded coordinates. */
  public void confineRoundTo(Spans spans) {
    buffer.candidateSpans = spans;
  }

  /** Runs the first filter over the current text. The result is valid until the next reset. */
  public Candidates filter(
      FeedForwardMatcher matcher, @Nullable Submission onDevice, int inputBytes) {
    return matcher.filter(buffer, scansOf(matcher, onDevice), inputBytes);
  }

  /** Adds, in folded coordinates, spans that cover all that the plan's matchers find. */
  public void cover(Plan plan, @Nullable Submission onDevice, Spans spans) {
    open(plan, 0, plan.size(), onDevice);
    for (int i = 0; i < buffer.cursorCount; i++) {
      cursors[i].cover(spans);
    }
  }

  @Override
  public void release() {
    super.release();
    plan = Plan.NONE;
    if (second != null) {
      second.release();
    }
    if (verifying != null) {
      verifying.release();
    }
  }

  /** Until the next reset, allows all but one of each line's matches to be left out. */
  public void needOnePerLine() {
    skipsLines = true;
    if (buffer.withinLines
        && !buffer.hasAllowList
        && buffer.rules.boundary() == MatchRules.Boundary.NONE) {
      for (int i = 0; i < buffer.cursorCount; i++) {
        cursors[i].needOnePerLine();
      }
    }
  }

  /**
   * Until the next reset, allows one match to stand for a {@link #run} of them. It must come before
   * the first match is asked for. Two runs of one pattern either have the same starts or share
   * none.
   */
  public void allowRuns() {
    for (int i = 0; i < buffer.cursorCount; i++) {
      cursors[i].allowRuns();
    }
  }

  /** Scans the first chunk now, in parallel, for a sink that iterates during ordered delivery. */
  public void prefetch() {
    for (int i = 0; i < buffer.cursorCount && byValue == null; i++) {
      cursors[i].prefetch();
    }
  }

  /**
   * For each value, how many distinct ranges of it match; counting may stop at {@code enough}. It
   * takes the place of reading the text's matches, and later calls give the same array.
   */
  public int[] countByValue(int enough) {
    if (byValue == null) {
      int[] counts = new int[values().valueCount()];
      addCounts(counts, enough);
      keep(counts);
    }
    return requireNonNull(byValue);
  }

  /** The same where each value has its own number, up to 2^30, that is enough. */
  public int[] countByValue(Supplier<int[]> enoughForEach) {
    if (byValue == null) {
      // The matchers stop at one number for all, so each value starts that far below it.
      int[] enough = enoughForEach.get();
      int[] counts = new int[enough.length];
      for (int value = 0; value < counts.length; value++) {
        counts[value] = Sizes.GIB - enough[value];
      }
      addCounts(counts, Sizes.GIB);
      for (int value = 0; value < counts.length; value++) {
        counts[value] -= Sizes.GIB - enough[value];
      }
      keep(counts);
    }
    return requireNonNull(byValue);
  }

  private void keep(int[] counts) {
    Values values = values();
    double matching = 0;
    for (int value = 0; value < counts.length; value++) {
      matching += counts[value] > 0 ? values.valueEnd(value) - values.valueStart(value) : 0;
    }
    buffer.search.planner().matched(matching / Math.max(1, values.sizeBeforeCompaction()));
    byValue = counts;
  }

  /**
   * Selects the matches that start in {@code [from, to)} of a text that runs from {@code floor} to
   * {@code ceiling}. Ranges must be entered in rising order.
   */
  public void enter(int floor, int from, int to, int ceiling) {
    enterFolded(
        folded.fromOriginal(floor),
        folded.fromOriginal(from),
        folded.fromOriginal(to),
        folded.fromOriginal(ceiling));
  }

  /**
   * Passes over the matches that start before {@code position}, which is beyond the current start.
   */
  public void skipTo(int position) {
    from = Math.max(from, folded.fromOriginal(position));
    dropPending();
  }

  /** The same, and for a leftmost kind it passes over the matches that overlap the one it finds. */
  public boolean nextDisjoint() {
    boolean found = next();
    if (found && buffer.kind != MatchKind.OVERLAPPING) {
      skipTo(end());
    }
    return found;
  }

  /** Whether a text that was just entered as a whole has any match. It does not move to one. */
  public boolean any() {
    if (buffer.unconditional && buffer.cursorCount == 1 && cursors[0].seeksExactly()) {
      return cursors[0].seek(from, to) != MatchCursor.END;
    }
    return next();
  }

  public int start() {
    return folded.originalStart(start);
  }

  public int end() {
    return folded.originalEnd(start + MatchBuffer.lengthOf(current));
  }

  /** For how many matches of its ID it stands: itself, and one at each of the next starts. */
  public int run() {
    return buffer.cursorOf(current).run((int) current);
  }

  /**
   * Where a pattern is a set of pieces, such as K-mers, the number of the one that matches. The
   * pieces of a run are consecutive, and this is the lowest. Of a pattern's matches at one start,
   * the first has the lowest piece.
   */
  public long piece() {
    return buffer.cursorOf(current).piece((int) current);
  }

  /** By how many edits the text differs from the pattern; 0 unless a {@link Verifier} says more. */
  public int distance() {
    return buffer.cursorOf(current).distance((int) current);
  }

  /** A copy of the matched pattern as the user wrote it. */
  public byte[] pattern() {
    MatchCursor cursor = buffer.cursorOf(current);
    return buffer.rules.rewritesPatterns() && !(cursor instanceof SortingCursor)
        ? buffer.search.written().copy(id())
        : cursor.pattern((int) current, start, MatchBuffer.lengthOf(current));
  }

  /** Receives a match. During the call, {@link #id} and {@link #pattern} describe it. */
  public interface Visitor {
    /** Returns whether to go on. */
    boolean match(int start, int end);

    /** May take many matches at once. If it returns false, it gets them one by one. */
    default boolean takesAll(MatchBlock block) {
      return false;
    }

    /** Whether {@link #takesAll} is sure to take further matches in the value of its latest one. */
    default boolean takesBlockInValue() {
      return false;
    }
  }

  /**
   * Visits the rest of the range as {@link #nextDisjoint} does, until the visitor returns false.
   */
  public boolean forEach(Visitor visitor) {
    SortingCursor verified = verifiedInBulk();
    if (verified != null && folded.isAligned()) {
      return verified.forEach(this, visitor);
    }
    MarkStream marks = holders == null ? marksInBulk() : null;
    while (true) {
      if (marks != null && block.fill(marks)) {
        if (!visitor.takesAll(block) && !block.visitEach(visitor)) {
          return false;
        }
      } else if (!nextDisjoint()) {
        return true;
      } else if (!visitor.match(start(), end())) {
        return false;
      }
    }
  }

  /** Receives some matches of one ID. */
  public interface IdVisitor {
    void matches(int id, int count);
  }

  /** Visits the IDs of the matches in a range that was just entered. */
  public void forEachId(IdVisitor visitor) {
    SortingCursor verified = verifiedInBulk();
    if (verified != null) {
      verified.forEachId(from, to, visitor);
      from = to;
    }
    while (next()) {
      visitor.matches(id(), run());
    }
  }

  /** Whether {@link #countLines} can be used until the next reset. */
  public boolean countsLinesInBulk() {
    return buffer.cursorCount == 1 && !buffer.hasAllowList && cursors[0].countsLines();
  }

  /** Passes over a range of whole lines that was just entered, and counts those that match. */
  public long countLines() {
    long count = cursors[0].countLines(from, to);
    from = to;
    return count;
  }

  /**
   * Passes over the rest of the range, and counts its matches: into {@code byId} if there is one,
   * and otherwise in the result.
   *
   * @param inBulk whether the matchers may count by themselves, which they do without regard to
   *     values
   */
  public long count(PatternCounter.@Nullable ThreadCounts byId, boolean inBulk) {

    if (!inBulk || buffer.kind != MatchKind.OVERLAPPING || holders != null) {
      return countOneByOne(byId);
    }
    // No two matchers have the same pattern, so their overlapping matches add up.
    long count = buffer.takeCount(byId);
    for (int i = 0; i < buffer.cursorCount; i++) {
      buffer.slot = i;
      count += cursors[i].count(from, to, byId);
    }
    from = to;
    return count;
  }

  /** Where the last match ends that {@link #count} has counted for a leftmost kind. */
  public int countedEnd() {
    return countedEnd;
  }

  /** The {@link #plainMarks}, if they need no mapping to values or to the original text. */
  private @Nullable MarkStream marksInBulk() {
    return buffer.values == null && folded.isAligned() ? plainMarks : null;
  }

  /** Counts the leftmost matches that {@code chosen} holds, and moves past them. */
  private int countChosen(
      LeftmostMarks chosen, MarkStream marks, PatternCounter.@Nullable ThreadCounts byId) {
    if (!chosen.seek(marks, from, to) || !chosen.allFit(to, buffer.ceiling)) {
      return 0;
    }
    int count = chosen.countToLast(marks, byId);
    from = chosen.end();
    countedEnd = from;
    return count;
  }

  /** The only cursor, if it holds verified matches that need no further test or choice. */
  private @Nullable SortingCursor verifiedInBulk() {
    return buffer.unconditional
            && buffer.kind == MatchKind.OVERLAPPING
            && buffer.cursorCount == 1
            && buffer.pendingCount == 0
            && holders == null
            && cursors[0] instanceof SortingCursor verified
        ? verified
        : null;
  }

  /** Moves to a match of a {@link SortingCursor}, and returns whether the visitor wants more. */
  boolean visit(int at, int end, int id, Visitor visitor) {
    start = at;
    from = at + 1;
    enterValue();
    current = MatchBuffer.match(end - at, 0, id);
    return end > buffer.ceiling || visitor.match(at, end);
  }

  /** Where the starts end that are in the range, and that the current value does not repeat. */
  int endOfValue() {
    return Math.min(to, values().ownedEnd(value()));
  }

  /** Visits {@code sorted[first, end)} of that cursor, which all start in the current value. */
  void visitBlock(long[] sorted, int first, int end, Verifier verifier, Visitor visitor) {
    block.fill(sorted, first, end, verifier);
    if (first < end) {
      from = (int) (sorted[end - 1] >>> 32) + 1;
    }
    if (block.size() > 0) {
      visitor.takesAll(block);
    }
  }

  private long countOneByOne(PatternCounter.@Nullable ThreadCounts byId) {
    long count = 0;
    MarkStream marks = marksInBulk();
    for (; nextDisjoint(); count++) {
      if (holders != null && byId != null) {
        holders.countInto(byId);
      } else if (holders != null) {
        count += holders.skipRest();
      } else if (byId != null) {
        byId.add(id());
      }
      countedEnd = end();
      if (marks != null && leftmost != null) {
        count += countChosen(leftmost, marks, byId);
      }
    }
    return count;
  }
}
