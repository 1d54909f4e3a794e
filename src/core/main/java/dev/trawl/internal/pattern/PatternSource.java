package dev.trawl.internal.pattern;

import org.jspecify.annotations.Nullable;

/** Patterns in blocks that any thread can read, any number of times. */
public interface PatternSource {
  int blocks();

  /** The name of the pattern file that a block is from, or null if it is from none. */
  default @Nullable String fileName(int block) {
    return null;
  }

  /** Maps the patterns' file until the source is closed. Null if they are not simply its lines. */
  default @Nullable ListFile mapFile() {
    return null;
  }

  /**
   * Fills the empty {@code into} with the same patterns each time.
   *
   * @throws TrawlException if they cannot be read or are malformed
   */
  void read(int block, PatternBlock into);
}
