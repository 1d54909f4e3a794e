package dev.trawl.internal.pipeline;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.input.BatchReader;
import dev.trawl.internal.input.InputQueues;
import dev.trawl.internal.sink.BatchSink;
import java.util.function.BooleanSupplier;

/** Hands processed batches to the sink, and knows whether the search has stopped. Thread-safe. */
final class Delivery {
  private final BatchReader reader;
  private final BatchSink sink;
  private final BatchPool pool;
  private final InputQueues queues;
  private volatile boolean stopped;

  Delivery(BatchReader reader, BatchSink sink, BatchPool pool, InputQueues queues) {
    this.reader = reader;
    this.sink = sink;
    this.pool = pool;
    this.queues = queues;
  }

  /** Whether the sink has had enough, or a thread has failed. */
  boolean hasStopped() {
    return stopped;
  }

  /** Whether someone may be waiting for each result. */
  boolean isUrgent() {
    return sink.mayStopEarly() || reader.isLive();
  }

  void flush() {
    sink.flush();
  }

  /** Calls come one at a time, in input order. */
  void deliver(PendingBatch.Processed scanned) {
    ScanBuffers buffers = scanned.buffers() != null ? scanned.buffers() : pool.takeBuffers();
    if (!stopped && !sink.deliver(scanned.batch(), buffers.matches(), scanned.result())) {
      stopped = true;
    }
    if (reader.isLive()) {
      sink.flush();
    }
    if (scanned.buffers() != null) {
      pool.release(buffers);
    } else {
      pool.releaseUnused(buffers);
    }
    pool.release(scanned.batch());
  }

  /** Repeats a step on every thread until it returns false or one of them fails. */
  void inParallel(int count, ReorderBuffer<?> order, BooleanSupplier step) {
    Parallel.run(
        count,
        () -> {
          try {
            boolean more = true;
            while (more && !stopped) {
              Failures.stopIfInterrupted();
              more = step.getAsBoolean();
            }
          } catch (Throwable e) {
            stopped = true;
            order.abandon();
            queues.abandon();
            sink.numbering().abandon();
            throw e;
          }
        });
  }
}
