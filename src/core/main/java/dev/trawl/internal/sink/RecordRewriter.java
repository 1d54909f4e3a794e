package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.input.StoredLayout;
import dev.trawl.internal.search.Matches;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites records, and copies the headers and other lines between them. A draft guesses that its
 * first record keeps its separator, which it loses only if all before it in its array were
 * malformed.
 */
final class RecordRewriter implements Rewriter {
  private static final long NONE = -1;
  private static final long UNKNOWN = -2;

  private final OutputStream out;
  private final ByteArrayOutputStream value = new ByteArrayOutputStream();
  private final Splicer splicer;
  private long adopted;

  /**
   * Where the bracket or other structure ends that no record has followed yet, or {@link #NONE}.
   */
  private long structureEnd;

  /** The offset of the record about which a draft has guessed, or {@link #NONE}. */
  private long guessed = NONE;

  RecordRewriter(Substitute substitute, boolean joins, OutputStream out) {
    this.splicer = new Splicer(substitute, joins, value);
    this.out = out;
  }

  @Override
  public void write(Batch batch, Slice slice, Matches matches) throws IOException {
    List<Slice.Line> lines = new ArrayList<>(slice.otherLines());
    if (slice.header() != null) {
      lines.add(slice.header());
      lines.sort(Comparator.comparingLong(Slice.Line::offset));
    }
    int next = 0;
    for (Span span : slice.spans()) {
      RecordRange range = requireNonNull(span.records());
      long offset = range.offset() + batch.table().start(range.first());
      for (; next < lines.size() && lines.get(next).offset() < offset; next++) {
        copy(slice, lines.get(next));
      }
      span.enter(matches);
      write(batch.table(), slice, range, matches);
    }
    for (; next < lines.size(); next++) {
      copy(slice, lines.get(next));
    }
  }

  @Override
  public void draft(Batch batch, Slice slice, Matches matches) throws IOException {
    structureEnd = UNKNOWN;
    write(batch, slice, matches);
  }

  @Override
  public void adopt(ReplaceSink.Drafted draft, Batch batch, Slice slice, Matches matches)
      throws IOException {
    RecordRewriter ahead = (RecordRewriter) draft.drafter();
    if (ahead.guessed != NONE && losesSeparator(ahead.guessed)) {
      matches.rewind();
      write(batch, slice, matches);
      return;
    }
    draft.writeTo(out);
    adopted += ahead.count();
    structureEnd = ahead.structureEnd == UNKNOWN ? structureEnd : ahead.structureEnd;
  }

  @Override
  public long count() {
    return adopted + splicer.count();
  }

  private void copy(Slice slice, Slice.Line line) throws IOException {
    out.write(
        line.stored(), 0, (int) Math.min(line.stored().length, slice.inputEnd() - line.offset()));
    if (line.isStructure()) {
      structureEnd = line.offset() + line.stored().length;
    }
  }

  private boolean losesSeparator(long offset) {
    return structureEnd >= 0 && structureEnd != offset;
  }

  /** Writes consecutive records. Those without a change are copied together. */
  private void write(RecordTable table, Slice slice, RecordRange range, Matches matches)
      throws IOException {
    StoredLayout layout = requireNonNull(slice.layout());
    byte[] stored = range.stored();
    int copied = table.start(range.first());
    int end = table.end(range.end() - 1);
    end -= (int) Math.max(0, range.offset() + end - slice.inputEnd());
    if (layout.hasSeparators()) {
      long offset = range.offset() + copied;
      guessed = structureEnd == UNKNOWN ? offset : guessed;
      copied = losesSeparator(offset) ? layout.startAsFirst(stored, copied) : copied;
      structureEnd = NONE;
    }

    int record = range.first();
    for (boolean more = matches.next(); more; ) {
      record = table.recordOf(matches.value(), record);
      int first = table.firstValue(record);
      List<byte @Nullable []> changed =
          new ArrayList<>(Collections.nCopies(table.firstValue(record + 1) - first, null));
      boolean anyChange = false;
      while (more && matches.value() < first + changed.size()) {
        int index = matches.value();
        more = splice(table, matches);
        byte[] spliced = value.toByteArray();
        if (!Arrays.equals(
            spliced,
            0,
            spliced.length,
            table.bytes(),
            table.valueStart(index),
            table.valueEnd(index))) {
          changed.set(index - first, spliced);
          anyChange = true;
        }
      }
      if (anyChange) {
        int start = Math.max(copied, table.start(record));
        out.write(stored, copied, start - copied);
        copied = Math.min(end, table.end(record));
        layout.rewrite(stored, start, copied, changed, out);
      }
    }
    out.write(stored, copied, end - copied);
  }

  /** Splices the value at which the cursor stands. Returns whether a later value has a match. */
  private boolean splice(RecordTable table, Matches matches) throws IOException {
    int index = matches.value();
    value.reset();
    splicer.enter(table.bytes(), table.valueStart(index), table.valueStart(index));
    boolean more;
    do {
      splicer.match(matches.start(), matches.end(), matches.id());
      more = splicer.next(matches, matches.end());
    } while (more && matches.value() == index);
    splicer.advance(table.valueEnd(index));
    return more;
  }
}
