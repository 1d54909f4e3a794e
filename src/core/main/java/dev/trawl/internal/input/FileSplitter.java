package dev.trawl.internal.input;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.warning.WarcText;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Cuts a file into ranges that threads then read in parallel. A line belongs to the range in which
 * it starts.
 */
final class FileSplitter implements Splitter {
  /** Extra bytes read after a range, which usually include the end of its last line. */
  private static final int LINE_ALLOWANCE = Sizes.KIB;

  private final Content.Seekable content;
  private final BatchLimits limits;

  /** The loads under way, and one more until the last range is claimed. */
  private final AtomicInteger users = new AtomicInteger(1);

  private long position;

  FileSplitter(Content.Seekable content, BatchLimits limits) {
    this.content = content;
    this.limits = limits;
    this.position = content.from();
  }

  @Override
  public boolean fitsAfter(Batch batch) {
    return content.from() == 0 && content.to() - position <= limits.batchBytes() - batch.claimed;
  }

  @Override
  public boolean cut(Batch batch, Slice slice) {
    long from = position;
    int wanted = limits.batchBytes();
    long to = slice.progress.isAbandoned() ? from : Math.min(content.to(), from + wanted);
    position = to;
    slice.last = to == from || to == content.to();
    if (!slice.last) {
      users.incrementAndGet();
    }
    if (from == content.from() && (from > 0 || !slice.last)) {
      noteStart(slice.progress);
    }
    batch.loadings.add(() -> load(batch, slice, from, to));
    // Other inputs may follow one that the batch holds whole.
    batch.claimed += from == 0 && slice.last ? (int) to + 1 : wanted;
    return true;
  }

  @Override
  public void close() {
    Failures.closeQuietly(content);
  }

  /** The file's ranges are checked in any order, and the first may be another shard's. */
  private void noteStart(InputProgress progress) {
    byte[] start = new byte[(int) Math.min(content.size(), WarcText.VERSION_BYTES)];
    try {
      content.storage().read(content.origin(), start, 0, start.length);
      progress.startsWith(start, 0, start.length);
    } catch (IOException e) {
      // Loading the first range meets the same failure, and reports it.
    }
  }

  private void load(Batch batch, Slice slice, long from, long to) {
    try {
      if (from < to) {
        Span span;
        if (limits.framing().cutsLongLines()) {
          span = readLinesOrParts(batch, from, to);
        } else {
          span =
              limits.framing().byLines()
                  ? readLines(batch, slice, from, to)
                  : readBlock(batch, from, to);
        }
        if (batch.to == 0 && span.start() < span.end()) {
          batch.from = span.floor();
        }
        batch.commit(slice, span, limits.framing());
      }
    } catch (IOException e) {
      slice.fail(e);
    } finally {
      if (users.decrementAndGet() == 0) {
        close();
      }
    }
  }

  private Span readBlock(Batch batch, long from, long to) throws IOException {
    Span span = readWithLead(batch, from, to, limits.lead());
    if (!limits.rules().collapsesGaps()) {
      return span;
    }
    GapLookahead lookahead = new GapLookahead(limits);
    for (int lead = span.start() - span.floor();
        lead < from
            && !lookahead.isEnoughLead(batch.text, span.floor(), span.start())
            && !lookahead.isInsideGap(batch.text, span);
        lead = span.start() - span.floor()) {
      if (lead > limits.longestLine() / 2) {
        throw new IOException(
            "the white space before byte "
                + from
                + " is too long for an allow list; pipe the file in");
      }
      span = readWithLead(batch, from, to, 2 * lead);
    }
    return readPastGaps(batch, span, lookahead);
  }

  private Span readWithLead(Batch batch, long from, long to, int wanted) throws IOException {
    int lead = (int) Math.min(from, wanted);
    int floor = batch.to;
    int ceiling = read(batch, floor, from - lead, to + limits.lookahead());
    return new Span(floor, floor + lead, floor + lead + (int) (to - from), ceiling, from, 0);
  }

  /** Reads on after a block until its matches are decided, however long their gaps are. */
  private Span readPastGaps(Batch batch, Span span, GapLookahead lookahead) throws IOException {
    int end = span.end();
    int ceiling = span.ceiling();
    long next = span.offsetOf(ceiling);
    long step = limits.lookahead();
    while (next < content.size() && lookahead.decidedEnd(batch.text, end, ceiling) == end) {
      // Otherwise every block inside a very long gap would read to its end.
      if (next == span.offsetOf(span.ceiling()) && lookahead.isInsideGap(batch.text, span)) {
        break;
      }
      int held = lookahead.shortenGaps(batch.text, end, ceiling);
      ceiling = read(batch, held, next, next + step);
      next += ceiling - held;
      step = Math.min(2 * step, Math.max(limits.lookahead(), limits.batchBytes()));
    }
    return lookahead.withOmissions(
        new Span(span.floor(), span.start(), end, ceiling, span.offset(), 0));
  }

  private Span readLines(Batch batch, Slice slice, long from, long to) throws IOException {
    Terminators terminators = limits.framing().terminators();
    // With the byte before the range, to tell whether a line starts at its first.
    long first = Math.max(0, from - 1);
    int base = batch.to;
    int filled = read(batch, base, first, to + LINE_ALLOWANCE);
    int rangeEnd = base + (int) (to - first);
    int start = from == 0 ? base : terminators.next(batch.text, base, rangeEnd) + 1;
    if (start >= rangeEnd) {
      return new Span(base, base, base, base, from, 0);
    }
    int terminator = terminators.next(batch.text, rangeEnd - 1, filled);
    int lineStart =
        terminator < filled ? terminator : terminators.lineStart(batch.text, start, rangeEnd);
    long next = first + (filled - base);
    if (terminator == filled && next < content.size()) {
      try {
        filled = read(batch, filled, next, endOfLine(next, first + (lineStart - base)));
      } catch (IOException e) {
        // The lines before this one are still searched.
        slice.fail(e);
        filled = lineStart;
      }
      terminator = filled - 1;
    }
    int end = Math.min(filled, terminator + 1);
    return new Span(start, start, end, end, first + (start - base), 0);
  }

  /** Moves each end of the range to the next line's start, unless that is a batch or more away. */
  private Span readLinesOrParts(Batch batch, long from, long to) throws IOException {
    Terminators terminators = limits.framing().terminators();
    int reach = limits.batchBytes();
    long first = Math.max(0, from - 1);
    int base = batch.to;
    int filled = read(batch, base, first, to + Math.min(LINE_ALLOWANCE, reach - 1));
    int rangeEnd = base + (int) (to - first);
    int start = base;
    if (from > 0) {
      int limit = Math.min(rangeEnd, base + reach);
      int terminator = terminators.find(batch.text, base, limit);
      start = (terminator < limit ? terminator : base) + 1;
    }
    int terminator = terminators.next(batch.text, rangeEnd - 1, filled);
    long furthest = Math.min(content.size(), to - 1 + reach);
    for (long next = first + (filled - base), step = LINE_ALLOWANCE;
        terminator == filled && next < furthest;
        next = first + (filled - base)) {
      step *= 4;
      filled = read(batch, filled, next, Math.min(furthest, next + step));
      terminator = terminators.find(batch.text, terminator, filled);
    }
    int end = terminator < filled ? terminator + 1 : rangeEnd;
    return new Span(start, start, end, end, first + (start - base), 0);
  }

  /** Measures a long line before holding it, so that one past the limit costs no memory. */
  private long endOfLine(long from, long lineStart) throws IOException {
    byte[] probe = new byte[16 * Sizes.KIB + Bytes.PADDING];
    long at = from;
    for (boolean found = false; !found && at < content.size(); ) {
      int count = (int) Math.min(probe.length - Bytes.PADDING, content.size() - at);
      content.storage().read(content.origin() + at, probe, 0, count);
      int terminator = limits.framing().terminators().next(probe, 0, count);
      if (at + terminator - lineStart > limits.longestLine()) {
        throw limits.lineTooLong();
      }
      found = terminator < count;
      at += found ? terminator + 1 : count;
    }
    return at;
  }

  /** Reads what the file has of {@code [from, to)} to {@code at}, and returns where that ends. */
  private int read(Batch batch, int at, long from, long to) throws IOException {
    int count = (int) (Math.min(to, content.size()) - from);
    batch.read(content.storage(), content.origin() + from, at, count);
    return at + count;
  }
}
