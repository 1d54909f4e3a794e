package dev.trawl.seq.mismatch;

import dev.trawl.spi.MismatchTables;
import org.jspecify.annotations.Nullable;

/**
 * How a pattern with edits is cut into windows. If 100 bases have at most 15 edits, one of their
 * quarters has at most 3. Each quarter is then a window of its own.
 *
 * @param stride how far apart the windows start
 * @param edits how many a window may have
 */
public record Segments(int count, int stride, int windowLength, int edits) {
  /** The cheapest way for this many patterns and bases of text, or null if none fits. */
  public static @Nullable Segments cheapest(
      int shortest, int edits, int patterns, long textBases, long mostBytes) {
    Segments best = null;
    double least = Double.MAX_VALUE;
    for (int each = 1; each <= Math.min(edits, MismatchTables.MOST_MISMATCHES); each++) {
      int count = edits / (each + 1) + 1;
      int stride = shortest / count;
      int length = Math.min(stride, MismatchTables.longestWindow(each));
      Segments segments = new Segments(count, stride, length, each);
      double windows = (double) count * patterns;
      for (Pieces pieces : Pieces.choices(length, each, true)) {
        double cost =
            pieces.cost(windows, textBases) + textBases * windows * segments.chanceCost(edits);
        if (cost < least && length > each && pieces.fits(windows, mostBytes)) {
          best = segments;
          least = cost;
        }
      }
    }
    return best;
  }

  /** Rough nanoseconds in which a whole pattern with this many edits is found not to match. */
  public static double rejectionCost(int edits) {
    return 300 + 40.0 * edits * edits;
  }

  /** Of rejecting the places where one window matches by chance, for each base of text. */
  public double chanceCost(int patternEdits) {
    return Pieces.chance(windowLength, edits, true) * rejectionCost(patternEdits);
  }
}
