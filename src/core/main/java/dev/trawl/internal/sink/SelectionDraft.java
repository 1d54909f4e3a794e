package dev.trawl.internal.sink;

import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.StoredLayout;
import dev.trawl.internal.sink.SelectionOutput.Highlights;
import dev.trawl.internal.sink.SelectionOutput.TextRecord;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link SelectSink} writes for one slice, drafted by a selector of its own. It assumes that
 * the earlier slices neither use up the limit nor make the input binary. The records before its
 * first selected one are its <em>lead</em>. Which of them are context depends on the earlier slices
 * too, so they are written in order.
 */
final class SelectionDraft {
  final Draft draft;
  final Selector selector;
  private final Part selected;
  private final @Nullable Part others;
  private int leadSpans;

  /** The span in which the lead ends, or -1 if it takes all of the slice. */
  private int lastOfLead = -1;

  private boolean finished;

  private SelectionDraft(Selection selection, Part selected, @Nullable Part others) {
    this.draft = selected.draft;
    this.selected = selected;
    this.others = others;
    selector = Selector.ofDraft(selection, selected);
    selector.others = others;
    selector.joinsRuns = true;
  }

  /**
   * Whether the slice's records can be written without those before them. Mates are not drafted,
   * since a program that reads them from two pipes needs them in step.
   */
  static boolean isPossible(Batch batch, Slice slice) {
    StoredLayout layout = slice.layout();
    return slice.otherLines().isEmpty()
        && !slice.hasCutRecord()
        && (layout == null || !(layout.hasSeparators() || batch.table().hasMates()));
  }

  /** Returns null if an output takes its records only in order. */
  static @Nullable SelectionDraft open(
      Selection selection,
      Slice slice,
      SelectionOutput output,
      @Nullable SelectionOutput others,
      Draft draft) {
    SelectionOutput.Drafter drafter =
        output.isVerbatim() ? null : output.drafter(slice.progress().input(), draft);
    if ((drafter == null && !output.isVerbatim()) || (others != null && !others.isVerbatim())) {
      return null;
    }
    return new SelectionDraft(
        selection,
        new Part(output, true, drafter, draft),
        others == null ? null : new Part(others, false, null, draft.second()));
  }

  /** Comes when the selector has taken a span. */
  void endSpan(int span) {
    if (lastOfLead < 0) {
      leadSpans++;
      lastOfLead = selector.leadEnd() >= 0 ? span : -1;
    }
  }

  void finish() {
    selected.finish();
    if (others != null) {
      others.finish();
    }
    finished = true;
  }

  boolean isUsable() {
    return finished && !draft.isDiscarded();
  }

  /** How many of the slice's spans hold some of the lead. */
  int leadSpans() {
    return leadSpans;
  }

  /** Where the lead ends among the records of such a span. */
  int leadEnd(int span, RecordCursor records) {
    return span == lastOfLead ? selector.leadEnd() : records.end();
  }

  /** Gives the outputs their bytes. */
  void write() {
    selected.write();
    if (others != null) {
      others.write();
    }
  }

  void release() {
    selector.release();
  }

  /** Takes the records for one output. Without a drafter, it keeps their bytes as they are. */
  private static final class Part implements SelectionOutput {
    private final SelectionOutput output;
    private final boolean areSelected;
    private final @Nullable Drafter drafter;
    private final Draft draft;
    private final long from;
    private long to;
    private boolean hasRecords;

    Part(SelectionOutput output, boolean areSelected, @Nullable Drafter drafter, Draft draft) {
      this.output = output;
      this.areSelected = areSelected;
      this.drafter = drafter;
      this.draft = draft;
      this.from = draft.position();
    }

    @Override
    public boolean isVerbatim() {
      return drafter == null;
    }

    @Override
    public void accept(TextRecord record, boolean selected) {
      hasRecords = true;
      if (drafter == null) {
        draft.keep(record.text(), record.start(), record.end());
      } else {
        drafter.accept(record, selected);
      }
    }

    void finish() {
      to = draft.position();
    }

    void write() {
      if (drafter == null) {
        draft.copy(from, to, this::pass);
      } else if (hasRecords) {
        drafter.adopt(out -> draft.copy(from, to, out::write));
      }
    }

    private void pass(byte[] bytes, int offset, int length) {
      output.accept(
          new TextRecord(bytes, offset, offset + length, 0, 0, Highlights.NONE), areSelected);
    }
  }
}
