package dev.trawl.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.Engine;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.filter.SecondFilter;
import dev.trawl.spi.SecondFilterTable;
import dev.trawl.spi.Table;
import dev.trawl.testing.Harness;
import dev.trawl.testing.NaiveMatcher;
import dev.trawl.testing.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OpenDeviceTest {
  private final List<String> warnings = new ArrayList<>();
  private final FakeGpu gpu = new FakeGpu();

  @ParameterizedTest
  @EnumSource(names = {"FFBF", "LOOKUP", "DFA"})
  void givesEachMatchOnceAfterAFailureInMidScan(Engine engine) {
    Scenario scenario = OversizeTablesTest.nestedAndRepeated(engine, 24);
    gpu.answersLeft = 50;
    try (Harness harness = new Harness(scenario, pool(warnings::add))) {
      assertThat(harness.matches())
          .hasSizeGreaterThan(50)
          .isEqualTo(new NaiveMatcher(scenario).matches());
    }
    assertThat(warnings)
        .containsExactly(
            "the fake backend failed, so the CPU finishes the work: it melted; cool it");
  }

  @Test
  void rebuildsTheSecondFilterFromItsOwnCopyOfTheKeys() {
    long[] keys = {1, 2, 3};
    boolean[] passed = new boolean[3];
    try (SecondFilter filter = pool(warnings::add).feed(keys, 2, 256)) {
      Arrays.fill(keys, 0);
      gpu.answersLeft = 0;
      filter.test(new long[] {1, 2, 3}, 3, passed);
    }
    assertThat(passed).containsExactly(true, true, false);
    assertThat(warnings).hasSize(1);
  }

  @Test
  void takesNoTablesThatChangedWhileTheyWereCopied() {
    Loadable overwritten =
        new Loadable() {
          @Override
          public List<Table> tablesWithin(long largestArrayBytes) {
            return List.of(new SecondFilterTable(new long[] {1}, 256));
          }

          @Override
          public void requireUnchanged() {
            throw new TrawlException("overwritten");
          }
        };
    OpenDevice device = new OpenDevice("fake", OpenDevice.ONLY_DEVICE, gpu, warnings::add);
    assertThatThrownBy(() -> device.load(overwritten)).hasMessage("overwritten");
    assertThat(device.scannersOf(overwritten)).isEmpty();
  }

  @Test
  void aForcedBackendFails() {
    gpu.answersLeft = 50;
    try (Harness harness =
        new Harness(OversizeTablesTest.nestedAndRepeated(Engine.FFBF, 24), pool(null))) {
      assertThatThrownBy(harness::matches)
          .isInstanceOf(TrawlException.class)
          .hasMessage("the fake backend failed: it melted; cool it");
    }
  }

  private DevicePool pool(Consumer<String> told) {
    return DevicePool.forced(List.of(new OpenDevice("fake", OpenDevice.ONLY_DEVICE, gpu, told)));
  }
}
