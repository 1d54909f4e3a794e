package dev.trawl.gpu;

import dev.trawl.spi.Device;

/** Runs on the device of {@link OpenClTest}. */
class OpenClSequencesTest extends SequenceConformance {
  @Override
  Device device() {
    return new OpenClTest().device();
  }
}
