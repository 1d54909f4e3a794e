package dev.trawl.internal.base;

import dev.trawl.TrawlException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs work on a few threads, the caller's among them, and rethrows the first failure. An interrupt
 * of the caller is passed on to the others.
 */
public final class Parallel {
  /** The account of the CPU time that only one thread at a time can spend. */
  public static final AtomicLong SERIAL = new AtomicLong();

  static volatile @Nullable SerialClock clock;

  private Parallel() {}

  /** One thread's share of a numbered series of tasks. */
  public interface Worker {
    void run(int task);

    /** Called once, on the same thread, when no task is left. */
    default void finish() {}
  }

  /**
   * If a {@link SerialClock} is running, adds this thread's CPU time to an account from now on, and
   * returns the previous account. The account is {@link #SERIAL}, or that of one sequential task
   * such as decoding a file, or null for parallel work.
   */
  public static @Nullable AtomicLong chargeTo(@Nullable AtomicLong account) {
    SerialClock running = clock;
    return running == null ? null : running.chargeTo(account);
  }

  /** Runs {@code body} once on each of up to {@code threads} threads and waits for all. */
  public static void run(int threads, Runnable body) {
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Runnable guarded =
        () -> {
          AtomicLong outer = chargeTo(null);
          try {
            body.run();
          } catch (Throwable e) {
            failure.compareAndSet(null, e);
          }
          chargeTo(outer);
        };
    List<Thread> others = new ArrayList<>();
    try {
      for (int i = 1; i < threads; i++) {
        others.add(start("trawl-worker", guarded));
      }
    } catch (OutOfMemoryError noMoreThreads) {
      // Every body takes work until none is left, so the threads that did start do all of it.
    }
    guarded.run();
    join(others);
    Throwable first = failure.get();
    if (first instanceof TrawlException own
        && !(own.getCause() instanceof InterruptedException)
        && Thread.currentThread().isInterrupted()) {
      throw Failures.interruption(own);
    }
    if (first != null) {
      throw Failures.rethrow(first);
    }
  }

  /** Distributes the tasks {@code 0..tasks-1}, in order, to one worker for each thread. */
  public static void forEach(int threads, int tasks, Supplier<? extends Worker> workers) {
    AtomicInteger next = new AtomicInteger();
    run(
        Math.min(threads, tasks),
        () -> {
          if (tasks == 1) {
            chargeTo(SERIAL);
          }
          try {
            Worker worker = workers.get();
            for (int task = next.getAndIncrement(); task < tasks; task = next.getAndIncrement()) {
              Failures.stopIfInterrupted();
              worker.run(task);
            }
            worker.finish();
          } finally {
            next.set(tasks);
          }
        });
  }

  /** Starts a thread that does not keep the JVM alive. */
  public static Thread start(String name, Runnable body) {
    SerialClock running = clock;
    Thread thread = new Thread(running == null ? body : running.serial(body), name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Waits for threads. They share buffers with the caller, so an interrupt is only passed on. */
  public static void join(List<Thread> threads) {
    boolean interrupted = false;
    for (Thread thread : threads) {
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException e) {
          interrupted = true;
          threads.forEach(Thread::interrupt);
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
