package dev.trawl.internal.search;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.IntList;
import dev.trawl.spi.MatchingLines;

/**
 * The matches in a text whose lines a device has selected. Each of those lines stands as one match
 * of all of its bytes, which has no pattern. Another cursor has what the device left to the CPU.
 */
final class SelectedLines extends MatchCursor {

  final MatchCursor rest;

  private final Submission.BatchScan scan;

  /** Whether none of the other cursor's matches holds the end of a line. */
  private final boolean withinLines;

  /** Copied at the first seek, as counting does not need them. */
  private final IntList starts = new IntList();

  private boolean copied;
  private int head;

  /** The other cursor must read the same scan no earlier than at its first seek. */
  SelectedLines(
      MatchBuffer buffer, Submission.BatchScan scan, MatchCursor rest, boolean withinLines) {
    super(buffer);
    this.withinLines = withinLines;
    this.scan = scan;
    this.rest = rest;
  }

  @Override
  protected int seek(int from, int to) {
    if (!copied) {
      copied = true;
      // If the launch has been reused already, the other cursor finds everything itself.
      MatchingLines lines = scan.lines();
      if (lines != null) {
        lines.read(from, buffer.to(), starts::add);
      }
    }
    while (head < starts.size() && starts.get(head) < from) {
      head++;
    }
    int line = head < starts.size() && starts.get(head) < to ? starts.get(head) : END;
    return Math.min(line, rest.seek(from, to));
  }

  @Override
  protected void collect(int start) {
    if (head < starts.size() && starts.get(head) == start) {
      buffer.addAllowed(0, start, lineEnd(start, buffer.ceiling) - start);
    } else {
      rest.collect(start);
    }
  }

  @Override
  protected int id(int reference) {
    return 0;
  }

  @Override
  protected boolean countsLines() {
    return withinLines && scan.lines() != null;
  }

  @Override
  protected long countLines(int from, int to) {
    MatchingLines lines = requireNonNull(scan.lines());
    long count = lines.count(from, to);
    for (int at = rest.seek(from, to); at != END; at = rest.seek(at + 1, to)) {
      if (buffer.mayStartAt(at)) {
        rest.collect(at);
      }
      if (buffer.takeCount(null) > 0) {
        count += lines.include(at) ? 0 : 1;
        at = lineEnd(at, to);
      }
    }
    return count;
  }

  @Override
  protected void release() {
    rest.release();
  }

  private int lineEnd(int from, int to) {
    return buffer.terminators.next(buffer.bytes(), from, to);
  }
}
