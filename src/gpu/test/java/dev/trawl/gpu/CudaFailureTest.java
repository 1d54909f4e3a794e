package dev.trawl.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.Engine;
import dev.trawl.TrawlException;
import dev.trawl.internal.backend.Backends;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.backend.SelfTestData;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.Device;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.Scan;
import dev.trawl.spi.Session;
import dev.trawl.testing.Harness;
import dev.trawl.testing.NaiveMatcher;
import dev.trawl.testing.Scenario;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Errors that come from the CUDA driver itself. */
class CudaFailureTest {

  @AfterEach
  void nothingLeaked() throws IOException {
    assertThat(StandIn.takeViolations()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "cuInit 0 100, CUDA_ERROR_NO_DEVICE, nvidia-smi",
    "cuInit 0 803, CUDA_ERROR_SYSTEM_DRIVER_MISMATCH, reboot",
    "devices 0 0, CUDA_ERROR_NO_DEVICE, nvidia-smi",
    "version 9020 0, offers CUDA 9.2, update",
    "capability 35 0, compute capability 3.5, opencl",
    "cuCtxCreate_v2 0 2, CUDA_ERROR_OUT_OF_MEMORY, free memory",
    "cuModuleLoadDataEx 0 221, CUDA_ERROR_JIT_COMPILER_NOT_FOUND, ptxjitcompiler",
    "cuModuleGetFunction 2 500, CUDA_ERROR_NOT_FOUND, update",
  })
  void givesCauseAndRemedy(String setting, String cause, String remedy) {
    assertThatThrownBy(() -> StandIn.devices(setting).get(0).open())
        .hasMessageContaining(cause)
        .isInstanceOfSatisfying(
            BackendException.class, e -> assertThat(e.remedy()).contains(remedy));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cuStreamCreate 0 2",
        "cuMemHostRegister_v2 0 801",
        "cuMemAlloc_v2 2 2",
        "cuMemAlloc_v2 22 2",
        "cuMemcpyHtoDAsync_v2 17 999",
        "cuLaunchKernel 3 701",
        "cuMemcpyDtoHAsync_v2 2 999",
        "kernel 24 702"
      })
  void finishesOnTheCpu(String fault) {
    List<String> warnings = new ArrayList<>();
    Session device = StandIn.devices(fault).get(0).open();
    try (DevicePool pool = Answers.pool("cuda", device, warnings::add)) {
      for (int search = 0; search < 20 && warnings.isEmpty(); search++) {
        Scenario scenario =
            DeviceConformance.manyBatches(search % 2 == 0 ? Engine.FFBF : Engine.DFA);
        try (Harness harness = new Harness(scenario, pool)) {
          assertThat(harness.matches()).isEqualTo(new NaiveMatcher(scenario).matches());
        }
      }
    }
    assertThat(warnings).singleElement().asString().contains("CUDA_ERROR_");
  }

  @Test
  void aScanThatWasQueuedBesideOneThatFailedDeclines() {
    SelfTestData data = new SelfTestData(2048);
    try (Driver real = ((DriverDevice) StandIn.devices().get(0)).driver().get()) {
      WatchedDriver driver = new WatchedDriver(real);
      try (Session session = new DeviceSession(driver, Tiling.DEFAULT);
          DeviceText text = session.newText(data.text().length)) {
        LoadedTable filter = session.load(data.filter());
        LoadedTable dfa = session.load(data.automaton(Engine.DFA));
        text.bytes().put(0, data.text());
        text.send(data.length(), (byte) 0, (byte) 0);
        Scan first = filter.start(text);
        Scan second = dfa.start(text);
        driver.failing(WatchedDriver.Step.WAIT, 0);

        assertThatThrownBy(first::await).isInstanceOf(BackendException.class);
        driver.failing(WatchedDriver.Step.WAIT, Integer.MAX_VALUE);
        assertThat(second.await()).isFalse();
      }
    }
  }

  @Test
  void opensADeviceByItsNumber() {
    assertThat(StandIn.devices("devices 2 0"))
        .extracting(Device::name)
        .containsExactly("Stand-in 0", "Stand-in 1");
    try (DevicePool pool = open(1)) {
      assertThat(pool.backendInUse()).isEqualTo("cuda");
    }
    assertThatThrownBy(() -> open(2))
        .isInstanceOf(TrawlException.class)
        .hasMessageContaining("no device 2");
  }

  @Test
  void standInNoticesMisuse() throws IOException {
    try (Driver driver = ((DriverDevice) StandIn.devices().get(0)).driver().get();
        Driver.Queue queue = driver.newQueue(100)) {
      assertThat(JCudaDriver.cuMemAlloc(new CUdeviceptr(), 8))
          .isEqualTo(CUresult.CUDA_ERROR_INVALID_CONTEXT);
      Driver.Memory leaked = driver.allocate(8);
      assertThatThrownBy(() -> queue.upload(0, leaked, 1, 8)).isInstanceOf(BackendException.class);
      assertThatThrownBy(() -> queue.launch(Kernel.CLEAR_WORDS, 0, 0, leaked, 1))
          .isInstanceOf(BackendException.class);
    }
    assertThat(StandIn.takeViolations()).hasSize(4).last().asString().contains("not released");
  }

  private static DevicePool open(int device) {
    return Backends.open(new Backends.Request("cuda", device), line -> {});
  }
}
