package dev.trawl.internal.sink;

import dev.trawl.internal.base.IntList;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a sink has found in one slice on a scanning thread, and then takes in input order. */
public final class SliceResult {
  public long total;

  /** The count of a leftmost kind in plain text, if the scanning thread could make it. */
  @Nullable LeftmostCount leftmost;

  /** Filled only for a {@link Summary}. */
  final MatchedRecords matched = new MatchedRecords();

  /** The batch's draft, if it has one and this is its first slice. */
  @Nullable Draft draft;

  // What was drafted of the slice, by the kind of sink.
  @Nullable SelectionDraft selection;
  @Nullable MatchDraft matches;
  RecordRows.@Nullable Drafted rows;
  ReplaceSink.@Nullable Drafted replacement;

  /** Why the slice cannot be replaced in. */
  @Nullable IOException fault;

  /** Whether the slice's {@link Slice#doubt} has a match. */
  boolean doubtful;

  /** For each span, the positions of the records that a {@link Verdict} has passed. */
  List<IntList> passed = List.of();

  // The patterns of a record that began in an earlier batch, and of one that goes on in a later.
  @Nullable RecordPatterns continued;
  @Nullable RecordPatterns open;

  /** Comes when its batch has been delivered. */
  void release() {
    if (draft != null) {
      draft.release();
    }
    if (selection != null) {
      selection.release();
    }
  }
}
