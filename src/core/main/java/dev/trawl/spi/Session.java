package dev.trawl.spi;

/**
 * A device in use by one run. It and all that it returns are thread-safe. Calls block; copies and
 * kernels overlap because several threads call at once. Any call may throw {@link
 * BackendException}.
 */
public interface Session extends AutoCloseable {
  /** How many bytes a scan should be given at once. Scanners accept any length. */
  int batchBytes();

  /** Makes the first filter ready for scanning. */
  FilterScanner load(FilterTables tables);

  /** Makes an automaton ready for scanning. */
  AutomatonScanner load(AutomatonTables tables);

  /** Builds a second filter of {@code words} 64-bit words from the first {@code count} keys. */
  SecondFilter feed(long[] keys, int count, int words);

  /** Releases everything that the session holds, also after a failure. */
  @Override
  void close();
}
