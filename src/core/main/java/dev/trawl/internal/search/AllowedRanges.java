package dev.trawl.internal.search;

import dev.trawl.MatchKind;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;

/**
 * Tells which ranges of a text lie within a match of the allow list. That list is a search of its
 * own, which reads only a window around each range that is asked for. So it works alike whatever
 * matcher or device has found the range. Positions are in folded coordinates.
 */
final class AllowedRanges {
  /** A window serves at least this many starts, so that close matches share one. */
  private static final int LEAST_STEP = 256;

  private static final byte[] NO_TEXT = new byte[Bytes.PADDING];

  private final MatchBuffer text;
  private final SearchState search;
  private final int longest;

  /** The text is folded already. */
  private final FoldedText window = new FoldedText(MatchRules.EXACT);

  private final Matches allowed;

  // The window serves the starts in [latest, servedTo) of the value or span that has this floor.
  private int floor;
  private int latest;
  private int servedTo;

  /** The start of the allowed match that has not been taken yet. */
  private int next;

  /** The furthest end of those that have. */
  private int allowedTo;

  AllowedRanges(MatchBuffer text) {
    this.text = text;
    search = text.search.allowListSearch();
    longest = search.compiled().patterns().histogram().reach();
    allowed = new Matches(search, window, MatchKind.LEFTMOST_LONGEST, text.withinLines);
  }

  /** It is fastest with rising starts. */
  boolean include(int start, int end) {
    if (text.floor != floor || start < latest || start >= servedTo) {
      openAt(start);
    }
    latest = start;
    for (; next <= start; advance()) {
      allowedTo = Math.max(allowedTo, allowed.end());
    }
    return end <= allowedTo;
  }

  /** Forgets the text. */
  void release() {
    if (servedTo > 0) {
      servedTo = 0;
      window.reset(NO_TEXT, 0, 0);
      allowed.release();
    }
  }

  private void openAt(int start) {
    floor = text.floor;
    int first = Math.max(floor, start - longest);
    servedTo = start + Math.min(Math.max(LEAST_STEP, longest), text.ceiling - start);
    window.reset(
        text.bytes(),
        Math.max(floor, first - MatchRules.CONTEXT),
        servedTo + Math.min(longest + MatchRules.CONTEXT, text.ceiling - servedTo));
    // The search is shared, so this starts a change on another thread and never asks for a pause.
    boolean unused = search.planner().changeIsDue();
    allowed.reset(search.plan(), null);
    allowed.enter(floor, first, servedTo, text.ceiling);
    allowedTo = 0;
    advance();
  }

  private void advance() {
    next = allowed.next() ? allowed.start() : MatchCursor.END;
  }
}
