package dev.trawl.internal.base;

import static java.util.Objects.requireNonNull;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Measures how much of the process's CPU time more threads cannot share. Each thread's time goes to
 * the account that it last gave {@link Parallel#chargeTo}.
 *
 * <p>The serial time is that of {@link Parallel#SERIAL}, plus that of the largest other account,
 * plus the collector's pauses. Parts of it overlap, such as claiming and delivery, so the sum is an
 * upper bound. The JIT compiler's threads count as parallel.
 */
public final class SerialClock {
  private static final ThreadLocal<Charge> CHARGES = new ThreadLocal<>();

  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private final List<GarbageCollectorMXBean> collectors =
      ManagementFactory.getGarbageCollectorMXBeans();
  private final AtomicLong largestOther = new AtomicLong();
  private final long loadingNanos;

  /** The process's CPU time so far, and the part of it that was serial. */
  public record Reading(long cpuMillis, long serialMillis) {}

  /** What a thread is charging, and its CPU time when it began to. */
  private static final class Charge {
    @Nullable AtomicLong account;
    long since;
  }

  private SerialClock() {
    // The first call loads classes.
    long unused = processNanos();
    loadingNanos = threads.getCurrentThreadCpuTime();
  }

  /** Starts to measure. All that the calling thread has done, the JVM's start too, is serial. */
  public static SerialClock start() {
    // The clocks take tens of milliseconds to load. On a new thread, that time can be left out.
    AtomicReference<@Nullable SerialClock> loaded = new AtomicReference<>();
    Parallel.join(List.of(Parallel.start("trawl-clock", () -> loaded.set(new SerialClock()))));
    SerialClock clock = requireNonNull(loaded.get());
    Charge first = new Charge();
    first.account = Parallel.SERIAL;
    CHARGES.set(first);
    Parallel.SERIAL.set(0);
    Parallel.clock = clock;
    return clock;
  }

  /** Ends the measurement, on the thread that started it. */
  public Reading stop() {
    chargeTo(null);
    Parallel.clock = null;
    long cpuMillis = Math.max(0, processNanos() - loadingNanos) / 1_000_000;
    long serialMillis = (Parallel.SERIAL.get() + largestOther.get()) / 1_000_000;
    for (GarbageCollectorMXBean collector : collectors) {
      serialMillis += Math.max(0, collector.getCollectionTime());
    }
    // The system counts a process's time only in ticks.
    return new Reading(Math.max(cpuMillis, serialMillis), serialMillis);
  }

  /** It reads the clock twice, so that the time of this method goes to no account. */
  @Nullable AtomicLong chargeTo(@Nullable AtomicLong next) {
    long now = threads.getCurrentThreadCpuTime();
    Charge charge = CHARGES.get();
    if (charge == null) {
      charge = new Charge();
      CHARGES.set(charge);
    }
    AtomicLong previous = charge.account;
    if (previous != null) {
      long total = previous.addAndGet(now - charge.since);
      if (previous != Parallel.SERIAL) {
        largestOther.accumulateAndGet(total, Math::max);
      }
    }
    charge.account = next;
    charge.since = next == null ? now : threads.getCurrentThreadCpuTime();
    return previous;
  }

  /** A body that is serial but for the parallel work that it starts. */
  Runnable serial(Runnable body) {
    return () -> {
      chargeTo(Parallel.SERIAL);
      body.run();
      chargeTo(null);
    };
  }

  private static long processNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
  }
}
