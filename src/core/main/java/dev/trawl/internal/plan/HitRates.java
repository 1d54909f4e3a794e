package dev.trawl.internal.plan;

import dev.trawl.internal.filter.BytePairModel;
import dev.trawl.internal.pattern.LengthHistogram;

/** Estimates how often a substring of the text equals a substring of some pattern. */
final class HitRates {
  /** Real text repeats itself more than its pairs of bytes suggest. */
  private static final double DISCOUNT = 0.85;

  private final LengthHistogram histogram;
  private final double[] bitsPerByte = new double[LengthHistogram.LONG + 1];
  private final boolean nucleotides;

  HitRates(LengthHistogram histogram, BytePairModel pairModel) {
    this.histogram = histogram;
    double[] pairs = new double[LengthHistogram.LONG + 1];
    long bases = 0;
    long bytes = 0;

    for (byte[] example : histogram.examples()) {
      int bucket = Math.min(example.length, LengthHistogram.LONG);
      bitsPerByte[bucket] += pairModel.bits(example);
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
  }

  /** Whether the patterns are DNA, so that packing a byte to two bits loses nothing. */
  boolean nucleotides() {
    return nucleotides;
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
