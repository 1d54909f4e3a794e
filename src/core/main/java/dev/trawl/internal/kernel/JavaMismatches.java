package dev.trawl.internal.kernel;

import static dev.trawl.spi.MismatchTables.CHECK_LENGTH;
import static dev.trawl.spi.MismatchTables.CHECK_START;
import static dev.trawl.spi.MismatchTables.KEY_START;
import static dev.trawl.spi.MismatchTables.PIECE_FIELDS;
import static dev.trawl.spi.MismatchTables.PIECE_SHIFT;
import static dev.trawl.spi.MismatchTables.RADIUS;
import static dev.trawl.spi.MismatchTables.SPARE_SHIFT;
import static dev.trawl.spi.MismatchTables.first;

import dev.trawl.spi.MismatchTables;

/** The Java form of {@link SequenceKernels#findWindows}. */
final class JavaMismatches {
  private static final long LOW_BITS = 0x5555555555555555L;

  private JavaMismatches() {}

  static int find(MismatchTables tables, long[] bases, int from, int to, long[] found) {
    int[] pieces = tables.pieces();
    int count = 0;
    for (int at = from; at < to; at++) {
      int key = (int) first(basesAt(bases, at), tables.keyLength());
      long word = tables.present()[key >>> 5];
      if (((int) word >>> key & 1) == 0) {
        continue;
      }
      int rank = (int) (word >>> 32) + Integer.bitCount((int) word & ((1 << key) - 1));
      for (int i = tables.firstEntries()[rank]; i < tables.firstEntries()[rank + 1]; i++) {
        int piece = PIECE_FIELDS * (tables.checks()[i] >>> PIECE_SHIFT & 15);
        int start = at - pieces[piece + KEY_START];
        if (tables.indels()
            ? JavaEdits.matches(tables, bases, at, piece, i)
            : matches(tables, bases, start, piece, i)) {
          if (count == found.length) {
            return -1;
          }
          found[count++] = (long) start << 32 | tables.owners()[i];
        }
      }
    }
    return count;
  }

  private static boolean matches(
      MismatchTables tables, long[] bases, int start, int piece, int entry) {
    int[] pieces = tables.pieces();
    int check = tables.checks()[entry];
    long beside = basesAt(bases, start + pieces[piece + CHECK_START]) ^ check;
    return differing(beside, pieces[piece + CHECK_LENGTH]) <= check >>> SPARE_SHIFT
        && isFirstToFind(tables, piece, basesAt(bases, start), tables.owners()[entry]);
  }

  /** Whether a window matches, and none of the pieces before this one finds it too. */
  private static boolean isFirstToFind(MismatchTables tables, int piece, long text, int owner) {
    long difference = text ^ tables.windows()[owner];
    int[] pieces = tables.pieces();
    for (int earlier = 0; earlier < piece; earlier += PIECE_FIELDS) {
      long inKey = difference >>> (2 * pieces[earlier + KEY_START]);
      if (differing(inKey, tables.keyLength()) <= pieces[earlier + RADIUS]) {
        return false;
      }
    }
    return differing(difference, tables.windowLength()) <= tables.mismatches();
  }

  /** How many of the first {@code length} bases differ, given the XOR of two words. */
  private static int differing(long difference, int length) {
    return Long.bitCount(first((difference | difference >>> 1) & LOW_BITS, length));
  }

  static long basesAt(long[] bases, int position) {
    int shift = 2 * (position & 31);
    return bases[position >>> 5] >>> shift | bases[(position >>> 5) + 1] << 1 << (63 - shift);
  }
}
