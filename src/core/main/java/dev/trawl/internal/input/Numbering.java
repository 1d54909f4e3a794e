package dev.trawl.internal.input;

import dev.trawl.internal.base.Failures;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells each slice how many lines and records of its input come before it. That is known once all
 * earlier batches are loaded, long before they are scanned and written. Thread-safe.
 */
public final class Numbering {
  /** The slices of the batches that have overtaken another, by the batch's number. */
  private final Map<Long, List<Slice>> waiting = new HashMap<>();

  private long next;
  private boolean abandoned;

  // The input of the latest numbered slice, and how much of it has come.
  private @Nullable InputProgress current;
  private long lines;
  private long records;
  private long renderedBytes;

  /** Expects batches that are numbered from 0 again, and follow those so far. */
  public synchronized void restart() {
    waiting.clear();
    next = 0;
    abandoned = false;
  }

  /** Takes a batch that is loaded. */
  public synchronized void add(long number, Batch batch) {
    // The batch may be compacted and used again before its slices are numbered.
    waiting.put(number, new ArrayList<>(batch.slices));
    for (List<Slice> slices; (slices = waiting.remove(next)) != null; next++) {
      for (Slice slice : slices) {
        number(slice);
      }
    }
    notifyAll();
  }

  /** Waits until a slice that was added is numbered. Returns false if the search has failed. */
  public synchronized boolean await(Slice slice) {
    try {
      while (!slice.numbered && !abandoned) {
        wait();
      }
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    }
    return slice.numbered;
  }

  /** Releases the threads that wait, after a failure. */
  public synchronized void abandon() {
    abandoned = true;
    notifyAll();
  }

  private void number(Slice slice) {
    if (!slice.progress.equals(current)) {
      current = slice.progress;
      lines = 0;
      records = 0;
      renderedBytes = 0;
    }
    slice.linesBefore = lines;
    slice.recordsBefore = records;
    slice.renderedBefore = renderedBytes;
    slice.numbered = true;
    lines += slice.lines + slice.omittedLines;
    records += slice.records();
    renderedBytes += slice.renderedBytes;
  }
}
