package dev.trawl.formats.fields;

import dev.trawl.internal.base.Failures;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** Has the slices of one input take turns in their order. Thread-safe. */
final class SliceTurns {
  /** By the slice's number. The end of a turn wakes one thread, and not all that wait. */
  private final Map<Long, CountDownLatch> waiting = new HashMap<>();

  private long claimed;
  private long current;
  private volatile long lastWanted = Long.MAX_VALUE;

  /** The latest that was told, with which slices scan before their turn. */
  private @Nullable RecordLayout layout;

  /** The number of the input's next slice. */
  synchronized long claim() {
    return claimed++;
  }

  /** Waits for a slice's turn, or only for the layout. Returns whether the slice is wanted. */
  boolean await(long number, boolean layoutSuffices) {
    try {
      for (CountDownLatch wake = toAwait(number, layoutSuffices);
          wake != null;
          wake = toAwait(number, layoutSuffices)) {
        wake.await();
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
    if (layout == null) {
      wakeAll();
    }
    layout = found;
  }

  synchronized void endTurn() {
    current++;
    CountDownLatch next = waiting.isEmpty() ? null : waiting.remove(current);
    if (next != null) {
      next.countDown();
    }
  }

  synchronized void stopAfter(long number) {
    lastWanted = Math.min(lastWanted, number);
    wakeAll();
  }

  /** Null if the slice need not wait. */
  private synchronized @Nullable CountDownLatch toAwait(long number, boolean layoutSuffices) {
    if (current >= number || number > lastWanted || (layoutSuffices && layout != null)) {
      return null;
    }
    CountDownLatch wake = new CountDownLatch(1);
    waiting.put(number, wake);
    return wake;
  }

  private void wakeAll() {
    for (CountDownLatch wake : waiting.values()) {
      wake.countDown();
    }
    waiting.clear();
  }
}
