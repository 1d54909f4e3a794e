package dev.trawl.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import dev.trawl.Engine;
import dev.trawl.gpu.opencl.OpenClBackend;
import dev.trawl.internal.backend.BlockingScan;
import dev.trawl.internal.backend.SelfTestData;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.Device;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Session;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Runs on Mesa's rusticl, on the CPU. The module's POM gives tests with this tag a JVM whose
 * environment selects that driver.
 */
@Tag("rusticl")
class RusticlTest extends DeviceConformance {
  @Override
  Device device() {
    try {
      Device device = new OpenClBackend().devices(fault -> {}).get(0);
      if (!device.name().startsWith("llvmpipe")) {
        throw Host.lacks("rusticl on llvmpipe, but found " + device.name());
      }
      return device;
    } catch (BackendException e) {
      throw Host.lacks("rusticl: " + e.getMessage());
    }
  }

  /** Each thread would need more loop iterations than llvmpipe allows. */
  @Test
  void declinesATextThatExceedsTheDriversLimitOnLoops() {
    FilterTables.Gate gate = Answers.passingAll(64).gates().get(0);
    Arrays.setAll(gate.rotationWindows(), rotation -> 400 + rotation);
    // Few windows pass, so the list of hits does not overflow.
    FilterTables tables = new FilterTables(List.of(gate), new long[] {0xffffL});
    SelfTestData data = new SelfTestData(9000);
    try (Session session = device().open()) {
      assertThat(
              BlockingScan.ofText(
                  session,
                  session.load(tables),
                  data.text(),
                  0,
                  9000,
                  (position, window) -> fail("a hit of an unfinished scan")))
          .isFalse();
    }
  }

  /** One step follows 100,000 failure links, so no smaller launch can help. */
  @Test
  void failsIfOneStepExceedsTheDriversLimitOnLoops() {
    int length = 100_100;
    byte[] text = new byte[length + DeviceText.PADDING];
    Arrays.fill(text, (byte) 'a');
    AutomatonTables tables = prefixesOf(text, Engine.DFA, 1, 100_000);
    text[10] = 'b';
    try (Session session = device().open()) {
      Answers.Loaded scanner = Answers.load(session, tables);
      assertThatThrownBy(() -> Answers.marks(scanner, text, 0, length, length))
          .isInstanceOf(BackendException.class);
    }
  }
}
