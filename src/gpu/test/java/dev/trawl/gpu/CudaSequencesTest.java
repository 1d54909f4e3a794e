package dev.trawl.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.spi.Device;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;

/** Runs the committed PTX on the stand-in driver. */
class CudaSequencesTest extends SequenceConformance {
  @Override
  Device device() {
    return StandIn.devices().get(0);
  }

  @AfterEach
  void driverWasNotMisused() throws IOException {
    assertThat(StandIn.takeViolations()).isEmpty();
  }
}
