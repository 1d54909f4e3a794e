package dev.trawl.internal.pattern;

import dev.trawl.internal.kernel.MappedList;

/**
 * A mapped file whose lines are all of a list's patterns, byte for byte. Once anything is done to
 * the file, a copy takes the mapping's place. So a search may append its results to its own list,
 * and never uses a byte that was overwritten. Thread-safe.
 */
public final class ListFile {
  private final PatternSource source;
  private final MappedList mapped;
  private final int[] positions;
  private volatile boolean copied;

  ListFile(PatternSource source, MappedList mapped, int[] positions) {
    this.source = source;
    this.mapped = mapped;
    this.positions = positions;
  }

  public MappedList mapped() {
    return mapped;
  }

  /** Where a block starts in the file. */
  public int position(int block) {
    return positions[block];
  }

  public boolean isCopied() {
    return copied;
  }

  /**
   * Whether the bytes that the caller has just read were the list's. If not, it must read them
   * again, and they will be.
   *
   * @param wasCopied what {@link #isCopied} gave before the reading
   * @throws dev.trawl.TrawlException if the file no longer has the list
   */
  public boolean confirms(boolean wasCopied) {
    if (wasCopied || mapped.isUntouched()) {
      return true;
    }
    copy();
    return false;
  }

  private synchronized void copy() {
    if (copied) {
      return;
    }
    mapped.detach();
    PatternBlock patterns = new PatternBlock();
    for (int block = 0; block < source.blocks(); block++) {
      // Reading a block compares its checksum.
      patterns.reset(block, 0);
      source.read(block, patterns);
      mapped.bytes().put(positions[block], patterns.bytes(), 0, patterns.filled());
    }
    copied = true;
  }
}
