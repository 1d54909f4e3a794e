package dev.trawl.internal.sink;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.Selection.LineOptions;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes a {@link SelectSink}'s records in a {@link RowFormat}. */
final class RecordRows {
  private final RowFormat format;
  private final LineRules rules;
  private final Selection selection;
  private final LineOptions options;

  /** The first rows of a slice, between two positions of a draft. */
  static final class Drafted {
    final Draft draft;
    long count;
    private boolean complete;
    private final long from;
    private long to;

    private Drafted(Draft draft) {
      this.draft = draft;
      from = draft.position();
      to = from;
    }
  }

  RecordRows(RowFormat format, LineRules rules, Selection selection, LineOptions options) {
    this.format = format;
    this.rules = rules;
    this.selection = selection;
    this.options = options;
  }

  /** The positions of the records that have a match. */
  static IntList matching(RecordCursor records) {
    IntList positions = new IntList();
    for (int at; (at = records.nextMatching()) < records.end(); ) {
      positions.add(at);
    }
    return positions;
  }

  /** Whether a scanned slice may have rows. */
  boolean hasAny(SliceResult result) {
    return selection.invert() || result.passed.stream().anyMatch(passed -> passed.size() > 0);
  }

  void draft(Batch batch, Slice slice, Matches matches, SliceResult into, Draft draft) {
    Drafted drafted = new Drafted(draft);
    into.rows = drafted;
    format(batch, slice, matches, into, 0, selection.limit(), drafted);
    drafted.complete = true;
  }

  /**
   * Writes at most so many of a slice's rows to the output, and returns how many. It copies those
   * of a draft that is not discarded, and formats the rest.
   */
  long write(Batch batch, Slice slice, Matches matches, SliceResult result, long most) {
    Drafted drafted = result.rows;
    if (drafted == null || drafted.draft.isDiscarded()) {
      return format(batch, slice, matches, result, 0, most, null);
    }
    drafted.draft.copy(drafted.from, drafted.to, format.out()::write);
    long copied = drafted.count;
    return drafted.complete
        ? copied
        : copied + format(batch, slice, matches, result, copied, most - copied, null);
  }

  /** Formats at most so many rows after the {@code first}, into a draft or else to the output. */
  private long format(
      Batch batch,
      Slice slice,
      Matches matches,
      SliceResult result,
      long first,
      long most,
      @Nullable Drafted drafted) {
    if (!hasAny(result)) {
      return 0;
    }
    Consumer<SelectedRecord> writer =
        format.open(slice.progress().input(), drafted == null ? format.out() : drafted.draft);
    long[] row = {-first};
    for (int i = 0; i < slice.spans().size(); i++) {
      Span span = slice.spans().get(i);
      RecordCursor records = rules.cursor(batch, slice, span, matches);
      records.show(options, slice.linesBefore(), SelectSink.binaryFrom(slice));
      SelectedRecord record = new SelectedRecord(batch, slice, span, matches);
      Selector.forEach(
          records,
          result.passed.get(i),
          selection.invert(),
          position -> {
            if (row[0] >= 0 && row[0] < most) {
              record.moveTo(records, position);
              writer.accept(record);
              if (drafted != null) {
                drafted.count++;
                drafted.to = drafted.draft.position();
              }
            }
            row[0]++;
          });
    }
    return Math.min(row[0], most);
  }
}
