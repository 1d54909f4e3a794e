package dev.trawl.seq.mismatch;

import static dev.trawl.spi.MismatchTables.MASKS;
import static dev.trawl.spi.MismatchTables.first;

import dev.trawl.internal.base.LongList;
import dev.trawl.spi.MismatchTables;

/**
 * Lists what a text can read where a piece's key begins, if that key has no more edits than its
 * radius. With one edit, ACGTA gives ATGTA, AGCGT (an insertion), and AGTA followed by any base (a
 * deletion). That makes about 100 keys for 12 bases.
 *
 * <p>Two facts of edit distance keep the list short. If the next letters of two strings are equal,
 * some best alignment pairs them, so an edit is tried only at a base that differs. And the distance
 * never rises when both lose their first letter. So bases that may be anything are paired with the
 * window's next ones at no cost, and the check that follows them still passes every match.
 */
final class EditNeighbours implements EntrySorter.Entries {
  private final Pieces pieces;
  private final long[] masks;
  private final int keyLength;

  // Of the current window: the bases that each place allows, and the places that allow several.
  private final int[] sets;
  private long codes;

  // Of the current piece.
  private int keyStart;
  private int radius;

  /** One spelling of its key, packed. */
  private long spelling;

  private boolean keyHasCodes;

  /** The check of a key without edits, for each diagonal from -radius on that it may end on. */
  private final int[] checks = new int[2 * Pieces.WIDEST_EDIT_RADIUS + 1];

  private final LongList entries = new LongList();

  EditNeighbours(Pieces pieces, long[] masks) {
    this.pieces = pieces;
    this.masks = masks;
    this.keyLength = pieces.keyLength();
    this.sets = new int[pieces.windowLength()];
  }

  @Override
  public LongList of(int window) {
    entries.clear();
    for (int place = 0; place < sets.length; place++) {
      int set = 0;
      for (int base = 0; base < MASKS; base++) {
        set |= (int) (masks[MASKS * window + base] >>> place & 1) << base;
      }
      sets[place] = set;
    }
    codes = EditWindows.allowing(2, masks, window);
    for (int piece = 0; piece < pieces.count(); piece++) {
      keyStart = pieces.keyStart(piece);
      radius = pieces.radius(piece);
      spelling = spell(keyStart, keyLength, 1);
      keyHasCodes = codesIn(keyStart, keyLength) > 0;
      for (int shift = -radius; shift <= radius; shift++) {
        checks[radius + shift] = check(piece, shift);
      }
      extend(0, 0, 0, radius);
    }
    return entries;
  }

  /**
   * Adds the keys that begin with {@code key}, whose {@code length} bases are aligned with {@code
   * done} of the piece's.
   */
  private void extend(int key, int length, int done, int editsLeft) {
    int left = keyLength - Math.max(length, done);
    if (editsLeft >= left) {
      addWithAnyEnd(key, length, done - length, editsLeft);
    } else if (editsLeft == 0 && !keyHasCodes) {
      int rest = (int) first(spelling >>> (2 * done), left);
      addWithAnyEnd(key | rest << (2 * length), length + left, done - length, 0);
    } else {
      branch(key, length, done, editsLeft);
    }
  }

  private void branch(int key, int length, int done, int editsLeft) {
    int allowed = sets[keyStart + done];
    extendBy(allowed, key, length, done + 1, editsLeft);
    if (editsLeft == 0) {
      return;
    }
    int others = allowed ^ 15;
    extendBy(others, key, length, done + 1, editsLeft - 1);
    // An insertion before the first base lies outside the piece.
    extendBy(length == 0 ? 0 : others, key, length, done, editsLeft - 1);
    for (int deleted = 1; deleted <= editsLeft; deleted++) {
      int next = sets[keyStart + done + deleted];
      extendBy(others & next, key, length, done + deleted + 1, editsLeft - deleted);
      others &= ~next;
    }
  }

  private void extendBy(int bases, int key, int length, int done, int editsLeft) {
    for (int set = bases; set != 0; set &= set - 1) {
      extend(key | Integer.numberOfTrailingZeros(set) << (2 * length), length + 1, done, editsLeft);
    }
  }

  private void addWithAnyEnd(int key, int length, int shift, int editsLeft) {
    int check = checks[radius + shift] - ((radius - editsLeft) << MismatchTables.SPARE_SHIFT);
    for (int end = 0; end < 1 << (2 * (keyLength - length)); end++) {
      entries.add(EntrySorter.entry(key | end << (2 * length), check));
    }
  }

  /** An IUPAC code is checked as one of its bases, so it gets an edit to spare. */
  private int check(int piece, int shift) {
    int length = pieces.checkLength(piece);
    boolean leftward = pieces.checkStart(piece) < keyStart;
    int start = pieces.checkStart(piece) + (leftward ? 0 : shift);
    long bases = leftward ? spell(start + length - 1, length, -1) : spell(start, length, 1);
    int spare =
        Math.min(MismatchTables.MOST_MISMATCHES, pieces.mismatches() + codesIn(start, length));
    return spare << MismatchTables.SPARE_SHIFT | piece << MismatchTables.PIECE_SHIFT | (int) bases;
  }

  private long spell(int from, int length, int step) {
    long bases = 0;
    for (int i = 0; i < length; i++) {
      bases |= (long) Integer.numberOfTrailingZeros(sets[from + step * i]) << (2 * i);
    }
    return bases;
  }

  private int codesIn(int from, int length) {
    return Long.bitCount(codes >>> from & ((1L << length) - 1));
  }
}
