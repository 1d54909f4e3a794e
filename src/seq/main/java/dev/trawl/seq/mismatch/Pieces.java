package dev.trawl.seq.mismatch;

import dev.trawl.internal.base.Sizes;
import dev.trawl.spi.MismatchTables;
import org.jspecify.annotations.Nullable;

/**
 * How a window is cut. The pieces' radii, each plus one, add up to more than the mismatches, so
 * some piece of every match lies within its radius.
 */
public record Pieces(int windowLength, int mismatches, int count, int keyLength) {
  // Rough nanoseconds of one core's time.
  private static final double POSITION = 0.8;
  private static final double PRESENT_KEY = 2.5;
  private static final double CHECK = 2.5;
  private static final double COMPARISON = 8;
  private static final double BUILD_ENTRY = 30;

  /** The cheapest way for this many patterns and bases of text, or null if none fits. */
  public static @Nullable Pieces cheapest(
      int shortest, int mismatches, int patterns, long textBases, long mostBytes) {
    if (mismatches > MismatchTables.MOST_MISMATCHES) {
      return null;
    }
    int window = Math.min(shortest, 32);
    Pieces best = null;
    for (int count = 1; count <= mismatches + 1; count++) {
      for (int key = Math.min(window / count, MismatchTables.LONGEST_KEY); key > 0; key--) {
        Pieces pieces = new Pieces(window, mismatches, count, key);
        if (pieces.footprint(patterns) <= Math.min(mostBytes, 8L * Sizes.GIB)
            && (best == null
                || pieces.cost(patterns, textBases) < best.cost(patterns, textBases))) {
          best = pieces;
        }
      }
    }
    return best;
  }

  /** Of building the index and searching a random text with it. */
  public double cost(int patterns, long textBases) {
    double entries = entries(patterns);
    double perKey = entries / keys();
    double passing = 0;
    for (int piece = 0; piece < count; piece++) {
      int checked = checkLength(piece);
      double share = neighbours(checked, mismatches - radius(piece)) / Math.pow(4, checked);
      passing += share * patterns * neighbours(keyLength, radius(piece)) / keys();
    }
    // Each doubling beyond the second-level cache makes a lookup slower.
    double beyondCache = Math.log(Math.max(1, keys() / 4.0 / Sizes.MIB * 4)) / Math.log(2);
    double position =
        POSITION
            + 0.2 * beyondCache
            + PRESENT_KEY * -Math.expm1(-perKey)
            + CHECK * perKey
            + COMPARISON * passing;
    return textBases * position + BUILD_ENTRY * entries + keys() / 4.0;
  }

  double entries(int patterns) {
    double each = 0;
    for (int piece = 0; piece < count; piece++) {
      each += neighbours(keyLength, radius(piece));
    }
    return each * patterns;
  }

  int keys() {
    return 1 << (2 * keyLength);
  }

  int keyStart(int piece) {
    return windowLength * piece / count;
  }

  int radius(int piece) {
    return (mismatches + 1) / count - (piece < (mismatches + 1) % count ? 0 : 1);
  }

  /** The checked bases lie next to the key, on the side where the window has more. */
  int checkStart(int piece) {
    return keyStart(piece) > basesAfter(piece)
        ? keyStart(piece) - checkLength(piece)
        : keyStart(piece) + keyLength;
  }

  int checkLength(int piece) {
    return Math.min(MismatchTables.LONGEST_CHECK, Math.max(keyStart(piece), basesAfter(piece)));
  }

  private int basesAfter(int piece) {
    return windowLength - keyStart(piece) - keyLength;
  }

  public double footprint(int patterns) {
    double entries = entries(patterns);
    return 8 * entries + 4 * Math.min(entries, keys()) + keys() / 4.0 + 16.0 * patterns;
  }

  /** How many strings differ from one of this length in at most {@code radius} bases. */
  private static double neighbours(int length, int radius) {
    double total = 0;
    double atDistance = 1;
    for (int distance = 0; distance <= Math.min(radius, length); distance++) {
      total += atDistance;
      atDistance *= 3.0 * (length - distance) / (distance + 1);
    }
    return total;
  }
}
