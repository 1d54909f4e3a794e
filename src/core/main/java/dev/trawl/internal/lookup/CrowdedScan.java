package dev.trawl.internal.lookup;

import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.automaton.AutomatonScanner;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.filter.FilterShape;
import dev.trawl.internal.kernel.LookupKernels;
import dev.trawl.spi.Hits;

/**
 * Runs the automaton of a table's crowded patterns over the text around their candidates. Short
 * spans are copied end to end and read together, so that the automaton steps many streams at once
 * and their cache misses overlap. One thread reuses a scan.
 */
final class CrowdedScan {
  /** The most bytes that are copied for one scan. A longer span is read where it lies. */
  private static final int MOST_JOINED = 16 * Sizes.KIB;

  private final Hits marks;

  /** Each holds some starts, and after the last of them the rest of the longest pattern. */
  private final Spans spans = new Spans();

  private byte[] joined = {};

  /** Gives each start in the text to {@code marks}, with its longest pattern. */
  CrowdedScan(Hits marks) {
    this.marks = marks;
  }

  /** Takes a candidate whose window starts at this position. */
  void addCandidate(int position, LookupKernels.Range range, Automaton crowded) {
    int longest = crowded.patterns().longest();
    int start = Math.max(range.from(), position - Math.min(longest, FilterShape.LAST_ANCHOR));
    if (start < range.to()) {
      spans.add(start, Math.min(position, range.to() - 1) + longest);
    }
  }

  /** Reads the text around the candidates so far, and forgets them. */
  void scan(LookupKernels.Range range, Automaton crowded) {
    spans.merge();
    AutomatonScanner scanner = crowded.cpuScanner(true);
    int tail = crowded.patterns().longest() - 1;
    for (int first = 0, end; first < spans.size(); first = end) {
      int bytes = length(first, range);
      for (end = first + 1;
          end < spans.size() && length(end, range) <= MOST_JOINED - bytes;
          end++) {
        bytes += length(end, range);
      }
      if (end == first + 1) {
        scanner.scan(
            range.text(), spans.start(first), spans.end(first) - tail, range.limit(), marks);
      } else {
        scanner.scan(join(first, end, range), 0, bytes, bytes, new Locator(first, tail));
      }
    }
    spans.clear();
  }

  /** Only the last span can reach beyond the text. */
  private int length(int span, LookupKernels.Range range) {
    return Math.min(spans.end(span), range.limit()) - spans.start(span);
  }

  private byte[] join(int first, int end, LookupKernels.Range range) {
    joined = Bytes.withRoom(joined, MOST_JOINED);
    for (int span = first, at = 0; span < end; at += length(span++, range)) {
      System.arraycopy(range.text(), spans.start(span), joined, at, length(span, range));
    }
    return joined;
  }

  /** Takes the marks of joined spans, which come in order, back to their places in the text. */
  private final class Locator implements Hits {
    private final int tail;
    private int span;

    /** Where that span starts among the joined ones. */
    private int origin;

    Locator(int span, int tail) {
      this.span = span;
      this.tail = tail;
    }

    @Override
    public void add(int position, int pattern) {
      while (position - origin >= spans.end(span) - spans.start(span)) {
        origin += spans.end(span) - spans.start(span);
        span++;
      }
      int start = spans.start(span) + position - origin;
      // A match that starts in a span's tail may run on into the next span.
      if (start < spans.end(span) - tail) {
        marks.add(start, pattern);
      }
    }
  }
}
