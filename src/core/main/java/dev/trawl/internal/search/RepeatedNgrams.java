package dev.trawl.internal.search;

import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.filter.Bloom;
import dev.trawl.internal.filter.Hashes;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The n-grams that may occur twice in a list, among those with one part of the hashes. One pass
 * finds them with two Bloom filters, and measures them nearly exactly.
 */
final class RepeatedNgrams {
  /** About one n-gram in a hundred is then taken for repeated although it is not. */
  static final int NGRAMS_PER_WORD = 4;

  private final int part;
  private final int parts;
  private final long[] repeated;
  private long distinct;
  private long repeats;
  private long textBytes;

  RepeatedNgrams(Patterns patterns, int part, int parts, int threads) {
    this.part = part;
    this.parts = parts;
    repeated = new long[(int) (patterns.histogram().count() / NGRAMS_PER_WORD / parts + 1)];
    long[] seen = new long[repeated.length];
    NgramHashes.forEachBlock(patterns, threads, (block, hashes) -> add(block, hashes, seen));
  }

  boolean isInPart(long hash) {
    return parts == 1 || Bloom.slot(Hashes.mix(hash), parts) == part;
  }

  boolean mayHold(long hash) {
    return Bloom.contains(repeated, hash);
  }

  long distinct() {
    return distinct;
  }

  long occurrences() {
    return distinct + repeats;
  }

  /** The size of the distinct ones, where they overlap as in the list. */
  long textBytes() {
    return textBytes;
  }

  private synchronized void add(PatternReader block, long[] hashes, long[] seen) {
    AtomicLong outer = Parallel.chargeTo(Parallel.SERIAL);
    int counted = 0;
    for (int i = 0; i < block.size(); i++) {
      if (!isInPart(hashes[i])) {
        continue;
      }
      int slot = Bloom.slot(hashes[i], seen.length);
      long bits = Bloom.bits(hashes[i]);
      if ((bits & ~seen[slot]) == 0) {
        repeats++;
        if ((bits & ~repeated[slot]) != 0) {
          int end = block.start(i) + block.length(i);
          distinct++;
          textBytes += Math.max(0, end - Math.max(counted, block.start(i)));
          counted = end;
          repeated[slot] |= bits;
        }
      }
      seen[slot] |= bits;
    }
    Parallel.chargeTo(outer);
  }
}
