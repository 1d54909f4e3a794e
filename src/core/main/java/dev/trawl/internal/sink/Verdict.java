package dev.trawl.internal.sink;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.RecordTable;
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
  }
}
