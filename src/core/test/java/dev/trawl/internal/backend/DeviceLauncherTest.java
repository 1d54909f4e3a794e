package dev.trawl.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.Terminators;
import dev.trawl.spi.Goal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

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
    gpus.get(0).launchBytes = 16 * Sizes.MIB;
    pool.add(List.of(new OpenDevice("fake", 0, gpus.get(0).open(), warnings::add)));
    DeviceLauncher launcher =
        new DeviceLauncher(
            pool,
            List.of(tables),
            Terminators.NEWLINE,
            Goal.POSITIONS,
            Sizes.GIB,
            1,
            Sizes.MIB,
            0,
            10 * Sizes.MIB);
    byte[] batch = new byte[Sizes.MIB];
    List<Integer> launchedAfter = new ArrayList<>();
    for (int batches = 1; batches <= 40; batches++) {
      if (launcher.submit(batch, 0, batch.length).isLaunched()) {
        launchedAfter.add(batches);
      }
    }
    assertThat(launchedAfter).containsExactly(8, 16, 24, 40);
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
