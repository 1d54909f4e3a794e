package dev.trawl.seq;

import static java.nio.charset.StandardCharsets.US_ASCII;

/**
 * The bases that must lie directly before and after a hit, on its strand, such as a vector's end or
 * a PAM. They are IUPAC codes, and allow no mismatch.
 */
public final class Flanks {
  public static final Flanks NONE = new Flanks("", "");

  /** What lies left and right of a hit in the text, for the forward strand and then the reverse. */
  private final byte[][] left;

  private final byte[][] right;

  /** Both must be {@linkplain #isValid valid}. */
  public Flanks(String before, String after) {
    left = new byte[][] {folded(before), reverseComplement(folded(after))};
    right = new byte[][] {folded(after), reverseComplement(folded(before))};
  }

  public static boolean isValid(String codes) {
    return codes.chars().allMatch(code -> code < 128 && Bases.set(Bases.fold((byte) code)) != 0);
  }

  /** How many letters on either side of a hit can matter. */
  int reach() {
    return Math.max(left[0].length, right[0].length);
  }

  /** Whether they surround {@code text[start, end)}, inside {@code [floor, ceiling)}. */
  boolean surround(byte[] text, int floor, int start, int end, int ceiling, boolean reversed) {
    byte[] before = left[reversed ? 1 : 0];
    byte[] after = right[reversed ? 1 : 0];
    return before.length <= start - floor
        && after.length <= ceiling - end
        && allow(before, text, start - before.length)
        && allow(after, text, end);
  }

  private static boolean allow(byte[] codes, byte[] text, int at) {
    for (int i = 0; i < codes.length; i++) {
      if (!Bases.allows(codes[i], text[at + i])) {
        return false;
      }
    }
    return true;
  }

  private static byte[] folded(String codes) {
    byte[] letters = codes.getBytes(US_ASCII);
    for (int i = 0; i < letters.length; i++) {
      letters[i] = Bases.fold(letters[i]);
    }
    return letters;
  }

  private static byte[] reverseComplement(byte[] codes) {
    byte[] other = new byte[codes.length];
    for (int i = 0; i < codes.length; i++) {
      other[codes.length - 1 - i] = Bases.complement(codes[i]);
    }
    return other;
  }
}
