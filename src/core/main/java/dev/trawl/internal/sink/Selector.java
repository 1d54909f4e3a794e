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

  private long afterLeft;
  private long selected;
  private boolean selectedBinary;

  /** Without a {@code receiver} it only counts. */
  Selector(Selection selection, @Nullable SelectionOutput receiver) {
    this.selection = selection;
    this.receiver = receiver;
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

  /** Takes this many more selected records, and returns how many of them are within the limit. */
  long take(long more) {
    long within = Math.min(more, selection.limit() - selected);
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
      for (; at < textEnd && !reachedLimit(); at = records.after(at), selected++) {
        if (receiver != null) {
          if (before != null) {
            before.drainTo(receiver);
          }
          receiver.accept(records.get(at, highlighted), true);
          afterLeft = selection.after();
        }
      }
      selectedBinary = textEnd < to && !reachedLimit();
    } else if (others != null) {
      for (int other = from; other < textEnd; other = records.after(other)) {
        others.accept(records.get(other, false), false);
      }
    }
    if (receiver != null && (afterLeft > 0 || selection.before() > 0)) {
      // As in GNU grep, a matching record beyond the limit is context without highlights.
      takeContext(records, at, textEnd, highlighted && selection.invert(), receiver);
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
