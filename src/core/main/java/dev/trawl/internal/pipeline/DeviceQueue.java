package dev.trawl.internal.pipeline;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.backend.DeviceLauncher;
import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.text.FoldedText;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * The batches that devices are working on, oldest first. They belong to no thread: any finishes one
 * when the launches are all in use, or when nothing else can go on. Thread-safe.
 */
final class DeviceQueue {
  /** No device gets more batches at once than this. */
  static final int MOST = 4096;

  /** For {@link #take}: no launch is to be cut short, or any may be. */
  static final long NONE = -1;

  static final long ALL = Long.MAX_VALUE;

  private final @Nullable DeviceLauncher launcher;
  private final Deque<Entry> entries = new ArrayDeque<>();

  /** How many batches have been taken and are not {@link #finished}. */
  private int finishing;

  /** A submitted batch, with its place in the order of delivery. */
  record Entry(long number, Batch batch, Submission submission) {}

  /** Without a launcher it stays empty. */
  DeviceQueue(@Nullable DeviceLauncher launcher) {
    this.launcher = launcher;
  }

  boolean takesBatches() {
    return launcher != null && launcher.takesBatches();
  }

  /** How many batches the devices can hold at present, and at any time. */
  int capacity() {
    return launcher == null ? 0 : Math.min(MOST, launcher.mostBatches());
  }

  int greatestCapacity() {
    return launcher == null ? 0 : MOST;
  }

  /** Whether all launches are in use. */
  boolean isFull() {
    return launcher != null && launcher.isFull();
  }

  /** Gives the devices a batch with this text, or returns false if they cannot take it now. */
  boolean add(long number, Batch batch, FoldedText text) {
    Submission submission = requireNonNull(launcher).submit(text.bytes(), text.from(), text.to());
    if (submission != null) {
      synchronized (this) {
        entries.add(new Entry(number, batch, submission));
      }
    }
    return submission != null;
  }

  /**
   * A batch to finish so that a launch becomes free, or null if one is or none would be. If other
   * threads have taken them all, it waits for those, which costs less than scanning a batch.
   */
  synchronized @Nullable Entry takeIfFull() {
    try {
      while (requireNonNull(launcher).isFull()) {
        Entry oldest = take(NONE);
        if (oldest != null || finishing == 0) {
          return oldest;
        }
        wait();
      }
      return null;
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    }
  }

  /** The oldest batch that has been launched, or whose number is at most {@code needed}. */
  synchronized @Nullable Entry take(long needed) {
    for (Iterator<Entry> each = entries.iterator(); each.hasNext(); ) {
      Entry entry = each.next();
      if (entry.number() <= needed || entry.submission().isLaunched()) {
        each.remove();
        finishing++;
        return entry;
      }
    }
    return null;
  }

  /** Whether all launches are in use, and finishing their batches would free one. */
  synchronized boolean isBusy() {
    return requireNonNull(launcher).isFull() && (finishing > 0 || !entries.isEmpty());
  }

  /** Frees the place in its launch of a batch that was taken. */
  void finished(Entry entry) {
    try {
      entry.submission().close();
    } finally {
      synchronized (this) {
        finishing--;
        notifyAll();
      }
    }
  }

  /** Gives up the batches that are left after a search has stopped. */
  void close() {
    if (launcher != null) {
      launcher.close();
    }
  }
}
