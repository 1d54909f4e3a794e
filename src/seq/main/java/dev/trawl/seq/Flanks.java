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
  private final int margin;

  /**
   * Any one of a side's choices will do, and a side may have none. All must be {@link #isValid}.
   */
  public Flanks(List<String> before, List<String> after) {
    this(before, after, false);
  }

  /**
   * With margins, each value has {@link #reach} letters at either end in which only flanks may lie.
   * So a flank may be outside a {@link Region}.
   */
  public Flanks(List<String> before, List<String> after, boolean withMargins) {
    left = new byte[][][] {onStrand(before, false), onStrand(after, true)};
    right = new byte[][][] {onStrand(after, false), onStrand(before, true)};
    reach = Math.max(longest(before), longest(after));
    margin = withMargins ? reach : 0;
  }

  public static boolean isValid(String codes) {
    return codes.chars().allMatch(code -> code < 128 && Bases.set(Bases.fold((byte) code)) != 0);
  }

  /** How many letters on either side of a hit can matter. */
  int reach() {
    return reach;
  }

  public int margin() {
    return margin;
  }

  /** Whether they surround {@code text[start, end)}, inside {@code [floor, ceiling)}. */
  boolean surround(byte[] text, int floor, int start, int end, int ceiling, boolean reversed) {
    return precede(text, floor, start, reversed) && follow(text, end, ceiling, reversed);
  }

  boolean precede(byte[] text, int floor, int start, boolean reversed) {
    return start - floor >= margin && anyEndsAt(left[reversed ? 1 : 0], text, floor, start);
  }

  boolean follow(byte[] text, int end, int ceiling, boolean reversed) {
    return ceiling - end >= margin && anyStartsAt(right[reversed ? 1 : 0], text, end, ceiling);
  }

  /** The length of the longest flank that ends at a hit's start in the text, or 0. */
  int lengthLeft(byte[] text, int floor, int start, boolean reversed) {
    int longest = 0;
    for (byte[] codes : left[reversed ? 1 : 0]) {
      boolean fits = codes.length <= start - floor && allow(codes, text, start - codes.length);
      longest = Math.max(longest, fits ? codes.length : 0);
    }
    return longest;
  }

  /** The same for those that start at its end. */
  int lengthRight(byte[] text, int end, int ceiling, boolean reversed) {
    int longest = 0;
    for (byte[] codes : right[reversed ? 1 : 0]) {
      boolean fits = codes.length <= ceiling - end && allow(codes, text, end);
      longest = Math.max(longest, fits ? codes.length : 0);
    }
    return longest;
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
