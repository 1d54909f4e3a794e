package dev.trawl.internal.automaton;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.kernel.TrieTables;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.pattern.PatternSet;
import org.jspecify.annotations.Nullable;

/**
 * Fills shards of a {@link CharacterTrie}, a level at a time. So the shallow edges, which are read
 * most, get the slots where their searches start, and a pattern is linked after its prefixes.
 */
final class TrieShardBuilder {
  /** A call into C pins its arrays, so it must be short. */
  private static final int MOST_KERNEL_EDGES = 1 << 20;

  private final @Nullable VectorKernels kernels;
  private int[] scratch = {};
  private final CharacterTrie trie;
  private final PrefixChains chains;
  private final PatternSet patterns;
  private final byte[] bytes;

  // For each pattern that has not ended: its index, its next byte, its end, its node and its
  // longest prefix.
  private int[] open = {};
  private int[] positions = {};
  private int[] ends = {};
  private int[] reached = {};
  private int[] prefixes = {};
  private int openCount;

  TrieShardBuilder(CharacterTrie trie, PrefixChains chains, @Nullable VectorKernels kernels) {
    this.kernels = kernels;
    this.trie = trie;
    this.chains = chains;
    patterns = chains.patterns();
    bytes = patterns.bytes();
  }

  /**
   * Adds the patterns {@code order[from, to)}, which have at most so many {@code edges}. Returns
   * false if one of them finds no slot.
   */
  boolean fill(int shard, int[] order, int from, int to, int edges) {
    if (kernels == null || edges + (to - from) > MOST_KERNEL_EDGES) {
      return fillInJava(shard, order, from, to);
    }
    int needed = TrieTables.SCRATCH_INTS * (to - from);
    if (scratch.length < needed) {
      scratch = new int[needed + needed / 2];
    }
    return kernels.fillTrie(trie.layout, chains.arrays(), shard, order, from, to, scratch);
  }

  private boolean fillInJava(int shard, int[] order, int from, int to) {
    openCount = to - from;
    if (open.length < openCount) {
      int capacity = openCount + openCount / 2;
      open = new int[capacity];
      positions = new int[capacity];
      ends = new int[capacity];
      reached = new int[capacity];
      prefixes = new int[capacity];
    }
    System.arraycopy(order, from, open, 0, openCount);
    locate();
    start();
    for (closeEnded(); openCount > 0; closeEnded()) {
      Failures.stopIfInterrupted();
      if (!advance(shard)) {
        return false;
      }
    }
    return true;
  }

  /** A pass of its own, so that the cache misses of many patterns overlap. */
  private void locate() {
    for (int i = 0; i < openCount; i++) {
      positions[i] = patterns.start(open[i]);
      ends[i] = patterns.end(open[i]);
      prefixes[i] = PrefixChains.NONE;
    }
  }

  private void start() {
    for (int i = 0; i < openCount; i++) {
      moveTo(i, trie.first(bytes, positions[i], ends[i]));
    }
  }

  /** Adds each open pattern's next character. */
  private boolean advance(int shard) {
    for (int i = 0; i < openCount; i++) {
      int node = trie.addChild(shard, reached[i], CharacterTrie.character(bytes, positions[i]));
      if (node == CharacterTrie.ABSENT) {
        return false;
      }
      moveTo(i, node);
    }
    return true;
  }

  private void moveTo(int i, int node) {
    reached[i] = node;
    positions[i] += CharacterTrie.length(bytes[positions[i]]);
    if (positions[i] == ends[i]) {
      int equal = trie.pattern(node);
      if (equal == PrefixChains.NONE || patterns.id(open[i]) < patterns.id(equal)) {
        trie.setPattern(node, open[i]);
      }
    }
  }

  /** Links the patterns that have ended, and keeps the others open. */
  private void closeEnded() {
    int kept = 0;
    for (int i = 0; i < openCount; i++) {
      int here = trie.pattern(reached[i]);
      if (positions[i] < ends[i]) {
        open[kept] = open[i];
        positions[kept] = positions[i];
        ends[kept] = ends[i];
        reached[kept] = reached[i];
        prefixes[kept++] = here == PrefixChains.NONE ? prefixes[i] : here;
      } else if (here == open[i]) {
        chains.link(here, prefixes[i]);
      }
    }
    openCount = kept;
  }
}
