package dev.trawl.internal.sink;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.PatternCounter.ThreadCounts;
import org.jspecify.annotations.Nullable;

/**
 * Counts the leftmost matches in a slice of plain text before it is known where the last match of
 * the earlier slices ends. A match that no other can overlap from the left counts in any case, and
 * so decides all that follow it. Those before it, the <em>head</em>, wait for the slice's turn.
 */
final class LeftmostCount {
  private static final int MOST_HEAD_MATCHES = 16 * Sizes.KIB;

  /** The start, end and ID of the best match at each start in the head. */
  private final LongList head = new LongList();

  private long total;

  /** The offset in the input at which the last counted match ends. */
  private long end;

  private LeftmostCount() {}

  /**
   * Counts all but the head.
   *
   * @param reach the most bytes that a match can have
   * @return null, with nothing counted, if the head is too long to hold
   */
  static @Nullable LeftmostCount of(
      Slice slice, Matches matches, int reach, @Nullable ThreadCounts counts) {
    LeftmostCount count = new LeftmostCount();
    long first = slice.spans().isEmpty() ? 0 : slice.spans().get(0).offset();
    long covered = first == 0 ? 0 : first + reach;
    for (Span span : slice.spans()) {
      span.enter(matches, count.end);
      while (count.total == 0 && matches.next()) {
        long start = span.offsetOf(matches.start());
        long end = span.offsetOf(matches.end());
        if (start >= covered) {
          count.add(end, matches.id(), counts);
          matches.skipTo(matches.end());
        } else if (count.head.size() == 3 * MOST_HEAD_MATCHES) {
          return null;
        } else {
          count.head.add(start);
          count.head.add(end);
          count.head.add(matches.id());
          covered = Math.max(covered, end);
        }
      }
      long rest = count.total == 0 ? 0 : matches.count(counts, true);
      if (rest > 0) {
        count.total += rest;
        count.end = span.offsetOf(matches.countedEnd());
      }
    }
    return count;
  }

  /**
   * Counts the head, given the offset at which the earlier slices' last match ends. Returns the
   * same offset for the next slice.
   */
  long finish(long resume, @Nullable ThreadCounts counts) {
    long last = end;
    end = resume;
    for (int i = 0; i < head.size(); i += 3) {
      if (head.get(i) >= end) {
        add(head.get(i + 1), (int) head.get(i + 2), counts);
      }
    }
    return Math.max(last, end);
  }

  long total() {
    return total;
  }

  private void add(long matchEnd, int id, @Nullable ThreadCounts counts) {
    total++;
    end = matchEnd;
    if (counts != null) {
      counts.add(id);
    }
  }
}
