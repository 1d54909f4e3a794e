package dev.trawl.internal.sink;

import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.text.Terminators;

/**
 * The lines or records of one slice in which a match starts, for a {@link Summary}. They are
 * numbered from 0 in the slice. Plain text must be whole, and not compacted.
 */
final class MatchedRecords {
  private long count;
  private long first = -1;
  private long last = -1;

  // Of the latest match: its start, and in a table the index of its record.
  private int position;
  private int record;

  /** Takes the start of a match. Starts must not fall. */
  void add(Batch batch, Span span, int start) {
    RecordRange range = span.records();
    if (range == null) {
      int from = Math.max(position, span.start());
      add(Math.max(0, last) + Terminators.NEWLINE.count(batch.text(), from, start));
      position = start;
    } else {
      record = batch.table().recordAt(start, Math.max(record, range.first()));
      add(range.numberOf(record));
    }
  }

  /** Takes the number of a line or record. Numbers must not fall. */
  void add(long number) {
    count += number == last ? 0 : 1;
    first = first < 0 ? number : first;
    last = number;
  }

  long count() {
    return count;
  }

  long first() {
    return first;
  }

  /** -1 if there is none. */
  long last() {
    return last;
  }
}
