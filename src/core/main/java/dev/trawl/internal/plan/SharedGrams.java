package dev.trawl.internal.plan;

import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.filter.Hashes;
import java.util.Arrays;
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
    byte[][] padded = new byte[(examples.size() + step - 1) / step][];
    int longest = 0;
    for (int i = 0; i < padded.length; i++) {
      byte[] example = examples.get(i * step);
      longest = Math.max(longest, example.length);
      padded[i] = Arrays.copyOf(example, example.length + Long.BYTES);
    }
    int counted = 0;
    while (counted < LENGTHS.length && LENGTHS[counted] <= longest) {
      counted++;
    }
    Parallel.Worker counter = i -> counts[i] = new Counts(LENGTHS[i], sample, padded);
    Parallel.forEach(threads, counted, () -> counter);
  }

  static boolean suffices(byte[] sample) {
    return sample.length >= 4 * PROBES;
  }

  /** The share of the text's grams that are among this many of the patterns' grams. */
  double share(int gram, double patterns) {
    if (gram < LENGTHS[0]) {
      return 0;
    }
    int above = 1;
    while (LENGTHS[above] < gram) {
      above++;
    }
    double weight = (gram - LENGTHS[above - 1]) / (double) (LENGTHS[above] - LENGTHS[above - 1]);
    return Math.pow(countedShare(above - 1, patterns), 1 - weight)
        * Math.pow(countedShare(above, patterns), weight);
  }

  private double countedShare(int index, double patterns) {
    Counts counted = counts[index];
    return counted == null ? 0 : counted.share(patterns);
  }

  /** The counts for one length of gram. */
  private static final class Counts {
    private final int gram;
    private final long[] hashes = new long[1 << SLOT_BITS];
    private final int[] occurrences = new int[1 << SLOT_BITS];

    /** At {@code i}, the probes whose gram the examples hold from 2^i to 2^(i+1) - 1 times. */
    private final int[] probes = new int[12];

    private int exampleGrams;

    Counts(int gram, byte[] sample, byte[][] paddedExamples) {
      this.gram = gram;
      int[] slots = new int[PROBES];
      // Uneven steps, so that the probes fall on every byte of a character or a record.
      int room = sample.length - LONGEST_PACKED;
      for (int i = 0; i < PROBES; i++) {
        long hash = hash(sample, (int) ((Hashes.mix(i * 0x9e3779b97f4a7c15L) >>> 33) % room));
        slots[i] = slotOf(hash);
        hashes[slots[i]] = hash;
      }
      for (byte[] example : paddedExamples) {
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

    private void count(byte[] padded) {
      for (int at = padded.length - Long.BYTES - gram; at >= 0; at--) {
        occurrences[slotOf(hash(padded, at))]++;
        exampleGrams++;
      }
    }

    /** Never 0, which marks a free slot. */
    private long hash(byte[] bytes, int at) {
      return Hashes.mix(Hashes.gram(bytes, at, gram, gram > LONGEST_WHOLE)) | 1;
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
