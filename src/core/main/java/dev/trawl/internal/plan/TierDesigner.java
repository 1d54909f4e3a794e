package dev.trawl.internal.plan;

import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.filter.Bloom;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.filter.FilterShape;
import dev.trawl.internal.kernel.ContextFront;
import dev.trawl.internal.kernel.ShuffleTables;
import dev.trawl.internal.lookup.LookupBuilder;
import dev.trawl.internal.pattern.LengthHistogram;
import java.util.ArrayList;
import java.util.List;

/** Finds the cheapest gate for some neighbouring length classes. */
final class TierDesigner {
  private static final int[] STRIDES = {1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 32};
  private static final int[] BITS_PER_KEY = {8, 12, 16, 24, 40};
  private static final int FRONT_BYTES_PER_KEY = 64;
  private static final int SMALLEST_FRONT = 16 * Sizes.KIB;

  /** The vector kernels keep one bit for each byte of a front, so more of it stays in cache. */
  private static final int LARGEST_FRONT = CostModel.VECTOR ? Sizes.MIB : 512 * Sizes.KIB;

  private final LengthHistogram histogram;
  private final HitRates hitRates;
  private final int[] bounds;
  private final Workload workload;
  private final Settings settings;
  private final int classes;
  private final long patterns;
  private final long windows;
  private final double[] openRotations = new double[SharedGrams.LONGEST_PACKED + 1];

  record Design(FilterShape.Tier tier, double cost) {}

  /** Designs for the classes whose windows are {@code bounds}; the last bound ends them. */
  TierDesigner(
      LengthHistogram histogram,
      HitRates hitRates,
      int[] bounds,
      Workload workload,
      Settings settings) {
    this.histogram = histogram;
    this.hitRates = hitRates;
    this.bounds = bounds;
    this.workload = workload;
    this.settings = settings;
    this.classes = bounds.length - 1;
    this.patterns = histogram.count(bounds[0], bounds[classes]);
    long distinct = 0;
    for (int i = 0; i < classes; i++) {
      distinct += histogram.windows(bounds[i], bounds[i + 1]);
    }
    this.windows = distinct;
  }

  Design cheapest(long mostBytes, long windowFilterBytes) {
    int widestStride = settings.uses(Optimization.STRIDE) ? Math.min(bounds[0], 64 / classes) : 1;
    double windowProbe = CostModel.WINDOW_PROBE + CostModel.load(windowFilterBytes);
    Design best = cheapest(1, Math.min(bounds[0], 8), mostBytes, windowProbe);
    if (bounds[0] > ContextFront.LONGEST_GRAM) {
      best = cheaper(best, cheapest(1, ContextFront.LONGEST_GRAM, mostBytes, windowProbe));
    }
    for (int stride : STRIDES) {
      if (stride > widestStride) {
        break;
      }
      int longestGram = Math.min(bounds[0] - stride + 1, SharedGrams.LONGEST_PACKED);
      if (!hitRates.nucleotides()) {
        if (hitRates.ratesPacked(longestGram)) {
          best = cheaper(best, cheapest(stride, longestGram, mostBytes, windowProbe));
        }
        longestGram = Math.min(longestGram, SharedGrams.LONGEST_WHOLE);
      }
      best = cheaper(best, cheapest(stride, longestGram, mostBytes, windowProbe));
      if (longestGram > 8) {
        best = cheaper(best, cheapest(stride, 8, mostBytes, windowProbe));
      }
    }
    double probing = Math.min(best.cost(), shuffleCost(windowProbe));
    return new Design(best.tier(), probing + patterns * CostModel.PATTERN_PASSES + hitCost());
  }

  /** What these classes cost if the shuffle prefilter runs in place of their gate. */
  private double shuffleCost(double windowProbe) {
    if (!CostModel.VECTOR || !Filter.suitsShuffles(histogram.count(), settings)) {
      return Double.MAX_VALUE;
    }
    int gram = Math.min(bounds[0], ShuffleTables.LONGEST_GRAM);
    double candidates = hitRates.coincidences(bounds[0], bounds[classes], gram);
    return workload.textBytes() * (CostModel.SHUFFLE + candidates * windowProbe);
  }

  private Design cheapest(int stride, int gram, long mostBytes, double windowProbe) {
    if (openRotations[gram] == 0) {
      openRotations[gram] = hitRates.openRotations(bounds, gram);
    }
    // For each probe, the rotations that open because the text really holds a pattern's gram.
    double trueRotations = stride * openRotations[gram];
    List<FilterShape.LengthClass> lengthClasses = new ArrayList<>();
    for (int i = 0; i < classes; i++) {
      lengthClasses.add(new FilterShape.LengthClass(bounds[i], longest(i), stride));
    }
    int rotations = stride * classes;

    long keys = windows * stride;
    int front =
        gram <= 8 && settings.uses(Optimization.CACHED_FRONT) ? frontBytes(keys, mostBytes) : 0;
    double pastFront = front == 0 ? 1 : Math.min(1, trueRotations + keys / (double) front);
    double frontProbe =
        front == 0
            ? 0
            : CostModel.FRONT_PROBE + CostModel.load(CostModel.VECTOR ? front / 8 : front);
    int contextWords = Filter.contextFrontWords(gram, stride, patterns, settings);
    if (contextWords > 0) {
      pastFront = Math.min(1, trueRotations + falseContexts(gram, contextWords));
      frontProbe = CostModel.CONTEXT_PROBE / ContextFront.PHASES;
    }
    double probes = workload.textBytes() / (double) stride;
    boolean packed = gram > SharedGrams.LONGEST_WHOLE;
    int widenings = packed && !hitRates.nucleotides() ? 2 : gram > 8 ? 1 : 0;
    double bestCost = Double.MAX_VALUE;
    long bestWords = 0;
    for (int bitsPerKey : BITS_PER_KEY) {
      long words =
          Sizes.clamp(Math.min(keys * bitsPerKey / 64 + 512, (mostBytes - front) / 8), 16, 1 << 30);
      double load = CostModel.load(8 * words);
      double falseRotations =
          pastFront * rotations * Bloom.falsePositiveRate(keys / (double) words);
      double probe =
          frontProbe
              + pastFront * (CostModel.GATE_PROBE + load + widenings * CostModel.WIDE_GRAM)
              + (trueRotations + falseRotations) * windowProbe;
      double cost =
          probes * probe
              + keys * (CostModel.INSERT + load)
              + (8 * words + front) * CostModel.TABLE_BYTE;
      if (cost < bestCost) {
        bestCost = cost;
        bestWords = words;
      }
    }
    return new Design(
        new FilterShape.Tier(
            List.copyOf(lengthClasses), gram, packed, stride, front, (int) bestWords),
        bestCost);
  }

  /** The share of positions that pass a context front although their gram is no pattern's. */
  private double falseContexts(int gram, int words) {
    double sameCore = hitRates.shortCoincidences(bounds[0], bounds[classes], gram - 2);
    double grams = ContextFront.PHASES * Math.max(sameCore, patterns / (double) words);
    // Each gram sets two of a word's 32 bits, and their number follows a Poisson law.
    return (grams + grams * grams) / 256;
  }

  /** A front helps only while it stays both in cache and mostly empty. */
  private static int frontBytes(long keys, long mostBytes) {
    long wanted = Sizes.clamp(2 * keys * FRONT_BYTES_PER_KEY - 1, SMALLEST_FRONT, LARGEST_FRONT);
    int bytes = (int) Long.highestOneBit(Math.min(wanted, Math.max(2, mostBytes / 2)));
    return keys <= bytes / 4 ? bytes : 0;
  }

  private int longest(int index) {
    return Math.min(bounds[index + 1] - 1, histogram.longest());
  }

  private double hitCost() {
    double hits = 0;
    double surviving = 0;
    for (int i = 0; i < classes; i++) {
      double rate = Math.min(1, hitRates.coincidences(bounds[i], bounds[i + 1], bounds[i]));
      hits += rate;
      surviving += rate * longest(i);
    }
    double fedForward = hits * CostModel.HIT + Math.min(1, surviving) * CostModel.SURVIVING_BYTE;
    double lookedUp =
        workload.textBytes() * hits * CostModel.LOOKUP
            + CostModel.lookupBuild(patterns, histogram.bytes(bounds[0], bounds[classes]));
    boolean fits = LookupBuilder.fits(histogram, 1, settings.tableBytes() / 8 * 7);
    return Math.min(workload.textBytes() * fedForward, fits ? lookedUp : Double.MAX_VALUE);
  }

  private static Design cheaper(Design one, Design other) {
    return other.cost() < one.cost() ? other : one;
  }
}
