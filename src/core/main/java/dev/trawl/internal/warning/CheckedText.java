package dev.trawl.internal.warning;

import dev.trawl.internal.kernel.BytePairs;
import dev.trawl.internal.text.PinnedText;
import dev.trawl.internal.text.Terminators;
import org.jspecify.annotations.Nullable;

/**
 * The searches that {@link TextCheck} makes in a whole text. If the text is pinned they run in
 * place, and only the surroundings of what they find are fetched into {@code bytes}.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record CheckedText(byte[] bytes, @Nullable PinnedText pinned) {
  /** No examination of a place reads further back than this, as for a JSON key. */
  private static final int BEFORE = 2048 + 128;

  /** Nor further on than this, as for a sample of wide text. */
  private static final int AFTER = 1024 + 128;

  /** After this many bytes beyond ASCII, copying the rest is quicker than testing them in place. */
  private static final int MOST_TESTED_IN_PLACE = 1 << 16;

  /** Makes the bytes around a place readable. */
  void fetchAround(int position) {
    if (pinned != null && !pinned.isFetched()) {
      pinned.fetch(position - BEFORE, position + AFTER);
    }
  }

  int find(Terminators terminators, int from, int to) {
    return pinned == null ? terminators.find(bytes, from, to) : pinned.next(terminators, from, to);
  }

  /** As {@link #find}, for a short range. */
  int next(Terminators terminators, int from, int to) {
    return pinned == null ? terminators.next(bytes, from, to) : pinned.next(terminators, from, to);
  }

  /** As {@link BytePairs#find}. A pair of interest has a backslash, an ESC or a high byte. */
  int find(BytePairs pairs, int from, int to) {
    if (pinned == null || pinned.isFetched() || pairs.isEmpty() || from >= to) {
      return pairs.find(bytes, from, to);
    }
    int at = from;
    for (int tested = 0; tested < MOST_TESTED_IN_PLACE; tested++) {
      int special = pinned.nextEscapeOrNonAscii(at, to + 1);
      for (at = Math.max(at, special - 1); at <= special; at++) {
        if (at >= to) {
          return to;
        }
        if (pairs.has(pinned.get(at), pinned.get(at + 1))) {
          return at;
        }
      }
    }
    pinned.fetchAll();
    return pairs.find(bytes, at, to);
  }
}
