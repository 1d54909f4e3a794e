package dev.trawl.spi;

import org.jspecify.annotations.Nullable;

/**
 * A device in use by one run. It and all that it returns are thread-safe. A scanner's calls block;
 * {@link #stage} lets one thread keep several texts on their way. Any call may throw {@link
 * BackendException}.
 */
public interface Session extends AutoCloseable {
  /** How many bytes a scan should be given at once. Scanners accept any length. */
  int batchBytes();

  /**
   * The size of the largest array that a table may have. The core divides or shrinks larger ones.
   */
  default long largestArrayBytes() {
    return Long.MAX_VALUE;
  }

  /** Makes the first filter ready for scanning. */
  FilterScanner load(FilterTables tables);

  /** Makes an automaton ready for scanning. */
  AutomatonScanner load(AutomatonTables tables);

  /** Builds a second filter of {@code words} 64-bit words from the first {@code count} keys. */
  SecondFilter feed(long[] keys, int count, int words);

  /** Whether {@link #stage} is implemented. */
  default boolean stages() {
    return false;
  }

  /**
   * Lends a buffer of about {@code bytes}, or a smaller one if the device has less room. It does
   * not wait for other texts. Null means that this text must go through the scanners' own calls.
   */
  @SuppressWarnings("exports") // Users need no JSpecify on their module path.
  default @Nullable StagedText stage(int bytes) {
    return null;
  }

  /** The counts so far. It may be called after closing. */
  default Traffic traffic() {
    return Traffic.NONE;
  }

  /** Releases everything that the session holds, also after a failure. */
  @Override
  void close();
}
