package dev.trawl.spi;

/** A table that a device holds. */
public interface LoadedTable extends AutoCloseable {
  /** Starts to scan a text that was sent to the same session, and does not wait. */
  Scan start(DeviceText text);

  /** The same for a search that may need less than all positions. */
  default Scan start(DeviceText text, Goal goal) {
    return start(text);
  }

  /** Frees the table before its session closes. */
  @Override
  default void close() {}
}
