package dev.trawl.internal.sink;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.MatchBlock;
import dev.trawl.internal.search.Matches;
import java.util.function.Function;

/**
 * The rows of one slice's matches, as far as a draft has room for them.
 *
 * <p>Which leftmost matches start a slice of plain text depends on where the previous slice's last
 * match ends. So the draft begins with a <em>head</em>: a row for the best match at every start, up
 * to the first match that no earlier one overlaps. {@link #copy} leaves out the rows that turn out
 * to overlap.
 */
final class MatchDraft extends MatchWalk {
  /** The head covers at least as many bytes as the longest match, or this many if that is less. */
  private static final int HEAD_BYTES = Sizes.KIB;

  private static final int MOST_HEAD_ROWS = 4 * Sizes.KIB;
  private static final long NONE = Long.MAX_VALUE;

  final Draft draft;
  private final long from;

  /** For each row of the head, the offsets of its match and the position at which the row ends. */
  private final LongList head = new LongList();

  private boolean inHead;

  /** The offset up to which a match belongs to the head. */
  private long covered;

  /** The offset of the first match after the head. */
  private long afterHead = NONE;

  // The latest match's start and span, and the draft's position before the rows of that start.
  int lastStart = -1;
  int lastSpan;
  private long to;

  /** False if the draft got full, and so lacks the rows from {@link #lastStart} on. */
  boolean complete;

  /** Threads that link a lambda at once miss the class archive. */
  private record Receivers(MatchRowSink.Format format, Draft draft)
      implements Function<MatchPlace, LocateSink.Receiver> {
    @Override
    public LocateSink.Receiver apply(MatchPlace place) {
      return format.open(place, draft);
    }
  }

  MatchDraft(
      MatchRowSink sink,
      Batch batch,
      Slice slice,
      Matches matches,
      SliceResult result,
      Draft draft) {
    super(sink, batch, slice, matches, result, new Receivers(sink.format, draft));
    this.draft = draft;
    from = draft.position();
    long offset = slice.spans().isEmpty() ? 0 : slice.spans().get(0).offset();
    inHead = resumes && offset > 0;
    covered = offset + Math.min(sink.search().reach(), HEAD_BYTES);
  }

  void write() {
    visitFrom(0, 0);
    to = draft.position();
    complete = true;
  }

  /** Whether its rows are valid if the previous slice's last match ends at this offset. */
  boolean mayFollow(long offset) {
    return (complete || (!inHead && lastStart >= 0)) && offset <= afterHead;
  }

  /** Writes the rows that follow such a match, and returns the offset at which their last ends. */
  long copy(long offset, OutputBuffer out) {
    long end = offset;
    long row = from;
    for (int i = 0; i < head.size(); i += 3) {
      if (head.get(i) >= end) {
        draft.copy(row, head.get(i + 2), out::write);
        end = head.get(i + 1);
      }
      row = head.get(i + 2);
    }
    draft.copy(row, to, out::write);
    return Math.max(end, resume);
  }

  @Override
  boolean visit(Span span) {
    while (inHead && matches.next()) {
      long start = span.offsetOf(matches.start());
      inHead = start < covered;
      if (inHead) {
        addToHead(start);
      } else {
        afterHead = start;
        match(matches.start(), matches.end());
        matches.skipTo(matches.end());
      }
    }
    return inHead || super.visit(span);
  }

  @Override
  public boolean match(int start, int end) {
    noteStart(start);
    return super.match(start, end);
  }

  @Override
  public boolean takesAll(MatchBlock block) {
    noteStart(block.starts()[0]);
    return super.takesAll(block);
  }

  private void noteStart(int start) {
    if (start != lastStart) {
      lastStart = start;
      lastSpan = index;
      to = draft.position();
    }
  }

  private void addToHead(long start) {
    if (head.size() >= 3 * MOST_HEAD_ROWS) {
      throw new Draft.Full();
    }
    super.match(matches.start(), matches.end());
    head.add(start);
    head.add(resume);
    head.add(draft.position());
    covered = Math.max(covered, resume);
    resume = 0;
  }
}
