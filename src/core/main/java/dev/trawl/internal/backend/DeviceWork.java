package dev.trawl.internal.backend;

import dev.trawl.internal.base.Workload;

/**
 * The part of a search that a device could take over, as estimated.
 *
 * @param nanosPerByte what it takes all of the CPU's threads together
 * @param tableBytes what a device would have to load for it
 * @param textBytes the expected size of the text, or {@link Workload#UNKNOWN_SIZE}
 */
public record DeviceWork(double nanosPerByte, long tableBytes, long textBytes) {
  /** Loading a driver, compiling the kernels and running the self-test. */
  private static final double START_UP_NANOS = 1e9;

  /** Copying a table to pinned memory, and from there over the bus. */
  private static final double UPLOAD_NANOS_PER_BYTE = 0.5;

  /** With this many start-ups to go, the trial of a device that proves slower costs little. */
  private static final int START_UPS_LEFT = 5;

  /** Whether the whole of it is worth opening a device for. */
  public boolean repaysDevice() {
    return repaysDevice(0, nanosPerByte);
  }

  /**
   * The same for what is left after {@code done} bytes. It cannot take longer than the whole search
   * has been measured to.
   */
  boolean repaysDevice(long done, double measuredNanosPerByte) {
    // A text of unknown size, or one that has outrun its estimate, is taken to be half done.
    long left = textBytes == Workload.UNKNOWN_SIZE || done > textBytes ? done : textBytes - done;
    double startUp = START_UP_NANOS + UPLOAD_NANOS_PER_BYTE * tableBytes;
    return left * Math.min(nanosPerByte, measuredNanosPerByte) >= START_UPS_LEFT * startUp;
  }
}
