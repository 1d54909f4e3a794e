package dev.trawl.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.gpu.WatchedDriver.Step;
import dev.trawl.internal.backend.Backends;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.backend.OpenDevice;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.Device;
import dev.trawl.spi.Session;
import dev.trawl.testing.Found;
import dev.trawl.testing.Harness;
import dev.trawl.testing.Scenario;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whole searches on two devices of the stand-in driver. */
class SeveralDevicesTest {
  private static final int LAUNCHES_BEFORE_FAILURE = 3;

  private final Settings settings = Settings.defaults().withThreads(2).withBatchBytes(200);
  private final List<Device> devices = StandIn.devices("devices 2 0", "threads 32 0");

  @AfterEach
  void nothingLeaked() throws IOException {
    assertThat(StandIn.takeViolations()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"FFBF", "DFA"})
  void oneFailsInMidRunAndTheOthersFinish(Engine engine) {
    List<String> warnings = new CopyOnWriteArrayList<>();
    try (Driver first = driver(0);
        Driver second = driver(1)) {
      WatchedDriver sound = new WatchedDriver(first);
      WatchedDriver failing =
          new WatchedDriver(second).failing(Step.LAUNCH, LAUNCHES_BEFORE_FAILURE);
      try (DevicePool pool = new DevicePool(DevicePool.Role.OPTIONAL)) {
        pool.add(List.of(new OpenDevice("cuda", 0, session(sound), warnings::add)));
        pool.add(List.of(new OpenDevice("cuda", 1, session(failing), warnings::add)));
        assertSameAsCpu(engine, pool);
      }
      assertThat(warnings).singleElement().asString().startsWith("cuda device 1 failed");
      assertThat(sound.count(Step.LAUNCH)).isGreaterThan(failing.count(Step.LAUNCH));
      assertThat(List.of(sound.held(), failing.held())).containsOnly(0);
    }
  }

  @Test
  void allOpensBoth() {
    Backends.Request all = new Backends.Request("cuda", Backends.Request.ALL);
    try (DevicePool pool = Backends.open(all, warning -> {})) {
      long before = pool.traffic().launches();
      assertSameAsCpu(Engine.FFBF, pool);
      assertThat(pool.traffic().launches()).isGreaterThan(before);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FFBF", "DFA"})
  void tablesAreFittedToTheLargestAllocation(Engine engine) {
    try (Driver real = driver(0)) {
      Driver.Limits limits = new Driver.Limits(8192, 2048, real.limits().groupSize(), 1);
      Session small = session(new WatchedDriver(real, limits));
      try (DevicePool forced = Answers.pool("cuda", small, null)) {
        assertSameAsCpu(engine, forced);
      }
    }
  }

  private Driver driver(int number) {
    return ((DriverDevice) devices.get(number)).driver().get();
  }

  private static Session session(Driver driver) {
    return new DeviceSession(driver, new Tiling(8192, 200, 512, 32, 4));
  }

  private void assertSameAsCpu(Engine engine, DevicePool pool) {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder();
    while (text.length() < 4000) {
      text.append(Long.toString(random.nextLong(), 36)).append('\n');
    }
    List<String> patterns = new ArrayList<>();
    for (int at = 0; at < 3900; at += 12) {
      patterns.add(text.substring(at, at + 8 + random.nextInt(8)));
    }
    Scenario scenario =
        new Scenario(
            patterns,
            List.of(text.toString()),
            MatchRules.EXACT,
            MatchKind.OVERLAPPING,
            settings.withEngine(engine),
            Workload.UNKNOWN,
            false);
    try (Harness onDevices = new Harness(scenario, pool);
        Harness onCpu = new Harness(scenario, Answers.CPU)) {
      List<Found> expected = onCpu.matches();
      assertThat(onDevices.matches()).hasSizeGreaterThan(300).isEqualTo(expected);
    }
  }
}
