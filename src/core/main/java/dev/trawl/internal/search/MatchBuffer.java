package dev.trawl.internal.search;

import static java.util.Objects.requireNonNull;

import dev.trawl.MatchKind;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.automaton.PrefixChains;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.filter.Candidates;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A text, and the matches that cursors have found at one position of it. It applies the rules and
 * the match kind, so that no matcher has to. Positions are in folded coordinates.
 */
public final class MatchBuffer {
  /** A pending match has its length, then its cursor's slot, then its reference in 32 bits. */
  private static final int LENGTH_SHIFT = 35;

  /** How many matchers a plan may have. */
  static final int SLOTS = 1 << (LENGTH_SHIFT - Integer.SIZE);

  final SearchState search;
  final FoldedText text;
  final MatchRules rules;
  final Terminators terminators;
  final MatchKind kind;
  final boolean withinLines;

  /** Whether every occurrence that fits is a match. */
  final boolean unconditional;

  /** Whether a match within one of the allow list's is dropped. A verifier's seeds never are. */
  final boolean hasAllowList;

  private @Nullable AllowedRanges allowedRanges;

  final NestedPrefixes nested;

  /** The first {@link #cursorCount} are open on the text. */
  final MatchCursor[] cursors = new MatchCursor[SLOTS];

  int cursorCount;

  /** The slot of the cursor that is collecting. */
  int slot;

  int floor;
  int ceiling;

  /** What a round's automaton reads of the text. */
  Spans candidateSpans = new Spans();

  /** Whether matches are only counted, so that those in {@link #nested} need not be listed. */
  boolean counting;

  /** The matches that are still to be read, longest first. */
  private long[] pending = new long[16];

  int pendingCount;
  private @Nullable Candidates candidates;

  /** Null in plain text. */
  @Nullable Values values;

  /** The latest result of {@link #valueAt}, near which the next one usually is. */
  int latestValue;

  MatchBuffer(
      SearchState search, FoldedText text, MatchKind kind, boolean withinLines, boolean ofSeeds) {
    this.hasAllowList = !ofSeeds && search.lookbehind() > 0;
    this.search = search;
    this.text = text;
    this.rules = search.compiled().rules();
    this.terminators = search.terminators();
    this.kind = kind;
    this.withinLines = withinLines || rules.boundary() == MatchRules.Boundary.LINE;
    this.unconditional =
        !withinLines && !hasAllowList && rules.boundary() == MatchRules.Boundary.NONE;
    this.nested = new NestedPrefixes(rules, terminators, this.withinLines);
  }

  /** The array of the text, with {@link Bytes#PADDING} spare bytes after {@link #to}. */
  public byte[] bytes() {
    return text.bytes();
  }

  public int from() {
    return text.from();
  }

  public int to() {
    return text.to();
  }

  public SearchState search() {
    return search;
  }

  /** Those into which the text is cut. Plain text has none. */
  public Values values() {
    return requireNonNull(values);
  }

  /** The value that holds a position, or that the separator there follows. */
  public int valueAt(int position) {
    int original = text.originalStart(position);
    while (original < values().valueStart(latestValue)) {
      latestValue--;
    }
    latestValue = values().valueAt(original, latestValue);
    return latestValue;
  }

  /** The same, and confines matches to that value. */
  int enterValueAt(int position) {
    int value = valueAt(position);
    floor = text.fromOriginal(values().valueStart(value));
    ceiling = text.fromOriginal(values().valueEnd(value));
    return value;
  }

  /** Takes an occurrence in {@code [start, end)}, and keeps it if the rules allow it. */
  public void add(int reference, int start, int end) {
    if (allows(start, end)) {
      addAllowed(reference, start, end - start);
    }
  }

  /** The same for one that is to be read before those that are pending, whatever its length. */
  public void addFirst(int reference, int start, int end) {
    if (allows(start, end)) {
      addAllowed(reference, start, end - start, false);
    }
  }

  private boolean allows(int start, int end) {
    return end <= ceiling
        && !(withinLines && terminators.next(bytes(), start, end) < end)
        && mayEndAt(end);
  }

  /** Puts a match among the pending ones, or for a leftmost kind keeps the better of two. */
  void addAllowed(int reference, int start, int length) {
    addAllowed(reference, start, length, true);
  }

  private void addAllowed(int reference, int start, int length, boolean sorted) {
    if (hasAllowList && isOnAllowList(start, start + length)) {
      return;
    }
    long match = match(length, slot, reference);
    if (kind != MatchKind.OVERLAPPING && pendingCount > 0) {
      pending[0] = isBetter(match, pending[0]) ? match : pending[0];
      return;
    }
    if (pendingCount == pending.length) {
      pending = Arrays.copyOf(pending, 2 * pendingCount);
    }
    int place = pendingCount++;
    for (; sorted && place > 0 && isAfter(match, pending[place - 1]); place--) {
      pending[place] = pending[place - 1];
    }
    pending[place] = match;
  }

  /**
   * Adds those of an automaton's pattern and its prefixes that the rules allow and the kind wants.
   *
   * @param flip what to combine with a pattern's index, by exclusive or, for its reference
   */
  void addChain(Automaton automaton, int longest, int start, int flip) {
    PrefixChains chains = automaton.chains();
    PatternSet patterns = automaton.patterns();
    int whole = longestThatFits(automaton, longest, start);
    if (kind == MatchKind.LEFTMOST_FIRST && unconditional && whole != PrefixChains.NONE) {
      addAllowed(chains.earliest(whole) ^ flip, start, patterns.length(chains.earliest(whole)));
      return;
    }
    boolean deep =
        chains.size(whole) > NestedPrefixes.FEW
            && !hasAllowList
            && (counting || kind != MatchKind.OVERLAPPING);
    for (int pattern = whole; pattern != PrefixChains.NONE; pattern = chains.shorter(pattern)) {
      int length = patterns.length(pattern);
      if (deep && length + MatchRules.CONTEXT <= patterns.length(whole)) {
        addPrefixes(patterns, nested.of(automaton, whole, pattern), start, flip);
        return;
      }
      if (unconditional
          || (!(withinLines && chains.spansLines(pattern, terminators))
              && mayEndAt(start + length))) {
        addAllowed(pattern ^ flip, start, length);
        if (kind == MatchKind.LEFTMOST_LONGEST) {
          return;
        }
      }
    }
  }

  /** Whether each of the automaton's occurrences that fits is a match. */
  boolean allowsEveryOccurrence(Automaton automaton) {
    return !hasAllowList
        && rules.boundary() == MatchRules.Boundary.NONE
        && !(withinLines && automaton.chains().anySpansLines(terminators));
  }

  int longestThatFits(Automaton automaton, int longest, int at) {
    int pattern = longest;
    if (ceiling - at < automaton.patterns().longest()) {
      while (pattern != PrefixChains.NONE && automaton.patterns().length(pattern) > ceiling - at) {
        pattern = automaton.chains().shorter(pattern);
      }
    }
    return pattern;
  }

  boolean mayStartAt(int start) {
    return rules.allowsStart(bytes(), floor, start, terminators);
  }

  boolean mayEndAt(int end) {
    return rules.allowsEnd(bytes(), end, ceiling, terminators);
  }

  /** Removes the shortest pending match. */
  long take() {
    return pending[--pendingCount];
  }

  /** Removes all pending matches, and counts them. */
  int takeCount(PatternCounter.@Nullable ThreadCounts byId) {
    int count = pendingCount;
    for (int i = 0; byId != null && i < count; i++) {
      byId.add(idOf(pending[i]));
    }
    pendingCount = 0;
    return count;
  }

  /** Removes all pending matches, and counts their distinct lengths. */
  int takeDistinctCount() {
    if (pendingCount > 1) {
      Arrays.sort(pending, 0, pendingCount);
    }
    int count = 0;
    for (int i = 0; i < pendingCount; i++) {
      count += i == 0 || lengthOf(pending[i]) != lengthOf(pending[i - 1]) ? 1 : 0;
    }
    pendingCount = 0;
    return count;
  }

  /** The reusable list of the filter's hits in this text. A search has one filter. */
  Candidates candidatesOf(Filter filter) {
    if (candidates == null) {
      candidates = new Candidates(filter, text);
    }
    return candidates;
  }

  static long match(int length, int slot, int reference) {
    return (long) length << LENGTH_SHIFT | (long) slot << 32 | Integer.toUnsignedLong(reference);
  }

  static int lengthOf(long match) {
    return (int) (match >>> LENGTH_SHIFT);
  }

  MatchCursor cursorOf(long match) {
    return cursors[(int) (match >>> 32) & (SLOTS - 1)];
  }

  int idOf(long match) {
    return cursorOf(match).id((int) match);
  }

  /** Forgets what it has worked out for the text. */
  void forgetText() {
    nested.clear();
    if (allowedRanges != null) {
      allowedRanges.release();
    }
  }

  private boolean isOnAllowList(int start, int end) {
    if (allowedRanges == null) {
      allowedRanges = new AllowedRanges(this);
    }
    return allowedRanges.include(start, end);
  }

  private void addPrefixes(
      PatternSet patterns, NestedPrefixes.Summary prefixes, int start, int flip) {
    int best = kind == MatchKind.LEFTMOST_FIRST ? prefixes.earliest : prefixes.longest;
    if (kind == MatchKind.OVERLAPPING) {
      nested.count(prefixes);
    } else if (best != PrefixChains.NONE) {
      addAllowed(best ^ flip, start, patterns.length(best));
    }
  }

  private boolean isAfter(long match, long other) {
    return lengthOf(match) == lengthOf(other) ? idOf(match) > idOf(other) : match > other;
  }

  private boolean isBetter(long match, long other) {
    boolean byId = kind == MatchKind.LEFTMOST_FIRST || lengthOf(match) == lengthOf(other);
    return byId ? idOf(match) < idOf(other) : match > other;
  }
}
