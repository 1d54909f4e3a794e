package dev.trawl.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.Terminators;
import dev.trawl.spi.Goal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeviceLauncherTest {
  private static final SelfTestData SPECIMEN = new SelfTestData(2048);
  private static final int BATCH = SPECIMEN.length();

  private final Loadable tables = largest -> List.of(SPECIMEN.automaton(Engine.DFA));
  private final List<String> warnings = new ArrayList<>();
  private final List<FakeGpu> gpus = List.of(new FakeGpu(), new FakeGpu());
  private final List<Integer> used = new ArrayList<>();
  private final DevicePool pool = new DevicePool(DevicePool.Role.OPTIONAL);

  @Test
  void fullLaunchesGoToTheDevicesInTurnUntilAllAreInUse() {
    DeviceLauncher launcher = launcher();
    List<Submission> submitted = Stream.generate(() -> submit(launcher)).limit(24).toList();
    assertThat(submitted).allMatch(Submission::isLaunched);
    assertThat(used).containsExactly(0, 1, 0, 1, 0, 1, 0, 1);
    assertThat(submit(launcher)).isNull();
    List<String> first = marks(submitted.get(0));
    assertThat(marks(submitted.get(1))).isNotEmpty().isEqualTo(first);
    assertThat(launcher.isFull()).isTrue();
    assertThat(marks(submitted.get(2))).isEqualTo(first);
    assertThat(submit(launcher).isLaunched()).isFalse();
  }

  @Test
  void aFailedDeviceGetsNoMoreLaunches() {
    DeviceLauncher launcher = launcher();
    List<String> expected = marks(submit(launcher));
    gpus.get(1).answersLeft = expected.size() + 5L;
    for (int i = 1; i < 7; i++) {
      assertThat(marks(submit(launcher))).isEqualTo(i == 3 ? null : expected);
    }
    assertThat(pool.backendInUse()).isEqualTo("fake");
    pool.close();
    assertThat(used).containsExactly(0, 1, 0, 1, 0, 0, 0);
    assertThat(warnings)
        .containsExactly("fake device 1 failed, so the others do its work: it melted; cool it");
    assertThat(gpus).allMatch(gpu -> gpu.openSessions == 0);
  }

  @Test
  void aShortTextGetsSmallLaunchesUntilItOutrunsItsSize() {
    DeviceLauncher launcher = launcherOfLargeDevice(7 * Sizes.MIB);
    assertThat(batchesInLaunches(launcher)).containsExactly(8, 8, 16, 16);
  }

  @ParameterizedTest
  @CsvSource({"100, 8, 2", "1024, 16, 2", "1536, 16, 3", "2048, 16, 4", "100000, 16, 4"})
  void aLongerTextGetsLargerLaunchesAndThenMore(long mebibytes, int batches, int launches) {
    assertThat(batchesInLaunches(launcherOfLargeDevice(mebibytes * Sizes.MIB)))
        .isEqualTo(Collections.nCopies(launches, batches));
  }

  private DeviceLauncher launcherOfLargeDevice(long textBytes) {
    gpus.get(0).launchBytes = 16 * Sizes.MIB;
    pool.add(List.of(new OpenDevice("fake", 0, gpus.get(0).open(), warnings::add)));
    return new DeviceLauncher(
        pool,
        List.of(tables),
        Terminators.NEWLINE,
        Goal.POSITIONS,
        Sizes.GIB,
        1,
        Sizes.MIB,
        0,
        textBytes);
  }

  /** Submits batches of 1 MiB until all launches are in use. */
  private static List<Integer> batchesInLaunches(DeviceLauncher launcher) {
    byte[] batch = new byte[Sizes.MIB];
    List<Integer> launches = new ArrayList<>();
    for (int batches = 1; !launcher.isFull(); batches++) {
      if (launcher.submit(batch, 0, batch.length).isLaunched()) {
        launches.add(batches);
        batches = 0;
      }
    }
    return launches;
  }

  private DeviceLauncher launcher() {
    for (FakeGpu gpu : gpus) {
      gpu.launchBytes = 3 * BATCH;
      gpu.onScan = () -> used.add(gpus.indexOf(gpu));
      pool.add(List.of(new OpenDevice("fake", gpus.indexOf(gpu), gpu.open(), warnings::add)));
    }
    return new DeviceLauncher(
        pool,
        List.of(tables),
        Terminators.NEWLINE,
        Goal.POSITIONS,
        Sizes.GIB,
        1,
        BATCH,
        0,
        Sizes.GIB);
  }

  private static Submission submit(DeviceLauncher launcher) {
    return launcher.submit(SPECIMEN.text(), 0, BATCH);
  }

  /** Null if the device failed. */
  private List<String> marks(Submission submission) {
    List<String> marks = new ArrayList<>();
    try (submission) {
      return submission
              .await(tables)
              .get(0)
              .read(0, BATCH, false, (at, result) -> marks.add(at + ":" + result))
          ? marks
          : null;
    }
  }
}
