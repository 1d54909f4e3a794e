package dev.trawl.internal.sink;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.Selection.LineOptions;
import java.util.function.Consumer;

/**
 * Formats a {@link SelectSink}'s records as rows on the scanning threads, to be written in order.
 */
final class RowDrafter {
  private final RowFormat format;
  private final LineRules rules;
  private final Selection selection;
  private final LineOptions options;

  RowDrafter(RowFormat format, LineRules rules, Selection selection, LineOptions options) {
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

  /** Writes the first {@code count} rows of a slice. */
  void write(SliceResult result, long linesBefore, long count) {
    if (result.draft != null) {
      result.draft.writeTo(format.out(), linesBefore, count);
    }
  }

  /** Reads the selected records again for their rows, as a verdict may pass over matches. */
  void draft(Batch batch, Matches matches, SliceResult[] results, BatchSink sink) {
    boolean rewound = false;
    for (int i = 0; i < results.length; i++) {
      if (selection.invert() || results[i].passed.stream().anyMatch(passed -> passed.size() > 0)) {
        if (!rewound) {
          matches.rewind();
          rewound = true;
        }
        draftRows(batch, batch.slices().get(i), matches, results[i], sink.draftFor(results[i]));
      }
    }
  }

  private void draftRows(Batch batch, Slice slice, Matches matches, SliceResult into, Draft draft) {
    Consumer<SelectedRecord> writer = format.open(slice.progress().input(), draft);
    for (int i = 0; i < slice.spans().size(); i++) {
      Span span = slice.spans().get(i);
      RecordCursor records = rules.cursor(batch, slice, span, matches);
      records.show(options, 0, SelectSink.binaryFrom(slice));
      SelectedRecord record = new SelectedRecord(batch, slice, span, matches);
      Selector.forEach(
          records,
          into.passed.get(i),
          selection.invert(),
          position -> {
            if (into.rows < selection.limit()) {
              record.moveTo(records, position);
              writer.accept(record);
              draft.endRow();
              into.rows++;
            }
          });
    }
  }
}
