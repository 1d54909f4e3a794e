package dev.trawl.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.base.Settings;
import dev.trawl.spi.AutomatonScanner;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DevicePoolTest {
  private static final SelfTestData SPECIMEN = new SelfTestData(2048);

  private final Settings settings = Settings.defaults();
  private final List<String> warnings = new ArrayList<>();
  private final List<FakeGpu> gpus = List.of(new FakeGpu(), new FakeGpu());
  private final List<Integer> used = new ArrayList<>();

  /** Each scan starts another before it ends, so the devices fill up without any threads. */
  @ParameterizedTest
  @CsvSource({"true, 8", "false, 12"})
  void theCpuTakesWhatBusyDevicesCannotUnlessTheyAreForced(boolean cpuTakesPart, int onDevices) {
    AutomatonScanner scanner = pool(cpuTakesPart).load(SPECIMEN.automaton(Engine.DFA));
    for (FakeGpu gpu : gpus) {
      gpu.onScan =
          () -> {
            used.add(gpus.indexOf(gpu));
            if (used.size() < 12) {
              marks(scanner);
            }
          };
    }
    marks(scanner);
    assertThat(used).hasSize(onDevices).startsWith(0, 1, 0, 1, 0, 1, 0, 1);
  }

  @Test
  void aFailedDeviceGetsNoMoreCalls() {
    gpus.forEach(gpu -> gpu.onScan = () -> used.add(gpus.indexOf(gpu)));
    List<String> expected = marks(new CpuSession(settings).load(SPECIMEN.automaton(Engine.DFA)));
    gpus.get(1).answersLeft = expected.size() + 5L;
    try (DevicePool pool = pool(true)) {
      AutomatonScanner scanner = pool.load(SPECIMEN.automaton(Engine.DFA));
      for (int i = 0; i < 7; i++) {
        assertThat(marks(scanner)).isEqualTo(expected);
      }
      assertThat(pool.backendInUse()).isEqualTo("fake");
    }
    assertThat(used).containsExactly(0, 1, 0, 1, 0, 0, 0);
    assertThat(warnings)
        .containsExactly("fake device 1 failed, so the others do its work: it melted; cool it");
    assertThat(gpus).allMatch(gpu -> gpu.openSessions == 0);
  }

  private DevicePool pool(boolean cpuTakesPart) {
    DevicePool pool = new DevicePool(settings, cpuTakesPart);
    for (int i = 0; i < gpus.size(); i++) {
      pool.add(new GuardedSession("fake", i, gpus.get(i).open(), settings, warnings::add), true);
    }
    return pool;
  }

  private static List<String> marks(AutomatonScanner scanner) {
    List<String> marks = new ArrayList<>();
    int end = SPECIMEN.length();
    scanner.scan(SPECIMEN.text(), 0, end, end, (at, result) -> marks.add(at + ":" + result));
    return marks;
  }
}
