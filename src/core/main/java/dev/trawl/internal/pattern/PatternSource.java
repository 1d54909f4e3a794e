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

  /** Whether the blocks in {@code [from, to)} hold any pattern. */
  default boolean hasPattern(int from, int to) {
    PatternBlock block = new PatternBlock();
    for (int number = from; number < to && block.size() == 0; number++) {
      block.reset(number, 0);
      read(number, block);
    }
    return block.size() > 0;
  }

  /** Frees the files that it owns. */
  default void release() {}

  /**
   * Fills the empty {@code into} with the same patterns each time.
   *
   * @throws TrawlException if they cannot be read or are malformed
   */
  void read(int block, PatternBlock into);
}
