package dev.trawl.spi;

/**
 * An index that finds the places where a text differs from a pattern in few bases. It holds a
 * <em>window</em> of each pattern, packed as {@link PackedBases} describes, and cut into
 * <em>pieces</em>. Each piece has a <em>key</em> of {@code keyLength} bases and a <em>radius</em>.
 * There is an entry for every string within the radius of a key, and the radii are such that every
 * match has one.
 *
 * <p>With {@code indels}, the differences are edits. The checked bases then run away from the key:
 * backwards if they lie before it, and otherwise from where the entry's key leaves the window.
 *
 * @param windowLength the bases in a window, at most 32, or with indels {@link #longestWindow}
 * @param mismatches how many bases of a window may differ
 * @param pieces {@link #PIECE_FIELDS} numbers for each piece
 * @param present for each 32 keys, a bit for each that has entries, below the number of earlier
 *     keys that have any
 * @param firstEntries where the entries of each such key start, and then their count
 * @param checks for each entry: some bases of the window beside its key (24 bits), its piece (4
 *     bits), and how many of those bases may differ (4 bits)
 * @param owners for each entry, the index of its window
 * @param windows their packed bases. With indels each has {@link #MASKS} words instead: for each
 *     base, a bit for each place that allows it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record MismatchTables(
    int keyLength,
    int windowLength,
    int mismatches,
    boolean indels,
    int[] pieces,
    long[] present,
    int[] firstEntries,
    int[] checks,
    int[] owners,
    long[] windows) {
  public static final int LONGEST_KEY = 13;
  public static final int LONGEST_CHECK = 12;
  public static final int MOST_MISMATCHES = 15;

  /** An entry with more edits to spare passes its check. */
  public static final int MOST_CHECKED_EDITS = 4;

  public static final int MASKS = 4;

  /** Where the key starts in the window. */
  public static final int KEY_START = 0;

  public static final int RADIUS = 1;

  /** Where the checked bases start in the window. */
  public static final int CHECK_START = 2;

  public static final int CHECK_LENGTH = 3;
  public static final int PIECE_FIELDS = 4;

  public static final int PIECE_SHIFT = 24;
  public static final int SPARE_SHIFT = 28;

  /** A window and the edits that may lengthen it fit the margin of a packed text. */
  public static int longestWindow(int edits) {
    return Long.SIZE - edits;
  }

  /** The low {@code length} bases of a word. */
  public static long first(long bases, int length) {
    return length == 32 ? bases : bases & ((1L << (2 * length)) - 1);
  }
}
