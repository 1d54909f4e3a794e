package dev.trawl.formats;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Parallel;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Runs jobs on a few threads, the caller's among them, and hands them back in order. */
public final class OrderedExecutor<J extends Runnable> implements AutoCloseable {
  private static final int MOST_THREADS = 16;

  private final int threads;
  private final ArrayDeque<FutureTask<J>> queue = new ArrayDeque<>();
  private @Nullable ExecutorService helpers;

  public OrderedExecutor(int threads) {
    this.threads = Math.min(threads, MOST_THREADS);
  }

  public boolean isEmpty() {
    return queue.isEmpty();
  }

  public boolean isFull() {
    return queue.size() >= 2 * threads;
  }

  public void add(J job) {
    FutureTask<J> task = new FutureTask<>(job, job);
    if (helpers == null && threads > 1 && !queue.isEmpty()) {
      helpers = Executors.newFixedThreadPool(threads - 1, OrderedExecutor::daemon);
    }
    queue.add(task);
    if (helpers != null) {
      helpers.execute(task);
    }
  }

  /** The oldest job, once it is done. */
  public J take() throws IOException {
    FutureTask<J> oldest = queue.remove();
    if (helpers == null) {
      oldest.run();
    } else {
      workUntilDone(oldest);
    }
    try {
      return oldest.get();
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IOException(e.getCause());
    }
  }

  @Override
  public void close() {
    if (helpers != null) {
      helpers.shutdownNow();
    }
  }

  /** This counts as parallel work, unlike a job that runs without helpers. */
  private void workUntilDone(FutureTask<J> oldest) {
    AtomicLong outer = Parallel.chargeTo(null);
    // This does nothing if a worker thread has already started the task.
    oldest.run();
    for (Iterator<FutureTask<J>> later = queue.iterator(); !oldest.isDone() && later.hasNext(); ) {
      later.next().run();
    }
    Parallel.chargeTo(outer);
  }

  private static Thread daemon(Runnable body) {
    Thread thread = new Thread(body, "trawl-worker");
    thread.setDaemon(true);
    return thread;
  }
}
