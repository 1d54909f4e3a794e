package dev.trawl.gpu;

import dev.trawl.spi.Device;
import org.junit.jupiter.api.Tag;

/** Runs on the device of {@link RusticlTest}. */
@Tag("rusticl")
class RusticlSequencesTest extends SequenceConformance {
  @Override
  Device device() {
    return new RusticlTest().device();
  }
}
