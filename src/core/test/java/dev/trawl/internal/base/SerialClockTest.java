package dev.trawl.internal.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Work is given as CPU time, so no result depends on the machine's speed or load. */
class SerialClockTest {
  private static final long WORK = 20_000_000;

  private final SerialClock clock = SerialClock.start();

  @AfterEach
  void stop() {
    clock.stop();
  }

  @Test
  void parallelWorkIsNotSerial() {
    assertThat(serialNanosOf(() -> Parallel.forEach(2, 4, () -> task -> work())))
        .isLessThan(2 * WORK);
  }

  @Test
  void workOnOneThreadIsSerial() {
    assertThat(serialNanosOf(SerialClockTest::work)).isGreaterThanOrEqualTo(WORK);
    assertThat(serialNanosOf(() -> Parallel.forEach(2, 1, () -> task -> work())))
        .isGreaterThanOrEqualTo(WORK);
    assertThat(
            serialNanosOf(
                () -> Parallel.join(List.of(Parallel.start("helper", SerialClockTest::work)))))
        .isGreaterThanOrEqualTo(WORK);
  }

  @Test
  void everyThreadsLockedWorkIsSerial() {
    assertThat(serialNanosOf(() -> Parallel.run(3, () -> workFor(Parallel.SERIAL))))
        .isGreaterThanOrEqualTo(3 * WORK);
  }

  @Test
  void aSeriesOfStepsAddsItsTimeOnce() {
    AtomicLong file = new AtomicLong();
    Parallel.run(2, () -> workFor(file));
    SerialClock.Reading reading = clock.stop();
    assertThat(file.get()).isGreaterThanOrEqualTo(2 * WORK);
    assertThat(reading.serialMillis())
        .isBetween((Parallel.SERIAL.get() + file.get()) / 1_000_000, reading.cpuMillis());
  }

  private static long serialNanosOf(Runnable body) {
    Parallel.chargeTo(Parallel.SERIAL);
    long before = Parallel.SERIAL.get();
    body.run();
    Parallel.chargeTo(Parallel.SERIAL);
    return Parallel.SERIAL.get() - before;
  }

  private static void workFor(AtomicLong account) {
    AtomicLong outer = Parallel.chargeTo(account);
    work();
    Parallel.chargeTo(outer);
  }

  private static void work() {
    long end = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() + WORK;
    while (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() < end) {
      Thread.onSpinWait();
    }
  }
}
