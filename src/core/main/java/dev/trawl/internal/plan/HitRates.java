package dev.trawl.internal.plan;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.filter.BytePairModel;
import dev.trawl.internal.pattern.LengthHistogram;
import org.jspecify.annotations.Nullable;

/** Estimates how often a substring of the text equals a substring of some pattern. */
final class HitRates {
  /** Real text repeats itself more than its pairs of bytes suggest. */
  private static final double DISCOUNT = 0.85;

  /** A smaller search would not repay the milliseconds that it takes to count shared grams. */
  private static final long LEAST_COUNTED_TEXT = 32 * Sizes.MIB;

  private static final int LEAST_COUNTED_PATTERNS = 5000;

  /** Patterns whose bytes are harder to predict than this are not made of words. */
  private static final double MOST_BITS_IN_WORDS = 6.25;

  /** Rare grams are chosen, so a list passes a gate as often as one of this relative size would. */
  private static final double GAIN_FROM_ANCHORS = 0.5;

  /** An automaton's states from this depth on are too many to stay in cache. */
  private static final int DEEP = 8;

  private final LengthHistogram histogram;
  private final double[] bitsPerByte = new double[LengthHistogram.LONG + 1];
  private final boolean nucleotides;
  private final @Nullable SharedGrams shared;

  HitRates(LengthHistogram histogram, BytePairModel pairModel, Workload workload, int threads) {
    this.histogram = histogram;
    double[] pairs = new double[LengthHistogram.LONG + 1];
    long bases = 0;
    long bytes = 0;
    double bits = 0;
    for (byte[] example : histogram.examples()) {
      int bucket = Math.min(example.length, LengthHistogram.LONG);
      double own = pairModel.bits(example);
      bits += own;
      bitsPerByte[bucket] += own;
      pairs[bucket] += Math.max(0, example.length - 1);
      for (byte value : example) {
        int letter = value | 0x20;
        bases += letter == 'a' || letter == 'c' || letter == 'g' || letter == 't' ? 1 : 0;
      }
      bytes += example.length;
    }
    for (int length = 0; length <= LengthHistogram.LONG; length++) {
      bitsPerByte[length] =
          DISCOUNT * (pairs[length] > 0 ? bitsPerByte[length] / pairs[length] : 5);
    }
    nucleotides = bases > 0.95 * bytes;
    boolean counted =
        !nucleotides
            && workload.textBytes() >= LEAST_COUNTED_TEXT
            && histogram.count() >= LEAST_COUNTED_PATTERNS
            && bits < MOST_BITS_IN_WORDS * (bytes - histogram.examples().size())
            && SharedGrams.suffices(workload.sample());
    shared = counted ? new SharedGrams(workload.sample(), histogram.examples(), threads) : null;
  }

  /** Whether the patterns are DNA, so that packing a byte to two bits loses nothing. */
  boolean nucleotides() {
    return nucleotides;
  }

  /** Whether {@link #openRotations} can tell how much a packed gram of this length loses. */
  boolean ratesPacked(int gram) {
    return shared != null && gram >= SharedGrams.SHORTEST_PACKED;
  }

  /**
   * How many length classes are expected to have, in one given rotation, the gram found at one
   * position of the text. Their windows are {@code bounds}, and the last bound ends them.
   */
  double openRotations(int[] bounds, int gram) {
    int classes = bounds.length - 1;
    double modelled = Math.min(classes, coincidences(bounds[0], bounds[classes], gram));
    if (shared == null) {
      return modelled;
    }
    double counted = 0;
    for (int i = 0; i < classes; i++) {
      long patterns = histogram.count(bounds[i], bounds[i + 1]);
      counted += shared.share(gram, GAIN_FROM_ANCHORS * patterns);
      // Packing keeps about one bit of each byte of a script with two-byte letters.
      counted += gram > SharedGrams.LONGEST_WHOLE ? Math.scalb((double) patterns, -gram) : 0;
    }
    return Math.max(modelled, Math.min(classes, counted));
  }

  /**
   * The share of positions at which an automaton of the patterns below this length is in a state of
   * depth {@link #DEEP} or more; 0 if unknown.
   */
  double deepShare(int below) {
    return shared == null ? 0 : shared.share(DEEP, (double) histogram.count(DEEP, below));
  }

  /** As {@link #coincidences}, for a gram so short that pairs of bytes describe it well. */
  double shortCoincidences(int from, int to, int gram) {
    return coincidences(from, to, gram / DISCOUNT);
  }

  /**
   * How many patterns with lengths in {@code [from, to)} are expected to have, at one given offset,
   * the {@code gram} bytes found at one position of the text.
   */
  double coincidences(int from, int to, double gram) {
    double expected = 0;
    for (int length = from; length < Math.min(to, LengthHistogram.LONG + 1); length++) {
      long count = histogram.count(length, length + 1);
      if (count > 0) {
        expected += count * Math.exp(-Math.log(2) * bitsPerByte[length] * gram);
      }
    }
    return expected;
  }
}
