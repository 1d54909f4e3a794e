package dev.trawl.spi;

import java.nio.ByteBuffer;

/**
 * Sequences at two bits a base, as a {@link DeviceText} holds them for a {@link BaseTable}.
 *
 * <p>The letters come first, a multiple of 64. A 64-bit word holds 32, the first in its low bits,
 * with 0 to 3 for A, C, T and G. Any other letter is <em>ambiguous</em>, and is packed as A.
 *
 * <p>The <em>breaks</em> follow, by rising start. Each is a run of ambiguous letters within one
 * word, in 32 bits: its start above five bits of its length less one. An ambiguous letter follows
 * every sequence, so the breaks also bound the sequences.
 *
 * <p>The first {@link #MARGIN} letters are two breaks. In their place stand the number of letters
 * and that of breaks, in 32 bits each.
 *
 * @param bytes little-endian
 */
public record PackedBases(ByteBuffer bytes) {
  /** Where the first sequence starts. */
  public static final int MARGIN = 64;

  /** The most letters that a text can have. */
  public static final int MOST_LETTERS = 1 << 26;

  /** The break of {@code length} letters from {@code start} on. */
  public static int breakOf(int start, int length) {
    return start << 5 | (length - 1);
  }

  /** Where a break starts. */
  public static int startOf(int aBreak) {
    return aBreak >>> 5;
  }

  public int letters() {
    return bytes.getInt(0);
  }

  public int breaks() {
    return bytes.getInt(Integer.BYTES);
  }

  /** A copy of the breaks. */
  public int[] breakArray() {
    int[] breaks = new int[breaks()];
    bytes.asIntBuffer().get(letters() / 4 / Integer.BYTES, breaks);
    return breaks;
  }
}
