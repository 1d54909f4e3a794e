package dev.trawl.internal.records;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Spans;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Copies the records of one batch in whose values matches may lie. */
final class RecordCompactor {
  private static final byte[] NO_TEXT = {};

  private final RecordTable table;
  private final Spans spans;
  private final RecordBatchReader.Needs needs;
  private final RecordBatch copy;
  private final Spans moved = new Spans();

  /** No span before this one reaches the records that are still to be copied. */
  private int firstSpan;

  RecordCompactor(RecordTable table, Spans spans, RecordBatchReader.Needs needs, RecordBatch copy) {
    this.table = table;
    this.spans = spans;
    this.needs = needs;
    this.copy = copy;
  }

  /** Fills the copy, and moves the spans to their places in it. */
  RecordBatch compact(List<RecordSlice> slices) {
    for (RecordSlice slice : slices) {
      copy.slices.add(slice.withRuns(keep(slice.assumedHeader), keep(slice.runs)));
    }
    spans.clear();
    spans.addAll(moved);
    return copy;
  }

  private List<Run> keep(List<Run> runs) {
    List<Run> kept = new ArrayList<>();
    for (Run run : runs) {
      if (needs.allRecords()) {
        kept.add(copy(run, run.first(), run.end()));
      } else {
        keepSpanned(run, kept);
      }
    }
    return kept;
  }

  private void keepSpanned(Run run, List<Run> kept) {
    int floor = table.position(run.first());
    int ceiling = table.position(run.end());
    passSpansUpTo(floor);
    // The records [first, end) are wanted, and not copied yet.
    int first = run.first();
    int end = first;
    for (int i = firstSpan; i < spans.size() && spans.start(i) < ceiling; i++) {
      int start = Math.max(floor, spans.start(i));
      int last = Math.min(ceiling, spans.end(i)) - 1;
      if (start > last || last < table.position(end)) {
        continue;
      }
      int record = table.recordAt(start, end);
      if (record > end) {
        if (first < end) {
          kept.add(copy(run, first, end));
        }
        first = record;
      }
      end = table.recordAt(last, record) + 1;
    }
    if (first < end) {
      kept.add(copy(run, first, end));
    }
  }

  private Run copy(Run run, int first, int end) {
    int from = table.position(first);
    int to = table.position(end);
    int shift = copy.table.size() - from;
    passSpansUpTo(from);
    for (int i = firstSpan; i < spans.size() && spans.start(i) < to && from < to; i++) {
      moved.add(Math.max(from, spans.start(i)) + shift, Math.min(to, spans.end(i)) + shift);
    }
    int start = table.start(first);
    byte[] raw =
        needs.rawText()
            ? Arrays.copyOfRange(run.raw(), start, table.end(end - 1) + Bytes.PADDING)
            : NO_TEXT;
    int number = copy.table.count();
    copy.table.append(table, first, end, -start);
    return new Run(
        raw,
        run.offset() + start,
        number,
        copy.table.count(),
        run.lines(),
        run.recordsBefore() + (first - run.first()));
  }

  private void passSpansUpTo(int position) {
    while (firstSpan < spans.size() && spans.end(firstSpan) <= position) {
      firstSpan++;
    }
  }
}
