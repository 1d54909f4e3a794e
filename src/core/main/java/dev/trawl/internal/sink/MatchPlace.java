package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.input.StoredLayout;
import dev.trawl.internal.search.MatchBlock;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.LocateSink.Detail;
import dev.trawl.internal.text.Terminators;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Follows the matches of one slice, and tells the offsets, line, record and field of each. */
public final class MatchPlace {
  private final Batch batch;
  private final Slice slice;
  private final @Nullable RecordTable table;
  private final Detail detail;
  private final boolean numbered;

  private long line;
  private long record;
  private String field = "";

  /** In plain text, the position up to which lines are counted; -1 at first. */
  private int counted = -1;

  /** The index in its table of the latest match's record; -1 at first. */
  private int index = -1;

  // The value of the latest match, and what makes a position there an offset in the value.
  private int latestValue = -1;
  private long shift;

  /** Maps the positions in that record's values to its stored bytes, if offsets count there. */
  private @Nullable IntUnaryOperator stored;

  /** The fields of that record's values, if they are wanted. */
  private List<String> fields = List.of();

  MatchPlace(Batch batch, Slice slice, Detail detail, boolean numbered) {
    this.batch = batch;
    this.slice = slice;
    this.table = batch.hasRecords() ? batch.table() : null;
    this.detail = detail;
    this.numbered = numbered;
  }

  public Input input() {
    return slice.progress().input();
  }

  /** The line, from 1, on which the match or its record starts; 0 if lines are not numbered. */
  public long line() {
    return line;
  }

  /** The number, from 1, of its record; 0 in plain text. A header is none. */
  public long record() {
    return record;
  }

  /** Its field, if the sink gives that and there is one. */
  public @Nullable String field() {
    return field.isEmpty() ? null : field;
  }

  /** Moves to the match at which the cursor stands, and returns what the receiver says to it. */
  boolean pass(Span span, int start, int end, Matches matches, LocateSink.Receiver receiver) {
    if (table != null) {
      return passInRecord(table, span, start, end, matches, receiver);
    }
    if (numbered) {
      countLines(span, start);
    }
    return receiver.match(span.offsetOf(start), span.offsetOf(end), matches);
  }

  /** Whether the cursor is still in the value of the latest match, of a record that has a name. */
  boolean isInNamedValue(Matches matches) {
    return table != null && detail == Detail.NAMES && matches.value() == latestValue;
  }

  /**
   * Passes on a block of matches in that value, or in plain text; there, if lines are numbered, a
   * line at a time.
   */
  void pass(Span span, MatchBlock block, LocateSink.BlockReceiver receiver) {
    if (table != null) {
      receiver.matches(block, 0, block.size(), shift);
      return;
    }
    int[] starts = block.starts();
    for (int from = 0, to; from < block.size(); from = to) {
      to = block.size();
      if (numbered) {
        countLines(span, starts[from]);
        counted = Terminators.NEWLINE.next(batch.text(), counted, starts[to - 1]);
        for (to = from + 1; to < block.size() && starts[to] <= counted; ) {
          to++;
        }
      }
      receiver.matches(block, from, to, span.offset() - span.start());
    }
  }

  /** Text whose lines are counted is not compacted, so the slice has only this span. */
  private void countLines(Span span, int position) {
    if (counted < 0) {
      counted = span.start();
      line = slice.linesBefore() + 1;
    }
    line += Terminators.NEWLINE.count(batch.text(), counted, position);
    counted = position;
  }

  private boolean passInRecord(
      RecordTable table,
      Span span,
      int start,
      int end,
      Matches matches,
      LocateSink.Receiver receiver) {
    int value = matches.value();
    if (value != latestValue) {
      enterValue(table, span, value, receiver);
    }
    if (stored == null) {
      return receiver.match(start + shift, end + shift, matches);
    }
    long offset = requireNonNull(span.records()).offset();
    int origin = table.position(index);
    return receiver.match(
        offset + stored.applyAsInt(start - origin),
        offset + stored.applyAsInt(end - origin),
        matches);
  }

  private void enterValue(RecordTable table, Span span, int value, LocateSink.Receiver receiver) {
    if (index < 0 || value >= table.firstValue(index + 1)) {
      enterRecord(table, requireNonNull(span.records()), value, receiver);
    }
    if (detail == Detail.FIELDS) {
      field = fields.isEmpty() ? "" : fields.get(value - table.firstValue(index));
    }
    int origin = table.valueStart(value);
    shift = origin <= span.start() ? span.offset() - span.start() : -origin;
    latestValue = value;
  }

  /** Moves to the record that holds a value. */
  private void enterRecord(
      RecordTable table, RecordRange records, int value, LocateSink.Receiver receiver) {
    index = table.recordOf(value, Math.max(index, records.first()));
    line = slice.linesBefore() + records.lines() + table.line(index) + 1;
    record = slice.recordsBefore() + records.numberOf(index) + 1;
    StoredLayout layout = requireNonNull(slice.layout());
    if (detail == Detail.NAMES) {
      receiver.name(records.stored(), table.start(index), table.end(index));
    } else if (detail == Detail.FIELDS) {
      fields = layout.fieldsIn(records.stored(), table.start(index), table.end(index));
    } else if (detail == Detail.OFFSETS) {
      stored = layout.positionsIn(records.stored(), table.start(index), table.end(index));
    }
  }
}
