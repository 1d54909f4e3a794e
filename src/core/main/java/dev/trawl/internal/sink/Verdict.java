package dev.trawl.internal.sink;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;

/** Decides which lines or records match, where one match is not enough. It sees overlaps too. */
public interface Verdict {
  /** The positions, in order, of the span's records that match. It is called on any thread. */
  IntList judge(Batch batch, Span span, RecordCursor records, Matches matches);

  /** One for records that may be cut over batches, as only sequences are. */
  interface Joining extends Verdict {
    /**
     * Takes each part of a cut record, in order, after {@link #judge}. Returns whether the record
     * matches by its parts so far.
     *
     * @param first whether the record begins with this part
     */
    boolean join(RecordTable table, int record, Matches matches, boolean first);

    /** Makes a cut record's place in {@code passed} that of the whole record, where it ends. */
    default void joinCutRecords(
        RecordTable table, Slice slice, RecordRange range, Matches matches, IntList passed) {
      int first = range.first();
      int last = range.end() - 1;
      boolean continued = slice.isContinued(range, first);
      if (continued) {
        // A part may have a share of matches that its whole record has not.
        int[] judged = passed.toArray();
        passed.clear();
        if (join(table, first, matches, false)) {
          passed.add(first);
        }
        for (int record : judged) {
          if (record != first) {
            passed.add(record);
          }
        }
      }

      if (slice.isOpen(range, last)) {
        if (!continued || last > first) {
          join(table, last, matches, true);
        }
        if (passed.size() > 0 && passed.get(passed.size() - 1) == last) {
          passed.truncate(passed.size() - 1);
        }
      }
    }
  }
}
