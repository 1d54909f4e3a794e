package dev.trawl.seq;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Aligns a whole pattern with a text, from any of some starts, by dynamic programming. It computes
 * only the diagonals that are still within the limit on edits. For each end it finds the best
 * alignment: that with the fewest edits, then the fewest gaps, and then the earliest start.
 *
 * <p>A <em>cell</em> holds those three numbers in that order, so the best is the least. One thread
 * uses an aligner at a time.
 */
final class Aligner {
  private static final int GAPS_SHIFT = 24;
  private static final int EDITS_SHIFT = 43;
  private static final long MISMATCH = 1L << EDITS_SHIFT;
  private static final long GAP = MISMATCH + (1L << GAPS_SHIFT);
  private static final byte[] NO_TEXT = {};

  private final int mostEdits;
  private final boolean degenerate;

  /** The least cell that has too many edits. */
  private final long dead;

  /** The current row, by diagonal. Those outside {@code [low, high]} are dead. */
  private long[] cells = new long[64];

  private int low;
  private int high;

  /** Where in the text diagonal 0 starts. */
  private int origin;

  /** How many of the pattern's letters have been aligned. */
  private int row;

  private byte[] text = NO_TEXT;
  private int ceiling;

  Aligner(int mostEdits, boolean degenerate) {
    this.mostEdits = mostEdits;
    this.degenerate = degenerate;
    this.dead = (mostEdits + 1L) << EDITS_SHIFT;
  }

  /**
   * The CIGAR string of the best alignment of a whole pattern with a whole text, as in SAM with the
   * text as the reference. Of equal ones, it is that whose gaps come first.
   *
   * @param edits their distance
   */
  static String cigar(byte[] pattern, byte[] text, int edits, boolean degenerate) {
    Aligner aligner = new Aligner(edits, degenerate);
    aligner.begin(text, 0, 0, text.length);
    aligner.allowStart(0);
    aligner.firstRow();
    List<long[]> rows = new ArrayList<>();
    for (byte letter : pattern) {
      rows.add(aligner.copyRow());
      aligner.nextRow(letter);
    }
    rows.add(aligner.copyRow());

    StringBuilder backwards = new StringBuilder();
    for (int i = pattern.length, j = text.length; i > 0 || j > 0; ) {
      int diagonal = edits + j - i;
      long cell = rows.get(i)[diagonal];
      long change = i > 0 && j > 0 ? aligner.change(pattern[i - 1], text[j - 1]) : 0;
      if (i > 0 && j > 0 && rows.get(i - 1)[diagonal] + change == cell) {
        backwards.append(change == 0 ? '=' : 'X');
        i--;
        j--;
      } else if (i > 0 && rows.get(i - 1)[diagonal + 1] + GAP == cell) {
        backwards.append('I');
        i--;
      } else {
        backwards.append('D');
        j--;
      }
    }
    return runLengths(backwards.reverse());
  }

  /** Prepares for starts in {@code [first, last]}, of which none is allowed yet. */
  void begin(byte[] letters, int first, int last, int textEnd) {
    text = letters;
    ceiling = textEnd;
    origin = first - mostEdits;
    row = 0;
    low = 0;
    high = last + mostEdits - origin;
    if (cells.length < high + 2) {
      cells = new long[2 * high];
    }
    Arrays.fill(cells, 0, high + 2, dead);
  }

  void allowStart(int start) {
    int diagonal = start - origin;
    cells[diagonal] = diagonal;
  }

  /** Aligns {@code pattern[from, to)}. Afterwards the other methods describe its ends. */
  void align(byte[] pattern, int from, int to) {
    firstRow();
    for (int at = from; at < to && low <= high; at++) {
      nextRow(pattern[at]);
    }
    // An idle cursor must not keep a batch alive.
    text = NO_TEXT;
  }

  /** No alignment ends before here. */
  int firstEnd() {
    return origin + row + low;
  }

  /** None ends after here. It is less than {@link #firstEnd} if there is none at all. */
  int lastEnd() {
    return origin + row + high;
  }

  /** Whether an alignment ends at a position between those two. */
  boolean reaches(int end) {
    return cellAt(end) < dead;
  }

  /** Discards the alignment that ends here. */
  void forbidEnd(int end) {
    cells[end - origin - row] = dead;
  }

  int start(int end) {
    return origin + ((int) cellAt(end) & ((1 << GAPS_SHIFT) - 1));
  }

  int edits(int end) {
    return (int) (cellAt(end) >>> EDITS_SHIFT);
  }

  /** Whether one end has fewer edits than another, or else fewer gaps, or else lies later. */
  boolean isBetter(int one, int than) {
    long difference = (cellAt(one) >>> GAPS_SHIFT) - (cellAt(than) >>> GAPS_SHIFT);
    return difference < 0 || (difference == 0 && one > than);
  }

  private long cellAt(int end) {
    return cells[end - origin - row];
  }

  private void firstRow() {
    for (int diagonal = 1; diagonal <= high; diagonal++) {
      cells[diagonal] = least(cells[diagonal], cells[diagonal - 1] + GAP);
    }
    high = Math.min(high, ceiling - origin);
    trim();
  }

  /** The edits never fall along a diagonal, so only one that has just begun can come alive. */
  private void nextRow(byte letter) {
    long[] band = cells;
    int at = origin + row++;
    int last = Math.min(high, ceiling - at - 1);
    long left = band[low] + GAP;
    int first = low;
    if (left < dead) {
      band[--low] = left;
    }
    for (int diagonal = first; diagonal <= last; diagonal++) {
      long straight = band[diagonal] + change(letter, text[at + diagonal]);
      left = least(least(straight, band[diagonal + 1] + GAP), left + GAP);
      band[diagonal] = left;
    }
    high = last;
    trim();
  }

  private void trim() {
    while (low <= high && cells[low] >= dead) {
      low++;
    }
    while (low <= high && cells[high] >= dead) {
      high--;
    }
    cells[high + 1] = dead;
  }

  private long change(byte letter, byte inText) {
    int differs = degenerate ? (Bases.allows(letter, inText) ? 0 : 1) : letter ^ inText;
    return -(differs & 0xff) >> 31 & MISMATCH;
  }

  private long[] copyRow() {
    long[] copy = new long[2 * mostEdits + 2];
    Arrays.fill(copy, dead);
    System.arraycopy(cells, low, copy, low, high + 1 - low);
    return copy;
  }

  /** Math.min may compile to a branch, which the text makes unpredictable. */
  private static long least(long one, long other) {
    long difference = one - other;
    return other + (difference & difference >> 63);
  }

  private static String runLengths(CharSequence operations) {
    StringBuilder runs = new StringBuilder();
    for (int from = 0, to = 1; to <= operations.length(); to++) {
      if (to == operations.length() || operations.charAt(to) != operations.charAt(from)) {
        runs.append(to - from).append(operations.charAt(from));
        from = to;
      }
    }
    return runs.toString();
  }
}
