package dev.trawl.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.spi.Device;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;

/** Runs the real host code and the real JCuda against the stand-in driver. */
class CudaTest extends DeviceConformance {
  @Override
  Device device() {
    return StandIn.devices().get(0);
  }

  @Override
  protected int tries() {
    return 100;
  }

  @AfterEach
  void driverWasNotMisused() throws IOException {
    assertThat(StandIn.takeViolations()).isEmpty();
  }
}
