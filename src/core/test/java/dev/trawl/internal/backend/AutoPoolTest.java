package dev.trawl.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.Goal;
import dev.trawl.testing.Harness;
import dev.trawl.testing.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Simulated searches, in which each batch moves a fake clock by what its processor would take. */
class AutoPoolTest {
  private static final SelfTestData SPECIMEN = new SelfTestData(2048);
  private static final AutomatonTables TABLES = SPECIMEN.automaton(Engine.DFA);
  private static final long MILLI = 1_000_000;
  private static final int CPU_MILLIS = 10;
  private static final int BATCH_BYTES = 1000;
  private static final double CPU_NANOS_PER_BYTE = (double) CPU_MILLIS * MILLI / BATCH_BYTES;

  private final Settings settings = Settings.defaults();
  private final List<String> warnings = new ArrayList<>();
  private final FakeGpu gpu = new FakeGpu();
  private Runnable onBatch = () -> {};
  private long now;
  private long batches;
  private int batchMillis;
  private int deviceMillis = 2;
  private int deviceBatches;
  private int openings;
  private final AutoPool pool = new AutoPool(this::open, () -> now, warnings::add);

  @ParameterizedTest
  @CsvSource({
    // A short genome with a costly matcher, and a large text with a cheap one, on 16 threads.
    "1000, 1e7, 1e8, true",
    "0.4, 1e7, 64e9, false",
    // The same work repays a small table, and not a large one.
    "1, 1e7, 100e9, true",
    "1, 5e9, 100e9, false"
  })
  void theEstimatedWorkDecidesAndNotTheSize(
      double cost, double tableBytes, double textBytes, boolean repays) {
    DeviceWork work = new DeviceWork(cost / 16, (long) tableBytes, (long) textBytes);
    assertThat(work.repaysDevice()).isEqualTo(repays);
  }

  @Test
  void aJobThatCannotRepayTheStartUpOpensNothing() {
    assertThat(search(500)).isEqualTo("cpu");
    assertThat(openings).isZero();
  }

  @Test
  void aLongJobOpensNothingIfItsMatcherTakesLittleOfItsTime() {
    search(2000, new DeviceWork(CPU_NANOS_PER_BYTE / 10, 0, 2000 * BATCH_BYTES));
    assertThat(openings).isZero();
  }

  @Test
  void aJobThatIsFasterThanItsEstimateOpensNothing() {
    search(500, new DeviceWork(100 * CPU_NANOS_PER_BYTE, 0, 500 * BATCH_BYTES));
    assertThat(openings).isZero();
  }

  @Test
  void aLargeJobThatStopsAtOnceOpensNothing() {
    search(40, new DeviceWork(CPU_NANOS_PER_BYTE, 0, Long.MAX_VALUE));
    assertThat(openings).isZero();
  }

  @ParameterizedTest
  @ValueSource(longs = {Workload.UNKNOWN_SIZE, 1000})
  void aJobOfUnknownSizeOpensDevicesOnceItProvesLong(long guess) {
    DeviceWork work = new DeviceWork(CPU_NANOS_PER_BYTE, 0, guess);
    assertThat(search(490, work)).isEqualTo("cpu");
    assertThat(openings).isZero();
    assertThat(search(600, work)).isEqualTo("fake");
  }

  @Test
  void aFasterDeviceTakesTheJob() {
    assertThat(search(10_000)).isEqualTo("fake");
    assertThat(deviceBatches).isGreaterThan(9900);
    pool.close();
    assertThat(gpu.openSessions).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {CPU_MILLIS, 2 * CPU_MILLIS, 10 * CPU_MILLIS})
  void theShortestJobThatTriesASlowerDeviceLosesAtMostATenth(int millis) {
    deviceMillis = millis;
    int all = 560;
    assertThat(search(all)).isEqualTo("cpu");
    assertThat(deviceBatches).isPositive();
    assertThat((double) all * CPU_MILLIS * MILLI / now).isGreaterThanOrEqualTo(0.9);
  }

  @Test
  void aDeviceThatSlowsDownIsDroppedBeforeItsGainIsLost() {
    onBatch = () -> deviceMillis = batches < 1000 ? 5 : 20;
    assertThat(search(10_000)).isEqualTo("cpu");
    assertThat(deviceBatches).isBetween(1000, 1500);
    assertThat(now).isLessThan(10_000 * CPU_MILLIS * MILLI);
  }

  @Test
  void aNewPlanGetsATrialOfItsOwnOnTheOpenDevice() {
    deviceMillis = 50;
    assertThat(search(1000)).isEqualTo("cpu");
    deviceMillis = 2;
    assertThat(search(1000)).isEqualTo("fake");
    assertThat(openings).isOne();
  }

  @Test
  void aDeviceThatComesAndGoesDoesNotChangeTheMatches() {
    gpu.onScan = () -> deviceBatches++;
    gpu.launchBytes = 100;
    Scenario scenario =
        new Scenario(
            List.of("ab", "bab", "c"),
            List.of("abab c\n".repeat(2000)),
            MatchRules.EXACT,
            MatchKind.OVERLAPPING,
            settings.withEngine(Engine.DFA).withThreads(1).withBatchBytes(100),
            Workload.unsampled(Long.MAX_VALUE / 2),
            true);
    List<DevicePool> pools = new ArrayList<>();
    // Every batch seems to take one window, so the device gains nothing.
    LongSupplier clock =
        () -> {
          pools.forEach(DevicePool::awaitOpen);
          return now += AutoPool.WINDOW_NANOS;
        };
    try (AutoPool devices = new AutoPool(this::open, clock, warnings::add);
        Harness auto = new Harness(scenario, devices);
        Harness cpu = new Harness(scenario, new CpuSession(settings))) {
      pools.add(devices);
      assertThat(auto.matches()).hasSize(8000).isEqualTo(cpu.matches());
      assertThat(auto.total()).isEqualTo(8000);
      assertThat(devices.backendInUse()).isEqualTo("cpu");
    }
    assertThat(deviceBatches).isPositive();
    assertThat(gpu.openSessions).isZero();
  }

  @Test
  void aFailureToOpenLeavesTheJobOnTheCpu() {
    gpu.onOpen =
        () -> {
          throw new TrawlException("a jar is damaged");
        };
    assertThat(search(1000)).isEqualTo("cpu");
    assertThat(warnings).singleElement().asString().endsWith("a jar is damaged");
  }

  private List<OpenDevice> open() {
    openings++;
    return List.of(new OpenDevice("fake", OpenDevice.ONLY_DEVICE, gpu.open(), warnings::add));
  }

  /** A search whose estimate is right. Returns the backend that finishes it. */
  private String search(int allBatches) {
    return search(
        allBatches, new DeviceWork(CPU_NANOS_PER_BYTE, 0, (long) allBatches * BATCH_BYTES));
  }

  private String search(int allBatches, DeviceWork work) {
    gpu.onScan =
        () -> {
          batchMillis = deviceMillis;
          deviceBatches++;
        };
    batches = 0;
    pool.follow(
        new DevicePool.Progress() {
          @Override
          public long searchedBytes() {
            return batches * BATCH_BYTES;
          }

          @Override
          public DeviceWork work() {
            return work;
          }
        });
    Loadable tables = largest -> List.of(TABLES);
    DeviceLauncher launcher =
        new DeviceLauncher(
            pool, List.of(tables), Terminators.NEWLINE, Goal.POSITIONS, 1000, 1, 1, 0, 1);
    for (; batches < allBatches; batches++) {
      onBatch.run();
      batchMillis = CPU_MILLIS;
      if (launcher.takesBatches()) {
        try (Submission batch = launcher.submit(SPECIMEN.text(), 0, 1)) {
          assertThat(batch.await(tables)).hasSize(1);
        }
      }
      pool.awaitOpen();
      now += batchMillis * MILLI;
    }
    return pool.backendInUse();
  }
}
