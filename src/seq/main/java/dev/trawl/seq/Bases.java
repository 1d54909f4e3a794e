package dev.trawl.seq;

import dev.trawl.internal.base.Bytes;

/** The IUPAC codes for nucleotides. */
final class Bases {
  /** In tenths of a bit. */
  static final int INFORMATION_OF_BASE = 20;

  /** That of a code, by how many bases it allows. A letter that is no code is a residue. */
  private static final int[] INFORMATION = {43, INFORMATION_OF_BASE, 10, 4, 0};

  /** Each code's index is its set of bases: A is bit 0, C bit 1, G bit 2 and T bit 3. */
  private static final String CODES = "-ACMGRSVTWYHKDBN";

  private static final byte[] FOLDED = new byte[256];
  private static final byte[] COMPLEMENTS = new byte[256];
  private static final byte[] SETS = new byte[256];
  private static final byte[] DEFINITE = new byte[256];

  static {
    for (int letter = 0; letter < 128; letter++) {
      int upper = letter >= 'a' && letter <= 'z' ? letter - 0x20 : letter;
      FOLDED[letter] = (byte) (upper == 'U' ? 'T' : upper);
      COMPLEMENTS[letter] = (byte) letter;
    }
    for (int set = 1; set < CODES.length(); set++) {
      char code = CODES.charAt(set);
      COMPLEMENTS[code] = code(Integer.reverse(set) >>> 28);
      SETS[code] = (byte) set;
      DEFINITE[code] = (byte) (Integer.bitCount(set) == 1 ? set : 0);
    }
    // Inosine is no IUPAC code, but primers use it because it pairs with any base.
    SETS['I'] = SETS['N'];
  }

  private Bases() {}

  /** In upper case, with U as T. The other methods take folded letters. */
  static byte fold(byte letter) {
    return FOLDED[letter & 0xff];
  }

  static byte complement(byte letter) {
    return COMPLEMENTS[letter & 0xff];
  }

  /** Whether eight letters are each A, C, G or T. */
  static boolean arePlain(long word) {
    long c =
        Bytes.zeroBytes((word & ~(4 * Bytes.ONES)) ^ ('C' * Bytes.ONES)); // Or G, one bit away.
    long a = Bytes.zeroBytes(word ^ ('A' * Bytes.ONES));
    long t = Bytes.zeroBytes(word ^ ('T' * Bytes.ONES));
    return (a | c | t) == Bytes.HIGH_BITS;
  }

  /** The same for any number. */
  static boolean arePlain(byte[] letters, int from, int to) {
    int at = from;
    while (at <= to - 8 && arePlain(Bytes.word(letters, at))) {
      at += 8;
    }
    while (at < to && DEFINITE[letters[at] & 0xff] != 0) {
      at++;
    }
    return at == to;
  }

  /** Complements eight plain letters. Bit 1 is set in C and G, and clear in A and T. */
  static long complementPlain(long word) {
    long strong = (word >>> 1) & Bytes.ONES;
    return word ^ (strong * ('C' ^ 'G')) ^ ((strong ^ Bytes.ONES) * ('A' ^ 'T'));
  }

  /** The bases that a pattern's letter stands for, or none if it is no IUPAC code. */
  static int set(byte letter) {
    return SETS[letter & 0xff];
  }

  /** For each letter, a bit for each packed base that may stand for a match of it in a text. */
  static byte[] packedSets(boolean degenerate) {
    byte[] packed = new byte[256];
    for (int letter = 0; letter < packed.length; letter++) {
      int set = (degenerate ? SETS : DEFINITE)[letter];
      // T comes before G there, and any other letter is packed as A.
      packed[letter] = (byte) (set == 0 ? 1 : (set & 3) | (set & 8) >> 1 | (set & 4) << 1);
    }
    return packed;
  }

  /** How much a pattern's letter says about the text, in tenths of a bit. */
  static int information(byte letter, boolean degenerate) {
    int choices = Integer.bitCount(set(letter));
    return INFORMATION[degenerate ? choices : Math.min(1, choices)];
  }

  static byte code(int set) {
    return (byte) CODES.charAt(set);
  }

  /** An unknown base in the text is never allowed, or a gap of Ns would match every pattern. */
  static boolean allows(byte code, byte base) {
    return (SETS[code & 0xff] & DEFINITE[base & 0xff]) != 0;
  }

  /** A protein has few runs of bases. A genome may begin with nothing but N. */
  static boolean areNucleotides(byte[] unfolded, int count) {
    int others = 0;
    for (int i = 0; i < count; i++) {
      byte letter = fold(unfolded[i]);
      others += letter == 'N' || allows(letter, letter) ? 0 : 1;
    }
    return others <= count / 8;
  }
}
