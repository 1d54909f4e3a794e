package dev.trawl.seq.mismatch;

import static dev.trawl.spi.MismatchTables.MASKS;

import dev.trawl.spi.MismatchTables;
import org.jspecify.annotations.Nullable;

/** The windows of a search with insertions and deletions, in which a place may allow any bases. */
public final class EditWindows {
  private final int length;
  private final int edits;
  private final long[] masks;
  private boolean degenerate;

  /** Room for {@code count} windows, no longer than {@link MismatchTables#longestWindow}. */
  public EditWindows(int count, int length, int edits) {
    this.length = length;
    this.edits = edits;
    this.masks = new long[Math.multiplyExact(MASKS, count)];
  }

  /**
   * Takes a window's letters.
   *
   * @param sets for each letter, a bit for each packed base that it allows, and at least one
   */
  public void set(int window, byte[] letters, int from, byte[] sets) {
    for (int first = 0; first < length; first += 16) {
      // The product moves a set's four bits 16 places apart.
      long quarters = 0;
      for (int place = first; place < Math.min(length, first + 16); place++) {
        long spread = (sets[letters[from + place] & 0xff] * 0x200040008001L) & 0x1000100010001L;
        quarters |= spread << (place - first);
      }
      for (int base = 0; base < MASKS; base++) {
        masks[MASKS * window + base] |= (quarters >>> (16 * base) & 0xffff) << first;
      }
    }
    degenerate |= allowing(2, masks, window) != 0;
  }

  /** The cheapest way to cut them for this many bases of text, or null if none fits. */
  public @Nullable Pieces cheapest(long textBases, long mostBytes) {
    Pieces best = null;
    double least = Double.MAX_VALUE;
    for (Pieces pieces : Pieces.choices(length, edits, true)) {
      double spellings = spellings(pieces);
      double cost = pieces.cost(spellings, textBases);
      if (cost < least && pieces.fits(spellings, mostBytes)) {
        best = pieces;
        least = cost;
      }
    }
    return best;
  }

  /** How many windows of definite bases would have as many keys as these. */
  public double spellings(Pieces pieces) {
    int count = masks.length / MASKS;
    if (!degenerate) {
      return count;
    }
    double total = 0;
    for (int window = 0; window < count; window++) {
      long twice = allowing(2, masks, window);
      long thrice = allowing(3, masks, window);
      for (int piece = 0; piece < pieces.count(); piece++) {
        long key = ((1L << pieces.keyLength()) - 1) << pieces.keyStart(piece);
        total += 1 << (Long.bitCount(twice & key) + Long.bitCount(thrice & key));
      }
    }
    return total / pieces.count();
  }

  public MismatchTables build(Pieces pieces, int threads) {
    double entries = pieces.entries(spellings(pieces));
    return new EntrySorter(pieces, masks.length / MASKS, entries)
        .build(() -> new EditNeighbours(pieces, masks), masks, threads);
  }

  /** The places of a window that allow at least two bases, or at least three. */
  static long allowing(int bases, long[] masks, int window) {
    long a = masks[MASKS * window];
    long c = masks[MASKS * window + 1];
    long t = masks[MASKS * window + 2];
    long g = masks[MASKS * window + 3];
    return bases == 2
        ? (a & c) | (t & g) | ((a | c) & (t | g))
        : (a & c & (t | g)) | (t & g & (a | c));
  }
}
