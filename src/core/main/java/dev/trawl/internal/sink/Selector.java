package dev.trawl.internal.sink;

import dev.trawl.internal.base.IntList;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Applies a {@link Selection} to the records of one input: inversion, counting, the limit and
 * context, for every record format. It moves from one matching record to the next, and reads those
 * between only if they are selected or are context.
 */
final class Selector {
  private final Selection selection;
  private final @Nullable SelectionOutput receiver;

  /** Null until a record is kept as context. */
  private @Nullable PrecedingRecords before;

  /** Takes the records that are not selected. */
  @Nullable SelectionOutput others;

  /** Whether records may be handed over in runs. Mates may not, as they may go to two files. */
  boolean joinsRuns;

  /** If not, a run counts as one record, which saves a pass over its text. */
  boolean countsRuns = true;

  /**
   * True until a draft's selector selects a record. The input's selector writes the context before
   * that record.
   */
  private boolean skipsLead;

  /** The position of that record, or -1. */
  private int leadEnd = -1;

  private long afterLeft;
  private long selected;
  private boolean selectedBinary;

  /** Without a {@code receiver} it only counts. */
  Selector(Selection selection, @Nullable SelectionOutput receiver) {
    this.selection = selection;
    this.receiver = receiver;
  }

  /** A selector for one slice, whose work that of the input may later {@link #adopt}. */
  static Selector ofDraft(Selection selection, SelectionOutput receiver) {
    Selector selector = new Selector(selection, receiver);
    selector.skipsLead = selection.hasContext();
    return selector;
  }

  int leadEnd() {
    return leadEnd;
  }

  /** Whether the limit leaves room for all that the selector of the next slice has done. */
  boolean mayAdopt(Selector draft) {
    return !selectedBinary && (selected == 0 || selected + draft.selected < selection.limit());
  }

  /** Takes the records before {@code end}, none of which is selected. */
  void takeLead(RecordCursor records, int end) {
    take(records, records.start(), end, selection.invert(), false);
  }

  /** Takes over the state of a draft's selector. That draft's bytes must be written next. */
  void adopt(Selector draft) {
    if (draft.selected > 0) {
      if (before != null) {
        before.drainTo(receiver);
      }
      release();
      before = draft.before;
      draft.before = null;
      afterLeft = draft.afterLeft;
    }
    selected += draft.selected;
    selectedBinary = draft.selectedBinary;
  }

  /** Starts a new input. */
  void reset() {
    endContext();
    selected = 0;
    selectedBinary = false;
  }

  /** Starts another table, to which the records so far are no context. */
  void endContext() {
    if (before != null) {
      before.drainTo(null);
    }
    afterLeft = 0;
  }

  /** Frees the temporary files of the context. */
  void release() {
    if (before != null) {
      before.close();
      before = null;
    }
  }

  /** Takes the next records of the input. */
  void select(RecordCursor records) {
    for (int at = records.start(); at < records.end() && !isDone(); ) {
      int matching = records.nextMatching();
      int next = matching < records.end() ? records.after(matching) : matching;
      take(records, at, matching, false, false);
      take(records, matching, next, true, true);
      at = next;
    }
  }

  /** The same for those before {@code end}, of which the given ones match. */
  void select(RecordCursor records, int end, IntList matching, boolean highlighted) {
    int at = records.start();
    for (int i = 0; i < matching.size() && !isDone(); i++) {
      for (int found = -1; highlighted && found < matching.get(i); ) {
        found = records.nextMatching();
      }
      take(records, at, matching.get(i), false, false);
      at = records.after(matching.get(i));
      take(records, matching.get(i), at, true, highlighted);
    }
    if (!isDone()) {
      take(records, at, end, false, false);
    }
  }

  /** Takes the next records by their counts alone, which any thread can compute beforehand. */
  void count(long records, long matching) {
    take(selection.invert() ? records - matching : matching);
  }

  /** How many more records the limit allows. */
  long room() {
    return selection.limit() - selected;
  }

  /** Takes this many more selected records, and returns how many of them are within the limit. */
  long take(long more) {
    long within = Math.min(more, room());
    selected += within;
    return within;
  }

  /** Visits the positions of the matching records, or of the others, that are not binary. */
  static void forEach(RecordCursor records, IntList matching, boolean invert, IntConsumer visitor) {
    int at = records.start();
    for (int i = 0; i <= matching.size(); i++) {
      int next =
          i < matching.size()
              ? Math.min(matching.get(i), records.binaryStart())
              : records.binaryStart();
      for (; invert && at < next; at = records.after(at)) {
        visitor.accept(at);
      }
      if (next == records.binaryStart()) {
        return;
      }
      if (!invert) {
        visitor.accept(next);
      }
      at = records.after(next);
    }
  }

  long selected() {
    return selected + (selectedBinary ? 1 : 0);
  }

  /** Whether the rest of the input cannot change the result. */
  boolean isDone() {
    return selectedBinary || (reachedLimit() && afterLeft == 0);
  }

  boolean reachedLimit() {
    return selected >= selection.limit();
  }

  /** Whether selection stopped at a binary record, which counts but is not printed. */
  boolean selectedBinary() {
    return selectedBinary;
  }

  /** Takes consecutive records of which all match, or none does. */
  private void take(RecordCursor records, int from, int to, boolean matching, boolean highlighted) {
    if (from == to || selectedBinary) {
      return;
    }
    int textEnd = Math.max(from, Math.min(to, records.binaryStart()));
    int at = from;
    if (matching != selection.invert()) {
      if (skipsLead) {
        skipsLead = false;
        leadEnd = from;
      }
      at = takeSelected(records, from, textEnd, highlighted);
      selectedBinary = textEnd < to && !reachedLimit();
    } else if (others != null) {
      passToOthers(records, from, textEnd, others);
    }
    if (receiver != null && !skipsLead && (afterLeft > 0 || selection.before() > 0)) {
      // As in GNU grep, a matching record beyond the limit is context without highlights.
      takeContext(records, at, textEnd, highlighted && selection.invert(), receiver);
    }
  }

  /** Returns the position at which it stopped, which is before {@code to} only at the limit. */
  private int takeSelected(RecordCursor records, int from, int to, boolean highlighted) {
    boolean inRuns =
        joinsRuns
            && selection.limit() == Long.MAX_VALUE
            && (receiver == null || receiver.isVerbatim());
    int at = from;
    for (int end; at < to && !reachedLimit(); at = end) {
      end = inRuns ? records.endOfRun(at, to) : records.after(at);
      if (receiver != null) {
        if (before != null) {
          before.drainTo(receiver);
        }
        receiver.accept(inRuns ? records.run(at, end) : records.get(at, highlighted), true);
        afterLeft = selection.after();
      }
      selected += inRuns && countsRuns ? records.count(at, end) : 1;
    }
    return at;
  }

  private void passToOthers(RecordCursor records, int from, int to, SelectionOutput output) {
    boolean inRuns = joinsRuns && output.isVerbatim();
    for (int at = from, end; at < to; at = end) {
      end = inRuns ? records.endOfRun(at, to) : records.after(at);
      output.accept(inRuns ? records.run(at, end) : records.get(at, false), false);
    }
  }

  private void takeContext(
      RecordCursor records, int from, int to, boolean highlighted, SelectionOutput output) {
    int at = from;
    for (; afterLeft > 0 && at < to; at = records.after(at), afterLeft--) {
      output.accept(records.get(at, highlighted), false);
    }
    for (at = records.startOfLast(selection.before(), at, to); at < to; at = records.after(at)) {
      before = before == null ? new PrecedingRecords(selection.before()) : before;
      before.add(records.get(at, highlighted));
    }
  }
}
