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

  /**
   * Takes each part of a record that is cut over batches, in order, after {@link #judge}. Returns
   * whether the record matches by its parts so far. Only sequences are cut.
   *
   * @param first whether the record begins with this part
   */
  boolean join(RecordTable table, int record, Matches matches, boolean first);
}
