package dev.trawl.internal.automaton;

import static dev.trawl.internal.automaton.CharacterTrie.ABSENT;

import dev.trawl.internal.kernel.BulkHits;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.text.Utf8;
import dev.trawl.spi.Hits;
import org.jspecify.annotations.Nullable;

/** Walks a {@link CharacterTrie} from every character of a text. */
final class TrieScanner implements CountingScanner {
  /** Java walks fewer bytes than this in the time of a call into C. */
  private static final int FEWEST_KERNEL_BYTES = 48;

  /** The text of one call into C, which must be short because it pins its arrays. */
  private static final int CALL_BYTES = 16 * 1024;

  private static final ThreadLocal<long[]> MARKS =
      ThreadLocal.withInitial(() -> new long[CALL_BYTES]);

  private final CharacterTrie trie;
  private final boolean interleaved;

  TrieScanner(CharacterTrie trie, boolean interleaved) {
    this.trie = trie;
    this.interleaved = interleaved;
  }

  @Override
  public void scan(byte[] text, int from, int to, int limit, Hits marks) {
    VectorKernels kernels = kernelsFor(to - from);
    if (kernels == null) {
      for (int at = from; at < to; at++) {
        int pattern = longestAt(text, at, limit);
        if (pattern != PrefixChains.NONE) {
          marks.add(at, pattern);
        }
      }
      return;
    }
    long[] found = MARKS.get();
    for (int start = from, end; start < to; start = end) {
      end = start + Math.min(CALL_BYTES, to - start);
      int count = (int) kernels.walkTrie(trie.layout, text, start, end, limit, found);
      BulkHits.give(found, count, marks);
    }
  }

  @Override
  public long count(byte[] text, int from, int to, int limit, PrefixChains chains) {
    VectorKernels kernels = kernelsFor(to - from);
    long total = 0;
    for (int start = from, end; start < to; start = end) {
      end = start + Math.min(CALL_BYTES, to - start);
      total +=
          kernels == null
              ? countInJava(text, start, end, limit, chains)
              : kernels.walkTrie(trie.layout, text, start, end, limit, null);
    }
    return total;
  }

  private @Nullable VectorKernels kernelsFor(int bytes) {
    return interleaved && bytes > 0 ? Kernels.forBytes(bytes, FEWEST_KERNEL_BYTES) : null;
  }

  private long countInJava(byte[] text, int from, int to, int limit, PrefixChains chains) {
    long total = 0;
    for (int at = from; at < to; at++) {
      total += chains.size(longestAt(text, at, limit));
    }
    return total;
  }

  private int longestAt(byte[] text, int start, int limit) {
    int longest = PrefixChains.NONE;
    int node = Utf8.isContinuation(text[start]) ? ABSENT : trie.first(text, start, limit);
    int shard = CharacterTrie.shardOf(~node);
    for (int at = start; node != ABSENT; ) {
      at += CharacterTrie.length(text[at]);
      if (at > limit) {
        break;
      }
      int pattern = trie.pattern(node);
      longest = pattern == PrefixChains.NONE ? longest : pattern;
      node = trie.child(shard, node, CharacterTrie.character(text, at));
    }
    return longest;
  }
}
