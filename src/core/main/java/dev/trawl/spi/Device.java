package dev.trawl.spi;

/** One processor that a backend can scan on. */
public interface Device {
  /** The name that the driver reports. */
  String name();

  /** Whether this is a real GPU, and not an emulation on the host's processors. */
  boolean isGpu();

  /** The memory that the device offers, in bytes. */
  long memoryBytes();

  /**
   * Prepares the kernels for a run.
   *
   * @throws BackendException if the device cannot be used
   */
  Session open();
}
