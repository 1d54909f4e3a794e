package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.input.StoredLayout;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.Selection.LineOptions;
import dev.trawl.internal.sink.SelectionOutput.Highlights;
import dev.trawl.internal.sink.SelectionOutput.MatchReceiver;
import dev.trawl.internal.sink.SelectionOutput.TextRecord;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** The records of a span, as they are stored. Highlights cover a match's escapes. */
final class TableCursor implements RecordCursor, Highlights {
  private final LineRules rules;
  private final RecordTable table;
  private final Span span;
  private final RecordRange records;
  private final StoredLayout layout;
  private final Matches matches;

  private long linesBefore;
  private boolean decodesMatches;

  /** The record after the current matching one. */
  private int after;

  /** The record of the next unused match; the end if there is none, and at first -1. */
  private int pending = -1;

  /** Whether {@link #nextMatch} has handed over the match at which the cursor stands. */
  private boolean visited;

  /** The copy of the current record that was handed over, if matches are decoded. */
  private byte[] shown = {};

  /** Highlights need matches of the kind {@code LEFTMOST_LONGEST}. */
  TableCursor(LineRules rules, RecordTable table, Slice slice, Span span, Matches matches) {
    this.rules = rules;
    this.table = table;
    this.records = requireNonNull(span.records());
    this.layout = requireNonNull(slice.layout());
    this.matches = matches;
    this.span = span;
    this.after = records.first();
  }

  @Override
  public void show(LineOptions options, long lines, long binaryFrom) {
    linesBefore = lines;
    decodesMatches = options.onlyMatches();
  }

  @Override
  public int start() {
    return records.first();
  }

  @Override
  public int end() {
    return records.end();
  }

  @Override
  public int nextMatching() {
    if (pending < 0) {
      span.enter(matches);
      pending = start();
      advance();
    } else if (pending < after) {
      matches.skipTo(table.position(pending + 1));
      advance();
    }
    int record = rules.emptyPattern() ? after : pending;
    while (record < pending && !matchesEmpty(record)) {
      record++;
    }
    after = Math.min(record + 1, end());
    return record;
  }

  @Override
  public boolean nextMatch() {
    if (visited) {
      advance();
    }
    visited = pending < after;
    return visited;
  }

  @Override
  public TextRecord get(int position, boolean highlighted) {
    int start = table.start(position);
    int end = table.end(position);
    long line = linesBefore + records.lines() + table.line(position) + 1;
    long offset = records.offset() + start;
    boolean hasMatch = highlighted && pending < after;
    if (!hasMatch || !decodesMatches) {
      return new TextRecord(
          records.stored(),
          start,
          end,
          line,
          offset,
          hasMatch ? this : NONE,
          table.mateLength(position));
    }
    int room =
        layout.mayBeCompressed() ? table.position(position + 1) - table.position(position) : 0;
    shown = Arrays.copyOfRange(records.stored(), start, end + room);
    return new TextRecord(shown, 0, shown.length, line, offset, this);
  }

  @Override
  public int endOfRun(int from, int to) {
    int end = from + 1;
    while (end < to && table.start(end) == table.end(end - 1)) {
      end++;
    }
    return end;
  }

  @Override
  public int count(int from, int to) {
    return to - from;
  }

  @Override
  public TextRecord run(int from, int to) {
    int start = table.start(from);
    return new TextRecord(
        records.stored(), start, table.end(to - 1), 0, records.offset() + start, NONE);
  }

  @Override
  public int firstId() {
    return matches.id();
  }

  @Override
  public byte[] firstPattern() {
    return matches.pattern();
  }

  @Override
  public void forEach(MatchReceiver receiver) {
    int record = after - 1;
    int origin = table.position(record);
    IntUnaryOperator stored =
        layout.positionsIn(records.stored(), table.start(record), table.end(record));
    for (; pending < after; advance()) {
      int start = stored.applyAsInt(matches.start() - origin);
      if (decodesMatches) {
        int length = matches.end() - matches.start();
        start -= table.start(record);
        System.arraycopy(table.bytes(), matches.start(), shown, start, length);
        receiver.match(start, start + length);
      } else {
        receiver.match(start, stored.applyAsInt(matches.end() - origin));
      }
    }
  }

  private void advance() {
    visited = false;
    pending = matches.nextDisjoint() ? table.recordOf(matches.value(), pending) : end();
  }

  private boolean matchesEmpty(int record) {
    for (int value = table.firstValue(record); value < table.firstValue(record + 1); value++) {
      if (rules.matchesEmptyValue(table.bytes(), table.valueStart(value), table.valueEnd(value))) {
        return true;
      }
    }
    return rules.matchesEverything();
  }
}
