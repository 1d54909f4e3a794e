package dev.trawl.gpu;

import dev.trawl.spi.Device;
import dev.trawl.spi.Session;
import java.util.function.Supplier;

/** A device as its backend lists it, and the way to open a driver on it. */
public record DriverDevice(String name, boolean isGpu, long memoryBytes, Supplier<Driver> driver)
    implements Device {
  @Override
  public Session open() {
    return new DeviceSession(driver.get(), Tiling.DEFAULT);
  }
}
