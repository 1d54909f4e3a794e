package dev.trawl.gpu;

import dev.trawl.spi.DeviceText;
import dev.trawl.spi.Goal;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.Scan;

/** A table on the device, with the host's side of its kernels. */
abstract class DeviceTable implements LoadedTable {
  @Override
  public final Scan start(DeviceText text) {
    return start(text, Goal.POSITIONS);
  }

  @Override
  public final Scan start(DeviceText text, Goal goal) {
    return ((PinnedText) text).start(this, goal);
  }

  /**
   * The buffer that {@link #queue} fills, and that no other table may use until it has been read.
   */
  abstract CallBuffers.Mirror firstOutput(CallBuffers buffers);

  /**
   * Queues the kernels for an uploaded text. The result's {@link Scan#await} is called once, and
   * must take what it needs from the first output.
   *
   * @param lineEnds in its two low bytes, those that end a line
   */
  abstract Scan queue(CallBuffers buffers, int length, int lineEnds, Goal goal);
}
