package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.sink.Coverage;
import dev.trawl.seq.index.IndexResources;
import dev.trawl.seq.index.Ranges;
import dev.trawl.seq.index.Sequences;
import java.util.Arrays;

/**
 * The patterns as sets of K-mers, each numbered by its offset. If both strands are searched, a
 * K-mer is one with its reverse complement. Those that are left out are not in the set.
 */
final class DistinctKmers implements Coverage.Pieces {
  /** A pattern as written and on both strands, and one and a half slots for each K-mer. */
  private static final int SCRATCH_PER_LETTER = 3 + 6;

  private static final int LONGEST = 1_000_000_000;
  private static final int PROTEIN_SAMPLE = 16 * Sizes.KIB;

  private final Sequences patterns;
  private final Query query;
  private final Ranges leftOut;
  private final int[] distinct;

  /** Throws unless it fits, with a {@link Coverage}, beside what is {@code taken}. */
  DistinctKmers(Probes probes, IndexResources resources, long taken) {
    patterns = probes.excerpts().patterns();
    leftOut = probes.excerpts().leftOut();
    query = probes.query();
    long longest = 1;
    for (int pattern = 0; pattern < patterns.size(); pattern++) {
      longest = Math.max(longest, first(pattern + 1) - first(pattern));
    }
    if (longest > LONGEST) {
      throw new TrawlException("--coverage takes patterns of up to a billion letters; split them");
    }
    long scratch = SCRATCH_PER_LETTER * longest;
    long needed = taken + Math.max(scratch, Coverage.BYTES_PER_PIECE * first(patterns.size()));
    resources.require("--coverage", needed, needed, needed);
    distinct = new int[patterns.size()];
    Parallel.forEach(
        (int) Math.min(resources.threads(), (resources.bytes() - taken) / scratch),
        distinct.length,
        () -> pattern -> distinct[pattern] = count(pattern));
  }

  @Override
  public int patterns() {
    return patterns.size();
  }

  @Override
  public long first(int pattern) {
    return patterns.offset(pattern);
  }

  @Override
  public long distinct(int pattern) {
    return distinct[pattern];
  }

  private int count(int pattern) {
    int k = query.k();
    byte[] letters = patterns.letters(first(pattern), (int) (first(pattern + 1) - first(pattern)));
    if (letters.length < k) {
      return 0;
    }
    KmerSet set = new KmerSet(letters);
    int count = 0;
    for (int end = 1, definite = 0; end <= letters.length; end++) {
      byte last = Bases.fold(letters[end - 1]);
      definite = Bases.allows(last, last) || !query.skipsAmbiguous() ? definite + 1 : 0;
      if (definite >= k && (leftOut.count() == 0 || !leftOut.contains(first(pattern) + end - k))) {
        count += set.add(end - k) ? 1 : 0;
      }
    }
    return count;
  }

  /** K-mers of one pattern, in open addressing. */
  private final class KmerSet {
    private final int k = query.k();
    private final int length;
    private final byte[] forward;

    /** Empty unless both strands count. */
    private final byte[] reverse;

    /** Each has a K-mer's start plus one, and in the bits above some of its hash. */
    private final int[] slots;

    private final int startMask;

    KmerSet(byte[] letters) {
      length = letters.length;
      boolean areBases = Bases.areNucleotides(letters, Math.min(length, PROTEIN_SAMPLE));
      forward = new byte[length + Long.BYTES];
      reverse = new byte[areBases && query.bothStrands() ? forward.length : 0];
      for (int i = 0; i < length; i++) {
        forward[i] = !areBases && (letters[i] | 0x20) == 'u' ? (byte) 'U' : Bases.fold(letters[i]);
        if (reverse.length > 0) {
          reverse[length - 1 - i] = Bases.complement(forward[i]);
        }
      }
      slots = new int[length + length / 2 + 1];
      startMask = -1 >>> Integer.numberOfLeadingZeros(length);
    }

    /** Returns whether the K-mer is new. */
    boolean add(int start) {
      long hash =
          RepeatedKmers.hash(forward, start, k)
              + (reverse.length > 0 ? RepeatedKmers.hash(reverse, mirror(start), k) : 0);
      int tag = (int) hash & ~startMask;
      int slot = (int) (((hash >>> 32) * slots.length) >>> 32);
      for (; slots[slot] != 0; slot = slot + 1 == slots.length ? 0 : slot + 1) {
        if ((slots[slot] & ~startMask) == tag && areEqual(start, (slots[slot] & startMask) - 1)) {
          return false;
        }
      }
      slots[slot] = tag | (start + 1);
      return true;
    }

    private boolean areEqual(int one, int other) {
      return Arrays.equals(forward, one, one + k, forward, other, other + k)
          || (reverse.length > 0
              && Arrays.equals(forward, one, one + k, reverse, mirror(other), mirror(other) + k));
    }

    private int mirror(int start) {
      return length - start - k;
    }
  }
}
