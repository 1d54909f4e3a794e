package dev.trawl.internal.plan;

import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.filter.Hashes;
import dev.trawl.internal.pattern.LengthHistogram;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts how many grams of a text's sample occur in some example patterns, and scales that to a
 * list of any size. Text in a language repeats whole words, which pairs of bytes do not show.
 */
final class SharedGrams {
  /** The longest gram that is hashed whole. A longer one is packed to two bits a byte. */
  static final int LONGEST_WHOLE = 16;

  static final int SHORTEST_PACKED = 24;
  static final int LONGEST_PACKED = 32;

  /** These lengths are counted, and those between them are interpolated. */
  private static final int[] LENGTHS = {4, 8, 12, LONGEST_WHOLE, SHORTEST_PACKED, LONGEST_PACKED};

  private static final int PROBES = 2048;
  private static final int SLOT_BITS = 14;
  private static final int MOST_EXAMPLE_BYTES = 48_000;

  /** The counts are extrapolated to at most this many times the examples' grams. */
  private static final double FURTHEST_FORECAST = 16;

  /** Null for a length that no example has. */
  private final @Nullable Counts[] counts = new Counts[LENGTHS.length];

  /** The sample must be one that {@link #suffices}. */
  SharedGrams(byte[] sample, List<byte[]> examples, int threads) {
    long bytes = 0;
    for (byte[] example : examples) {
      bytes += example.length;
    }
    int step = (int) (bytes / MOST_EXAMPLE_BYTES) + 1;
    byte[][] chosen = new byte[(examples.size() + step - 1) / step][];
    int longest = 0;
    for (int i = 0; i < chosen.length; i++) {
      chosen[i] = examples.get(i * step);
      longest = Math.max(longest, chosen[i].length);
    }
    int counted = 0;
    while (counted < LENGTHS.length && LENGTHS[counted] <= longest) {
      counted++;
    }
    Parallel.Worker counter = i -> counts[i] = new Counts(LENGTHS[i], sample, chosen);
    Parallel.forEach(threads, counted, () -> counter);
  }

  static boolean suffices(byte[] sample) {
    return sample.length >= 4 * PROBES;
  }

  /**
   * The share of the text's grams that are among the grams of this many patterns, one from each.
   * Their lengths lie in {@code [from, to)}.
   */
  double share(int gram, double patterns, int from, int to) {
    if (gram < LENGTHS[0]) {
      return 0;
    }
    int above = 1;
    while (LENGTHS[above] < gram) {
      above++;
    }
    double weight = (gram - LENGTHS[above - 1]) / (double) (LENGTHS[above] - LENGTHS[above - 1]);
    return Math.pow(countedShare(above - 1, patterns, from, to), 1 - weight)
        * Math.pow(countedShare(above, patterns, from, to), weight);
  }

  private double countedShare(int index, double patterns, int from, int to) {
    Counts counted = counts[index];
    return counted == null ? 0 : counted.share(patterns * counted.likeness(from, to));
  }

  /** The counts for one length of gram. */
  private static final class Counts {
    /** A gram's hash is a polynomial in this, so that it rolls from one gram to the next. */
    private static final long BASE = 0xd6e8feb86659fd93L;

    private final int gram;

    /** The bits of each byte that the filter's hash of such a gram depends on. */
    private final int keptBits;

    /** The factor of a gram's first byte in its hash. */
    private final long firstWeight;

    private final long[] hashes = new long[1 << SLOT_BITS];
    private final int[] occurrences = new int[1 << SLOT_BITS];

    /** At {@code i}, the probes whose gram the examples hold from 2^i to 2^(i+1) - 1 times. */
    private final int[] probes = new int[12];

    private int exampleGrams;

    // For each length of pattern, the examples' grams, and those of them that some probe has.
    private final int[] gramsByLength = new int[LengthHistogram.LONG + 1];
    private final int[] sharedByLength = new int[LengthHistogram.LONG + 1];
    private int sharedGrams;

    Counts(int gram, byte[] sample, byte[][] examples) {
      this.gram = gram;
      keptBits = gram > LONGEST_WHOLE ? 0x06 : 0xff;
      long weight = 1;
      for (int i = 0; i < gram; i++) {
        weight *= BASE;
      }
      firstWeight = weight;
      int[] slots = new int[PROBES];
      // Uneven steps, so that the probes fall on every byte of a character or a record.
      int room = sample.length - LONGEST_PACKED;
      for (int i = 0; i < PROBES; i++) {
        long hash = hash(sample, (int) ((Hashes.mix(i * 0x9e3779b97f4a7c15L) >>> 33) % room));
        slots[i] = slotOf(hash);
        hashes[slots[i]] = hash;
      }
      for (byte[] example : examples) {
        count(example);
      }
      for (int slot : slots) {
        if (occurrences[slot] > 0) {
          probes[
              Math.min(31 - Integer.numberOfLeadingZeros(occurrences[slot]), probes.length - 1)]++;
        }
      }
    }

    double share(double patterns) {
      double scale = patterns / Math.max(1, exampleGrams);
      double found = 0;
      for (int i = 0; i < probes.length; i++) {
        found += probes[i] * Math.min(1, scale * (1 << i));
      }
      if (scale > 1 && found > 0) {
        // As in Good-Turing estimation, the share of grams seen once gives the rate of growth.
        found *= Math.pow(Math.min(scale, FURTHEST_FORECAST), probes[0] / found);
      }
      return Math.min(1, found / PROBES);
    }

    /**
     * How much more often than all examples those of some lengths share a gram with the text. In a
     * list of names and digests, only the names do. With few shared grams it stays near 1.
     */
    double likeness(int from, int to) {
      double shared = 0;
      double expected = 0;
      for (int length = from; length < Math.min(to, gramsByLength.length); length++) {
        shared += sharedByLength[length];
        expected += gramsByLength[length] * (double) sharedGrams / Math.max(1, exampleGrams);
      }
      return (shared + 1) / (expected + 1);
    }

    private void count(byte[] example) {
      int length = example.length;
      int shared = 0;
      long hash = 0;
      for (int at = 0; at < length; at++) {
        hash = (hash + (example[at] & keptBits)) * BASE;
        if (at >= gram - 1) {
          int slot = slotOf(hash | 1);
          occurrences[slot]++;
          shared += hashes[slot] == 0 ? 0 : 1;
          hash -= (example[at - gram + 1] & keptBits) * firstWeight;
        }
      }
      int grams = Math.max(0, length - gram + 1);
      exampleGrams += grams;
      sharedGrams += shared;
      gramsByLength[Math.min(length, LengthHistogram.LONG)] += grams;
      sharedByLength[Math.min(length, LengthHistogram.LONG)] += shared;
    }

    /** Never 0, which marks a free slot. */
    private long hash(byte[] bytes, int at) {
      long hash = 0;
      for (int i = at; i < at + gram; i++) {
        hash = (hash + (bytes[i] & keptBits)) * BASE;
      }
      return hash | 1;
    }

    /** The slot that holds the hash, or else a free one. */
    private int slotOf(long hash) {
      int slot = (int) (hash >>> (Long.SIZE - SLOT_BITS));
      while (hashes[slot] != 0 && hashes[slot] != hash) {
        slot = (slot + 1) % hashes.length;
      }
      return slot;
    }
  }
}
