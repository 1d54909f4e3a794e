package dev.trawl.seq;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.List;

/**
 * The bases that must lie directly before and after a hit, on its strand, such as a vector's end or
 * a PAM. They are IUPAC codes, and allow no mismatch.
 */
public final class Flanks {
  public static final Flanks NONE = new Flanks(List.of(), List.of());

  /** What may lie left and right of a hit in the text, for the forward strand and the reverse. */
  private final byte[][][] left;

  private final byte[][][] right;
  private final int reach;

  /**
   * Any one of a side's choices will do, and a side may have none. All must be {@link #isValid}.
   */
  public Flanks(List<String> before, List<String> after) {
    left = new byte[][][] {onStrand(before, false), onStrand(after, true)};
    right = new byte[][][] {onStrand(after, false), onStrand(before, true)};
    reach = Math.max(longest(before), longest(after));
  }

  public static boolean isValid(String codes) {
    return codes.chars().allMatch(code -> code < 128 && Bases.set(Bases.fold((byte) code)) != 0);
  }

  /** How many letters on either side of a hit can matter. */
  int reach() {
    return reach;
  }

  /** Whether they surround {@code text[start, end)}, inside {@code [floor, ceiling)}. */
  boolean surround(byte[] text, int floor, int start, int end, int ceiling, boolean reversed) {
    return precede(text, floor, start, reversed) && follow(text, end, ceiling, reversed);
  }

  boolean precede(byte[] text, int floor, int start, boolean reversed) {
    return anyEndsAt(left[reversed ? 1 : 0], text, floor, start);
  }

  boolean follow(byte[] text, int end, int ceiling, boolean reversed) {
    return anyStartsAt(right[reversed ? 1 : 0], text, end, ceiling);
  }

  private static boolean anyEndsAt(byte[][] choices, byte[] text, int floor, int at) {
    for (byte[] codes : choices) {
      if (codes.length <= at - floor && allow(codes, text, at - codes.length)) {
        return true;
      }
    }
    return choices.length == 0;
  }

  private static boolean anyStartsAt(byte[][] choices, byte[] text, int at, int ceiling) {
    for (byte[] codes : choices) {
      if (codes.length <= ceiling - at && allow(codes, text, at)) {
        return true;
      }
    }
    return choices.length == 0;
  }

  private static byte[][] onStrand(List<String> choices, boolean reversed) {
    byte[][] letters = new byte[choices.size()][];
    for (int i = 0; i < letters.length; i++) {
      byte[] forward = folded(choices.get(i));
      letters[i] = reversed ? reverseComplement(forward) : forward;
    }
    return letters;
  }

  private static int longest(List<String> choices) {
    int longest = 0;
    for (String codes : choices) {
      longest = Math.max(longest, codes.length());
    }
    return longest;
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
