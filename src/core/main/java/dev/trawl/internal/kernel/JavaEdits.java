package dev.trawl.internal.kernel;

import static dev.trawl.internal.kernel.JavaMismatches.basesAt;
import static dev.trawl.spi.MismatchTables.CHECK_LENGTH;
import static dev.trawl.spi.MismatchTables.CHECK_START;
import static dev.trawl.spi.MismatchTables.KEY_START;
import static dev.trawl.spi.MismatchTables.MASKS;
import static dev.trawl.spi.MismatchTables.MOST_CHECKED_EDITS;
import static dev.trawl.spi.MismatchTables.SPARE_SHIFT;

import dev.trawl.spi.MismatchTables;

/** The Java form of {@code kernels/cpu/edits.h}, which explains its two algorithms. */
final class JavaEdits {
  private static final int LOW_BITS = 0x55555555;

  private JavaEdits() {}

  /** Whether an entry's window may match, if its key lies at {@code at}. */
  static boolean matches(MismatchTables tables, long[] bases, int at, int piece, int entry) {
    int[] pieces = tables.pieces();
    boolean leftward = pieces[piece + CHECK_START] < pieces[piece + KEY_START];
    int beside =
        leftward
            ? reverse((int) basesAt(bases, at - 16))
            : (int) basesAt(bases, at + tables.keyLength());
    int check = tables.checks()[entry];
    int levels = Math.min(tables.mismatches(), MOST_CHECKED_EDITS);
    int spare = check >>> SPARE_SHIFT;
    return (spare > levels || begins(beside, check, pieces[piece + CHECK_LENGTH], spare))
        && aligns(tables, bases, at - pieces[piece + KEY_START], tables.owners()[entry]);
  }

  /** Whether a text begins with a pattern's first {@code length} bases, but for these edits. */
  private static boolean begins(int text, int pattern, int length, int edits) {
    // For each diagonal from -edits on, a byte holds twice the number of bases that it has passed.
    // The last diagonal has none, as only the last level reaches it.
    long passed = 0;
    for (int level = 0; level <= edits; level++) {
      long next = 0;
      for (int diagonal = -level; diagonal <= level; diagonal++) {
        int slot = 8 * (edits + diagonal);
        int from = Math.max(byteAt(passed, slot), byteAt(passed, slot + 8));
        from = Math.max(from, byteAt(passed, slot - 8) - 2);
        int difference =
            pattern ^ (diagonal < 0 ? text << (-2 * diagonal) : text >>> (2 * diagonal));
        int stop =
            Integer.numberOfTrailingZeros((difference | difference >>> 1) & LOW_BITS << from);
        if (stop >= 2 * length) {
          return true;
        }
        next |= (long) (stop + 2) << slot;
      }
      passed = next;
    }
    return false;
  }

  private static int byteAt(long bytes, int shift) {
    return shift < 0 || shift >= Long.SIZE ? 0 : (int) (bytes >>> shift) & 0xff;
  }

  /**
   * Whether a window matches with a start and an end near those that it would have without gaps.
   */
  private static boolean aligns(MismatchTables tables, long[] bases, int start, int owner) {
    int edits = tables.mismatches();
    int last = tables.windowLength() - 1;
    long rising = -1;
    long falling = 0;
    long distance = tables.windowLength();
    for (int at = start - edits; at <= start + last + edits && distance > edits; at++) {
      long equal = tables.windows()[MASKS * owner + ((int) (bases[at >>> 5] >>> (2 * at)) & 3)];
      long same = (((equal & rising) + rising) ^ rising) | equal | falling;
      long grown = falling | ~(same | rising);
      long shrunk = rising & same;
      distance += (grown >>> last & 1) - (shrunk >>> last & 1);
      falling = grown << 1 & same;
      rising = shrunk << 1 | ~(grown << 1 | same);
    }
    return distance <= edits;
  }

  /** Sixteen bases in the opposite order. */
  private static int reverse(int bases) {
    int bits = Integer.reverse(bases);
    return (bits >>> 1 & LOW_BITS) | (bits & LOW_BITS) << 1;
  }
}
