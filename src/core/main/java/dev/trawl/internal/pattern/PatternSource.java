package dev.trawl.internal.pattern;

/** Patterns in blocks that any thread can read, as often as it likes. */
public interface PatternSource {
  int blocks();

  /**
   * Fills the empty {@code into} with the same patterns each time.
   *
   * @throws TrawlException if they cannot be read or are malformed
   */
  void read(int block, PatternBlock into);
}
