package dev.trawl.internal.pipeline;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Parallel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts the results of parallel work back in order. No thread waits for its turn: whichever finishes
 * the oldest item hands over all that are ready.
 */
final class ReorderBuffer<T> {
  private final Consumer<T> consumer;
  private final List<@Nullable T> waiting;
  private long next;
  private boolean handingOver;
  private boolean abandoned;

  /** At most {@code window} items are in the making or waiting at once. */
  ReorderBuffer(int window, Consumer<T> consumer) {
    this.consumer = consumer;
    this.waiting = new ArrayList<>(Collections.nCopies(window, null));
  }

  /** The number of the item that will be handed over next. */
  synchronized long next() {
    return next;
  }

  /** Waits until there is room for the item with this number. */
  synchronized void awaitRoom(long number) {
    try {
      while (number - next >= waiting.size() && !abandoned) {
        wait();
      }
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    }
  }

  /** Waits until the item with this number has been handed over. */
  void awaitHandOver(long number) {
    awaitRoom(number + waiting.size());
  }

  void put(long number, T item) {
    synchronized (this) {
      waiting.set((int) (number % waiting.size()), item);
      if (handingOver || abandoned) {
        return;
      }
      handingOver = true;
    }
    AtomicLong outer = Parallel.chargeTo(Parallel.SERIAL);
    for (T ready = take(false); ready != null; ready = take(true)) {
      consumer.accept(ready);
    }
    Parallel.chargeTo(outer);
  }

  /** Runs {@code action} if all {@code count} items so far have been handed over. */
  synchronized void ifIdle(long count, Runnable action) {
    if (next == count && !handingOver) {
      action.run();
    }
  }

  /** Releases the threads that wait, after a failure. */
  synchronized void abandon() {
    abandoned = true;
    notifyAll();
  }

  private synchronized @Nullable T take(boolean afterAnother) {
    if (afterAnother) {
      next++;
      notifyAll();
    }
    T item = abandoned ? null : waiting.set((int) (next % waiting.size()), null);
    handingOver = item != null;
    return item;
  }
}
