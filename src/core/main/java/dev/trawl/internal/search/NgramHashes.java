package dev.trawl.internal.search;

import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;

/** A pass over a list's n-grams and their {@link Hashes#key}s. */
final class NgramHashes implements Patterns.Visitor {
  /** Takes a block and the hash of each of its n-grams, on any thread. */
  interface Visitor {
    void visit(PatternReader block, long[] hashes);
  }

  private final Visitor visitor;
  private long[] hashes = {};

  private NgramHashes(Visitor visitor) {
    this.visitor = visitor;
  }

  static void forEachBlock(Patterns patterns, int threads, Visitor visitor) {
    patterns.forEachBlock(threads, () -> new NgramHashes(visitor));
  }

  @Override
  public void visit(PatternReader block) {
    if (hashes.length < block.size()) {
      hashes = new long[2 * block.size()];
    }
    Filter.wholeKeys(block, hashes);
    visitor.visit(block, hashes);
  }
}
