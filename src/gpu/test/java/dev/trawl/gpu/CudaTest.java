package dev.trawl.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.backend.SelfTestData;
import dev.trawl.spi.Device;
import dev.trawl.spi.Session;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the real host code, the real JCuda and the committed PTX on the stand-in driver. */
class CudaTest extends DeviceConformance {
  @Override
  Device device() {
    return StandIn.devices().get(0);
  }

  /** A driver may allow fewer threads than Trawl asks for, and a launch then has more groups. */
  @ParameterizedTest
  @ValueSource(ints = {1, 7, 32})
  void answersAlikeInSmallGroups(int threads) {
    SelfTestData data = new SelfTestData(9000);
    try (Session session = StandIn.devices("threads " + threads + " 0").get(0).open()) {
      assertThat(Answers.all(session, data)).isEqualTo(Answers.all(Answers.CPU, data));
    } finally {
      // The shared driver launches larger groups than that setting allows.
      StandIn.devices();
    }
  }

  @AfterEach
  void driverWasNotMisused() throws IOException {
    assertThat(StandIn.takeViolations()).isEmpty();
  }
}
