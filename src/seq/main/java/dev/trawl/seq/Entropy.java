package dev.trawl.seq;

import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Sizes;
import dev.trawl.seq.index.Ranges;
import dev.trawl.seq.index.Sequences;
import java.util.Arrays;

/**
 * Finds the K-mers whose 3-mers have a low Shannon entropy. A K-mer has n = K - 2 of them. If each
 * kind occurs c times, the entropy is log n - (the sum of c log c) / n. It is scaled by the most
 * that bases can have, the logarithm of n or of 64. A run of A has 0, and (CA)n has 0.21 for K =
 * 31.
 */
final class Entropy {
  /** Sums are whole numbers of these parts of 1, so they do not depend on where sliding began. */
  private static final double SCALE = 1 << 24;

  private static final int BLOCK = 256 * Sizes.KIB;
  private static final int LETTER_BITS = 5;
  private static final int KINDS = 1 << (3 * LETTER_BITS);

  private final int k;

  /** What the sum gains when a kind's count rises from this. */
  private final long[] gains;

  private final long highestSum;

  Entropy(int k, double least) {
    this.k = k;
    int n = k - 2;
    gains = new long[n];
    Arrays.setAll(gains, count -> term(count + 1) - term(count));
    // The last n allows for rounding, so that a K-mer with just the least entropy is kept.
    highestSum = term(n) - Math.round(SCALE * least * n * StrictMath.log(Math.min(64, n))) + n;
  }

  /** Adds the offsets of the K-mers whose entropy is under the least. */
  void findLow(Sequences patterns, int threads, Ranges.Builder into) {
    long bases = patterns.offset(patterns.size());
    Parallel.forEach(
        threads,
        (int) ((bases + BLOCK - 1) / BLOCK),
        () -> {
          int[] counts = new int[KINDS];
          return block -> {
            Ranges.Builder low = new Ranges.Builder();
            long limit = Math.min(bases, (block + 1L) * BLOCK);
            for (long from = (long) block * BLOCK; from < limit; ) {
              long end = patterns.offset(patterns.sequenceAt(from) + 1);
              int letters = (int) (Math.min(end, limit + k - 1) - from);
              slide(patterns.letters(from, letters), from, counts, low);
              from = end;
            }
            synchronized (into) {
              into.addAll(low.build(bases));
            }
          };
        });
  }

  /** The counts are zero before and after. */
  private void slide(byte[] letters, long offset, int[] counts, Ranges.Builder low) {
    if (letters.length < k) {
      return;
    }
    char[] kinds = kindsOf(letters);
    int n = k - 2;
    long sum = 0;
    for (int i = 0; i < n - 1; i++) {
      sum += gains[counts[kinds[i]]++];
    }
    for (int first = 0; first + n <= kinds.length; first++) {
      sum += gains[counts[kinds[first + n - 1]]++];
      if (sum > highestSum) {
        low.add(offset + first, offset + first + 1);
      }
      sum -= gains[--counts[kinds[first]]];
    }
    for (int i = kinds.length - n + 1; i < kinds.length; i++) {
      counts[kinds[i]] = 0;
    }
  }

  private static char[] kindsOf(byte[] letters) {
    char[] kinds = new char[letters.length - 2];
    for (int i = 0, kind = 0; i < letters.length; i++) {
      int letter = Bases.fold(letters[i]);
      // '*', '-' and '.' get codes above those of the alphabet.
      int code = letter >= 'A' ? letter & 31 : 25 + (letter & 7);
      kind = (kind << LETTER_BITS | code) & (KINDS - 1);
      kinds[Math.max(0, i - 2)] = (char) kind;
    }
    return kinds;
  }

  private static long term(int count) {
    return count == 0 ? 0 : Math.round(SCALE * count * StrictMath.log(count));
  }
}
