package dev.trawl.seq;

import dev.trawl.internal.base.Bytes;

/** The IUPAC codes for nucleotides. */
final class Bases {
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

  /** Complements eight plain letters. Bit 1 is set in C and G, and clear in A and T. */
  static long complementPlain(long word) {
    long strong = (word >>> 1) & Bytes.ONES;
    return word ^ (strong * ('C' ^ 'G')) ^ ((strong ^ Bytes.ONES) * ('A' ^ 'T'));
  }

  /** The bases that a pattern's letter stands for, or none if it is no IUPAC code. */
  static int set(byte letter) {
    return SETS[letter & 0xff];
  }

  static byte code(int set) {
    return (byte) CODES.charAt(set);
  }

  /** An unknown base in the text is never allowed, or a gap of Ns would match every pattern. */
  static boolean allows(byte code, byte base) {
    return (SETS[code & 0xff] & DEFINITE[base & 0xff]) != 0;
  }
}
