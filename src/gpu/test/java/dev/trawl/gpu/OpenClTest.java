package dev.trawl.gpu;

import dev.trawl.gpu.opencl.OpenClBackend;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.Device;

/** Runs on the machine's first OpenCL device: a GPU if there is one, and otherwise PoCL. */
class OpenClTest extends DeviceConformance {
  @Override
  Device device() {
    try {
      return new OpenClBackend().devices(fault -> {}).get(0);
    } catch (BackendException e) {
      throw Host.lacks("OpenCL: " + e.getMessage());
    }
  }

  @Override
  public boolean isSlow() {
    return false;
  }
}
