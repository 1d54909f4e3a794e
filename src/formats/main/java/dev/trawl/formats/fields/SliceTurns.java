package dev.trawl.formats.fields;

import dev.trawl.internal.base.Failures;
import org.jspecify.annotations.Nullable;

/** Has the slices of one input take turns in their order. Thread-safe. */
final class SliceTurns {
  private long claimed;
  private long current;
  private long lastWanted = Long.MAX_VALUE;

  /** The latest that was told, with which slices scan before their turn. */
  private @Nullable RecordLayout layout;

  /** The number of the input's next slice. */
  synchronized long claim() {
    return claimed++;
  }

  /** Waits for a slice's turn, or only for the layout. Returns whether the slice is wanted. */
  synchronized boolean await(long number, boolean layoutSuffices) {
    try {
      while (current < number && number <= lastWanted && !(layoutSuffices && layout != null)) {
        wait();
      }
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    }
    return number <= lastWanted;
  }

  synchronized @Nullable RecordLayout knownLayout() {
    return layout;
  }

  synchronized void publish(RecordLayout found) {
    layout = found;
    notifyAll();
  }

  synchronized void endTurn() {
    current++;
    notifyAll();
  }

  synchronized void stopAfter(long number) {
    lastWanted = Math.min(lastWanted, number);
    notifyAll();
  }
}
