package dev.trawl.internal.automaton;

import static dev.trawl.internal.automaton.CharacterTrie.ABSENT;
import static dev.trawl.internal.automaton.CharacterTrie.character;
import static dev.trawl.internal.automaton.CharacterTrie.length;
import static dev.trawl.internal.automaton.CharacterTrie.shardOf;
import static dev.trawl.internal.kernel.TrieTables.SHARDS;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.text.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link CharacterTrie}. It deals the patterns to shards, by their first characters. A
 * shard fits the cache and shares no node with another, so threads fill them without locks.
 */
final class TrieBuilder {
  /** The DFA of a shorter list stays in cache, and is faster. */
  private static final int FEWEST_BYTES = 32 * Sizes.KIB;

  /** The kernel keeps a walk's position in 16 bits. */
  private static final int LONGEST = 32 * Sizes.KIB;

  /** The most walks that may read one character of any text, which keeps the search linear. */
  private static final int MOST_WALKS = 24;

  private static final int PATTERNS_PER_THREAD = 10_000;

  private static final int MEASURED_AT_ONCE = 1024;

  private final PatternSet patterns;
  private final byte[] bytes;
  private final byte[] shards;
  private final byte[] leads = new byte[256];
  private int highest;

  // For each shard, how many patterns it has, and at most how many edges.
  private final int[] sizes = new int[SHARDS];
  private final int[] edges = new int[SHARDS];

  /** The patterns that have more than {@link #MOST_WALKS} characters. */
  private final IntList longOnes = new IntList();

  private volatile boolean failed;

  record Built(CharacterTrie trie, PrefixChains chains) {}

  private TrieBuilder(PatternSet patterns) {
    this.patterns = patterns;
    bytes = patterns.bytes();
    shards = new byte[patterns.size()];
  }

  /** Whether the trie would be faster than the DFA. */
  static boolean pays(PatternSet patterns) {
    long total = patterns.totalBytes();
    // Sampling would take longer than building the automaton of a few patterns.
    return total >= FEWEST_BYTES && pays(total, continuationShare(patterns));
  }

  /** Whether a list is long enough, and its characters take well over two bytes on average. */
  static boolean pays(long patternBytes, double continuationShare) {
    return patternBytes >= FEWEST_BYTES && continuationShare > 0.557;
  }

  /** The trie, or null if the DFA must serve. */
  static @Nullable Built build(
      PatternSet patterns, long room, int threads, @Nullable VectorKernels kernels) {
    return patterns.longest() > LONGEST
        ? null
        : new TrieBuilder(patterns).build(room, threads, kernels);
  }

  private @Nullable Built build(long room, int threads, @Nullable VectorKernels kernels) {
    for (int pattern = 0; pattern < shards.length; pattern += MEASURED_AT_ONCE) {
      Failures.stopIfInterrupted();
      if (!measure(pattern, Math.min(shards.length, pattern + MEASURED_AT_ONCE))) {
        return null;
      }
    }
    int[] bounds = new int[SHARDS + 1];
    for (int shard = 0; shard < SHARDS; shard++) {
      bounds[shard + 1] = bounds[shard] + edges[shard] + edges[shard] / 4 + 1;
    }
    // The filter has 5 to 10 bits for each pattern, and at least 16 KiB.
    int pairBits = Math.max(6, 32 - Integer.numberOfLeadingZeros(shards.length / (6 * SHARDS)));
    long needed = CharacterTrie.bytes(highest, pairBits, bounds[SHARDS]) + 17L * shards.length;
    if (needed > room || bounds[SHARDS] >= 1 << 29) {
      return null;
    }
    CharacterTrie trie = new CharacterTrie(leads, highest, pairBits, bounds);
    PrefixChains chains = new PrefixChains(patterns);
    fill(trie, chains, kernels, Math.min(threads, shards.length / PATTERNS_PER_THREAD + 1));
    for (int i = 0; i < longOnes.size() && !failed; i++) {
      Failures.stopIfInterrupted(i);
      failed = isCrowded(trie, longOnes.get(i));
    }
    return failed ? null : new Built(trie, chains);
  }

  /** Gives some patterns their shards. Returns false if the trie cannot hold one of them. */
  private boolean measure(int from, int to) {
    for (int pattern = from, at = patterns.start(from); pattern < to; pattern++) {
      int end = patterns.end(pattern);
      int first = Utf8.at(bytes, at, end);
      leads[bytes[at] & 0xff] = 1;
      at += length(bytes[at]);
      // The kernel takes no continuation byte for a second character.
      if (first == Utf8.INVALID || (at < end && Utf8.isContinuation(bytes[at]))) {
        return false;
      }
      if (at < end) {
        leads[bytes[at] & 0xff] = 1;
      }
      int later = 0;
      for (; at < end; at += length(bytes[at])) {
        later++;
      }
      if (at > end) {
        return false;
      }
      if (later >= MOST_WALKS) {
        longOnes.add(pattern);
      }
      highest = Math.max(highest, first);
      shards[pattern] = (byte) shardOf(first);
      sizes[shardOf(first)]++;
      edges[shardOf(first)] += later;
    }
    return true;
  }

  private void fill(
      CharacterTrie trie, PrefixChains chains, @Nullable VectorKernels kernels, int threads) {
    int[] ends = new int[SHARDS];
    for (int shard = 1; shard < SHARDS; shard++) {
      ends[shard] = ends[shard - 1] + sizes[shard - 1];
    }
    int[] order = new int[shards.length];
    for (int pattern = 0; pattern < order.length; pattern++) {
      order[ends[shards[pattern]]++] = pattern;
    }
    Parallel.forEach(
        threads,
        SHARDS,
        () -> {
          TrieShardBuilder builder = new TrieShardBuilder(trie, chains, kernels);
          return shard -> {
            if (!builder.fill(
                shard, order, ends[shard] - sizes[shard], ends[shard], edges[shard])) {
              failed = true;
            }
          };
        });
  }

  /** Among bytes from all over the list. */
  private static double continuationShare(PatternSet patterns) {
    int continuations = 0;
    for (long i = 0; i < 1024; i++) {
      // Steps by the golden ratio sample every offset in a pattern, whatever its length.
      int at = CharacterTrie.scale((i * 0x9e3779b9L) & 0xffffffffL, patterns.totalBytes());
      continuations += Utf8.isContinuation(patterns.bytes()[at]) ? 1 : 0;
    }
    return continuations / 1024.0;
  }

  /**
   * Whether too many walks read one byte of this pattern. The walks that read a byte of any text
   * all lie within the longest of them, which spells a prefix of a pattern. So no text is worse
   * than the patterns are.
   */
  private boolean isCrowded(CharacterTrie trie, int pattern) {
    int start = patterns.start(pattern);
    int end = patterns.end(pattern);
    byte[] walks = new byte[end - start];
    for (int first = start; first < end; first++) {
      int node = trie.first(bytes, first, end);
      int shard = shardOf(~node);
      for (int at = first; node != ABSENT; ) {
        if (++walks[at - start] > MOST_WALKS) {
          return true;
        }
        at += length(bytes[at]);
        node = at < end ? trie.child(shard, node, character(bytes, at)) : ABSENT;
      }
    }
    return false;
  }
}
