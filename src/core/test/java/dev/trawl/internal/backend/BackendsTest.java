package dev.trawl.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.TrawlException;
import dev.trawl.internal.backend.Backends.Request;
import dev.trawl.spi.Backend;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BackendsTest {

  private final List<String> warnings = new ArrayList<>();
  private final FakeGpu gpu = new FakeGpu();

  @ParameterizedTest
  @ValueSource(strings = {"auto", "cpu"})
  void runsWithNoBackendInstalled(String name) {
    assertOnCpu(Backends.open(new Request(name, -1), warnings::add));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aForcedDeviceOpensWhileItsCallerWorksAndIsClosedEvenIfNeverUsed() {
    Semaphore tablesBuilt = new Semaphore(0);
    gpu.onOpen = tablesBuilt::acquireUninterruptibly;
    DevicePool opening = Backends.beginForced(new Request("fake", -1), List.of(gpu), warnings::add);
    assertThat(gpu.openSessions).isZero();
    tablesBuilt.release();
    opening.close();
    assertThat(tablesBuilt.availablePermits()).isZero();
    assertThat(gpu.openSessions).isZero();
  }

  @Test
  void autoTakesASoundGpuAndNamesTheCpuOnceItFails() {
    try (DevicePool pool = automatic(gpu)) {
      assertThat(pool.backendInUse()).isEqualTo("fake");
      gpu.answersLeft = 0;
      pool.feed(new long[1], 1, 1).test(new long[1], 1, new boolean[1]);
      assertThat(pool.backendInUse()).isEqualTo("cpu");
    }
    assertThat(gpu.openSessions).isZero();
  }

  @Test
  void autoLoadsNoDriverWithoutADeviceNode() {
    gpu.hasNode = false;
    assertOnCpu(automatic(gpu));
    assertThat(gpu.listings).isZero();
  }

  @Test
  void autoQuietlyPassesOverEmulationsAndMissingDrivers() {
    FakeGpu missing = new FakeGpu();
    missing.hasDriver = false;
    gpu.gpu = false;
    assertOnCpu(automatic(missing, gpu));
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"filter", "empty-filter", "second-filter"})
  void autoDistrustsAWrongKernel(String kernel) {
    gpu.wrong = kernel;
    assertOnCpu(automatic(gpu));
    assertThat(warnings)
        .singleElement()
        .asString()
        .startsWith(
            "fake cannot be used, so the CPU does the work: the device failed its self-test");
    assertThat(gpu.openSessions).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "filter, the filter lost a hit",
    "empty-filter, the filter lost a hit",
    "second-filter, the second filter differs"
  })
  void aForcedBackendWithAWrongKernelIsRefused(String kernel, String cause) {
    gpu.wrong = kernel;
    assertThatThrownBy(() -> forced("fake", 0))
        .isInstanceOf(TrawlException.class)
        .hasMessageStartingWith("the fake backend cannot be used: the device failed its self-test")
        .hasMessageContaining(cause)
        .hasMessageEndingWith("use --backend cpu");
    assertThat(gpu.openSessions).isZero();
  }

  @Test
  void aForcedBackendThatFailsDuringTheSelfTestIsReleased() {
    gpu.answersLeft = 10;
    assertRefused("fake", -1, "failed its self-test: it melted; cool it");
    assertThat(gpu.openSessions).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void autoWarnsOfABrokenDriverIfItFindsNoGpu(boolean listsAnEmulation) {
    gpu.hasFault = true;
    gpu.hasDriver = listsAnEmulation;
    gpu.gpu = false;
    assertOnCpu(automatic(gpu));
    assertThat(warnings)
        .containsExactly(
            "the fake backend cannot be used, so the CPU does the work: a driver is broken; mend it");
  }

  @Test
  void autoWarnsOfJarsOfDifferentReleases() {
    gpu.layout++;
    assertOnCpu(automatic(gpu));
    assertThat(warnings).singleElement().asString().endsWith("use jars of one release");
  }

  @Test
  void aBrokenDriverIsMentionedOnlyIfAnEmulationTakesItsPlace() {
    gpu.hasFault = true;
    automatic(gpu).close();
    forced("fake", -1).close();
    gpu.gpu = false;
    forced("fake", 0).close();
    assertThat(warnings).isEmpty();
    forced("fake", -1).close();
    assertThat(warnings)
        .containsExactly("fake does the work, and is not a GPU: a driver is broken; mend it");
  }

  @Test
  void autoTriesTheNextBackend() {
    gpu.wrong = "filter";
    FakeGpu sound = new FakeGpu();
    assertThat(automatic(gpu, sound).backendInUse()).isEqualTo("fake");
    assertThat(sound.openSessions).isOne();
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("so the fake backend does the work", "self-test");
  }

  @Test
  void aForcedBackendMayBeAnEmulation() {
    gpu.gpu = false;
    assertThat(forced("fake", -1).backendInUse()).isEqualTo("fake");
  }

  @Test
  void aForcedBackendIsRefusedWithTheCause() {
    assertRefused("other", -1, "no backend named 'other' is installed; use one of auto, cpu, fake");
    assertRefused("fake", 1, "it has no device 1");
    gpu.hasDriver = false;
    assertRefused("fake", -1, "the fake backend cannot be used: no driver; install one");
    gpu.layout++;
    assertRefused("fake", -1, "use jars of one release");
  }

  @Test
  void theSelfTestBlamesOnlyTheWrongKernel() {
    gpu.wrong = "dfa";
    assertThat(SelfTest.run(gpu))
        .allMatch(result -> (result.failure() == null) == (result.bytesPerSecond() > 0))
        .filteredOn(result -> result.failure() != null)
        .extracting(DeviceReport.KernelTest::kernel)
        .containsExactly("dfa");
  }

  @Test
  void opensTheDevicesThatAreNamedOrAllGpus() {
    FakeGpu emulation = new FakeGpu();
    emulation.gpu = false;
    FakeGpu second = new FakeGpu();
    gpu.others = List.of(emulation, second);
    for (String backend : List.of("fake", "auto")) {
      assertThat(opened(new Request(backend, Request.ALL))).containsExactly(1, 0, 1);
      assertThat(opened(new Request(backend, List.of()))).containsExactly(1, 0, 0);
    }
    assertThat(opened(new Request("fake", List.of(2, 1)))).containsExactly(0, 1, 1);
    assertThat(opened(new Request("auto", List.of(2, 1, 7)))).containsExactly(0, 0, 1);
    assertThat(warnings).isEmpty();

    second.wrong = "filter";
    assertThatThrownBy(() -> opened(new Request("fake", Request.ALL)))
        .hasMessageContaining("self-test");
    assertThat(opened(new Request("auto", Request.ALL))).containsExactly(1, 0, 0);
    assertThat(warnings).hasSize(1);
  }

  /** How many sessions the request opens on each device. */
  private List<Integer> opened(Request request) {
    DeviceOpener opener = new DeviceOpener(request, warnings::add);
    List<OpenDevice> sessions =
        request.forcesDevice() ? opener.forced(gpu) : opener.automatic(List.of(gpu));
    List<Integer> open =
        gpu.devices(fault -> {}).stream().map(each -> ((FakeGpu) each).openSessions).toList();
    sessions.forEach(device -> device.session.close());
    return open;
  }

  private DevicePool automatic(FakeGpu... backends) {
    List<Backend> installed = List.of(backends);
    DevicePool pool = new DevicePool(DevicePool.Role.OPTIONAL);
    new DeviceOpener(new Request("auto", -1), warnings::add)
        .automatic(installed)
        .forEach(device -> pool.add(List.of(device)));
    return pool;
  }

  private DevicePool forced(String name, int device) {
    DevicePool pool = Backends.beginForced(new Request(name, device), List.of(gpu), warnings::add);
    pool.awaitOpen();
    return pool;
  }

  private void assertRefused(String name, int device, String message) {
    assertThatThrownBy(() -> forced(name, device))
        .isInstanceOf(TrawlException.class)
        .hasMessageContaining(message);
  }

  private static void assertOnCpu(DevicePool pool) {
    assertThat(pool.backendInUse()).isEqualTo("cpu");
  }
}
