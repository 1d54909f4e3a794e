package dev.trawl.internal.pattern;

import dev.trawl.TrawlException;
import dev.trawl.internal.kernel.MappedList;
import dev.trawl.internal.text.Terminators;

/**
 * A mapped file whose lines are all of a list's patterns, byte for byte.
 *
 * @param positions where each block starts in the file, and then where the last one ends
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ListFile(
    String name,
    PatternSource source,
    MappedList mapped,
    Terminators terminators,
    int[] positions) {
  /** Throws if the file has been cut short. This is quick enough to do for every batch. */
  public void requireWhole() {
    if (mapped.state() == MappedList.State.CUT) {
      throw changed(name);
    }
  }

  /** Throws unless the file still begins with the list. A search may append its results to it. */
  public void requireUnchanged() {
    requireWhole();
    if (mapped.state() != MappedList.State.UNTOUCHED) {
      // Reading a block compares its checksum.
      PatternBlock patterns = new PatternBlock();
      for (int block = 0; block < source.blocks(); block++) {
        patterns.reset(block, 0);
        source.read(block, patterns);
      }
    }
  }

  static TrawlException changed(String name) {
    return new TrawlException(name + ": the pattern file changed during the search");
  }
}
