package dev.trawl.spi;

/**
 * An index of windows with indels. A scan finds each entry of each key in the text that passes its
 * check, and whose window matches within {@code seeds.mismatches()} letters of where it would lie
 * without gaps. Ambiguous letters count as A, and so do all beyond the text.
 *
 * <p>The position is that of the key, which lies in the sequence even if that start does not. The
 * value is the window's index above {@link #PIECE_BITS} bits of the entry's piece.
 */
public record EditTables(MismatchTables seeds) implements BaseTable {
  public static final int PIECE_BITS = 4;
}
