package dev.trawl.seq.mismatch;

import dev.trawl.internal.base.Sizes;
import dev.trawl.spi.MismatchTables;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a window is cut. The pieces' radii, each plus one, add up to more than the mismatches, so
 * some piece of every match lies within its radius.
 */
public record Pieces(int windowLength, int mismatches, int count, int keyLength, boolean indels) {
  static final int WIDEST_EDIT_RADIUS = 3;

  // Rough nanoseconds of one core's time.
  private static final double POSITION = 0.8;
  private static final double PRESENT_KEY = 2.5;
  private static final double CHECK = 2.5;
  private static final double COMPARISON = 8;
  private static final double BUILD_ENTRY = 30;

  /** Of a base of an alignment. A check of edits has about as many steps as it has diagonals. */
  private static final double ALIGNED_BASE = 0.7;

  private static final double DIAGONAL = 0.1;

  public Pieces(int windowLength, int mismatches, int count, int keyLength) {
    this(windowLength, mismatches, count, keyLength, false);
  }

  /** The cheapest way for this many patterns and bases of text, or null if none fits. */
  public static @Nullable Pieces cheapest(
      int shortest, int mismatches, int patterns, long textBases, long mostBytes) {
    Pieces best = null;
    for (Pieces pieces : choices(Math.min(shortest, 32), mismatches, false)) {
      if (pieces.fits(patterns, mostBytes)
          && (best == null || pieces.cost(patterns, textBases) < best.cost(patterns, textBases))) {
        best = pieces;
      }
    }
    return best;
  }

  /** Every way to cut a window that the tables can hold. */
  static List<Pieces> choices(int window, int mismatches, boolean indels) {
    List<Pieces> all = new ArrayList<>();
    int mostPieces = mismatches > MismatchTables.MOST_MISMATCHES ? 0 : mismatches + 1;
    for (int count = 1; count <= mostPieces; count++) {
      for (int key = Math.min(window / count, MismatchTables.LONGEST_KEY); key > 0; key--) {
        Pieces pieces = new Pieces(window, mismatches, count, key, indels);
        if (!indels || pieces.radius(0) <= Math.min(key - 1, WIDEST_EDIT_RADIUS)) {
          all.add(pieces);
        }
      }
    }
    return all;
  }

  /** Of building the index and searching a random text with it. */
  public double cost(double patterns, long textBases) {
    double entries = entries(patterns);
    double perKey = entries / keys();
    double passing = 0;
    for (int piece = 0; piece < count; piece++) {
      passing += passingShare(piece) * patterns * keysOf(piece) / keys();
    }
    // Each doubling beyond the second-level cache makes a lookup slower.
    double beyondCache = Math.log(Math.max(1, keys() / 4.0 / Sizes.MIB * 4)) / Math.log(2);
    int levels = Math.min(mismatches, MismatchTables.MOST_CHECKED_EDITS) + 1;
    double check = CHECK + (indels ? DIAGONAL * levels * levels : 0);
    double comparison = COMPARISON + (indels ? ALIGNED_BASE * (windowLength + 2 * mismatches) : 0);
    double position =
        POSITION
            + 0.2 * beyondCache
            + PRESENT_KEY * (1 - Math.exp(-perKey))
            + check * perKey
            + comparison * passing;
    return textBases * position + BUILD_ENTRY * entries + keys() / 4.0;
  }

  public double entries(double patterns) {
    double each = 0;
    for (int piece = 0; piece < count; piece++) {
      each += keysOf(piece);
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

  /** A key with deletions takes that many of them. */
  private int basesAfter(int piece) {
    return Math.max(0, windowLength - keyStart(piece) - keyLength - (indels ? radius(piece) : 0));
  }

  public double footprint(double patterns) {
    double entries = entries(patterns);
    return 8 * entries
        + 4 * Math.min(entries, keys())
        + keys() / 4.0
        + (indels ? 32 : 16) * patterns;
  }

  boolean fits(double patterns, long mostBytes) {
    return footprint(patterns) <= Math.min(mostBytes, 8L * Sizes.GIB);
  }

  MismatchTables tables(
      long[] present, int[] firstEntries, int[] checks, int[] owners, long[] windows) {
    int[] fields = new int[MismatchTables.PIECE_FIELDS * count];
    for (int piece = 0; piece < count; piece++) {
      int at = MismatchTables.PIECE_FIELDS * piece;
      fields[at + MismatchTables.KEY_START] = keyStart(piece);
      fields[at + MismatchTables.RADIUS] = radius(piece);
      fields[at + MismatchTables.CHECK_START] = checkStart(piece);
      fields[at + MismatchTables.CHECK_LENGTH] = checkLength(piece);
    }
    return new MismatchTables(
        keyLength,
        windowLength,
        mismatches,
        indels,
        fields,
        present,
        firstEntries,
        checks,
        owners,
        windows);
  }

  /** At each base, three substitutions, three insertions, and mostly a deletion with four ends. */
  private double keysOf(int piece) {
    return neighbours(keyLength, radius(piece), indels ? 8.5 : 3);
  }

  /** Of a piece's entries that meet random bases, the share that pass their check. */
  private double passingShare(int piece) {
    int spare = mismatches - radius(piece);
    return indels && spare > MismatchTables.MOST_CHECKED_EDITS
        ? 1
        : chance(checkLength(piece), spare, indels);
  }

  /** Roughly, that random bases begin with a given string but for so many differences. */
  static double chance(int length, int differences, boolean indels) {
    return Math.min(1, neighbours(length, differences, indels ? 6 : 3) / Math.pow(4, length));
  }

  /**
   * How many strings differ from one of this length at up to {@code radius} bases, in so many ways
   * at each.
   */
  private static double neighbours(int length, int radius, double ways) {
    double total = 0;
    double atDistance = 1;
    for (int distance = 0; distance <= Math.min(radius, length); distance++) {
      total += atDistance;
      atDistance *= ways * (length - distance) / (distance + 1);
    }
    return total;
  }
}
