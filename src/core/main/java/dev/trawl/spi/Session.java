package dev.trawl.spi;

import org.jspecify.annotations.Nullable;

/**
 * A device in use by one run. It and all that it returns are thread-safe. Any call may throw {@link
 * BackendException}.
 */
public interface Session extends AutoCloseable {
  /** How much text it takes to keep the device busy. The core gathers batches up to this size. */
  int launchBytes();

  /**
   * The size of the largest array that a table may have. The core divides or shrinks larger ones.
   */
  default long largestArrayBytes() {
    return Long.MAX_VALUE;
  }

  /**
   * Whether there is room for a table of arrays of these sizes, none of which can be divided. The
   * core asks before it builds a table for the device's sake.
   */
  default boolean canHold(long... arrayBytes) {
    for (long bytes : arrayBytes) {
      if (bytes > largestArrayBytes()) {
        return false;
      }
    }
    return true;
  }

  /** Puts a table on the device, or returns null to leave it to the CPU. */
  @SuppressWarnings("exports") // Users need no JSpecify on their module path.
  @Nullable LoadedTable load(Table table);

  /** Lends a buffer of at least {@code bytes}, or of {@link #largestArrayBytes} if that is less. */
  DeviceText newText(int bytes);

  /** The counts so far. It may be called after closing. */
  default Traffic traffic() {
    return Traffic.NONE;
  }

  /** Releases everything that the session holds, also after a failure. */
  @Override
  void close();
}
