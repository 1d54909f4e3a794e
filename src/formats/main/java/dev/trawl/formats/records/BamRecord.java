package dev.trawl.formats.records;

import dev.trawl.internal.base.Bytes;
import java.util.Arrays;

/** The fields of the BAM record that starts at an index of a padded array. */
public final class BamRecord {
  /** The fields of fixed size, with the record's length. The name follows them. */
  static final int FIXED_BYTES = 36;

  private static final int NAME_LENGTH = 12;
  private static final int CIGAR_LENGTH = 16;
  private static final int FLAGS = 18;
  private static final int BASES = 20;

  private static final int PAIRED = 0x1;
  private static final int REVERSED = 0x10;
  private static final int FIRST_MATE = 0x40;
  private static final int SECOND_MATE = 0x80;
  private static final int SECONDARY = 0x100;
  private static final int SUPPLEMENTARY = 0x800;

  private static final String LETTERS = "=ACMGRSVTWYHKDBN";
  private static final String COMPLEMENTS = "=TGKCYSBAWRDMHVN";

  /** The two letters of each byte of packed bases, the first in the lower half. */
  private static final char[] FORWARD = pairs(LETTERS, 0);

  private static final char[] BACKWARD = pairs(COMPLEMENTS, Byte.SIZE);

  /** Set in every letter, and clear in '='. */
  private static final long LETTER_BITS = 0x40 * Bytes.ONES;

  private BamRecord() {}

  /** Whether it is flagged as one of a pair. */
  public static boolean isMate(byte[] bytes, int record) {
    return (flags(bytes, record) & PAIRED) != 0;
  }

  /** 1 or 2 for a mate that is flagged as the first or the second, or else 0. */
  public static int mateNumber(byte[] bytes, int record) {
    return switch (flags(bytes, record) & (PAIRED | FIRST_MATE | SECOND_MATE)) {
      case PAIRED | FIRST_MATE -> 1;
      case PAIRED | SECOND_MATE -> 2;
      default -> 0;
    };
  }

  public static int nameStart(int record) {
    return record + FIXED_BYTES;
  }

  /** Where its name ends, which is at a NUL. */
  public static int nameEnd(byte[] bytes, int record) {
    return nameStart(record) + (bytes[record + NAME_LENGTH] & 0xff) - 1;
  }

  /** Where its name ends without the "/1" or "/2" that some converters leave on a mate's. */
  public static int stemEnd(byte[] bytes, int record) {
    int end = nameEnd(bytes, record);
    boolean marked =
        bytes[end - 2] == '/'
            && end - nameStart(record) > 2
            && isMate(bytes, record)
            && bytes[end - 1] == '0' + mateNumber(bytes, record);
    return marked ? end - 2 : end;
  }

  public static int bases(byte[] bytes, int record) {
    return (int) unsigned(bytes, record + BASES);
  }

  /**
   * Adds the bases in the order in which they were sequenced. Returns false, and adds none, if one
   * is '=', which stands for the base of a reference.
   */
  public static boolean addBases(byte[] bytes, int record, ByteList letters) {
    int count = bases(bytes, record);
    int packed = basesStart(bytes, record);
    byte[] into = letters.reserve(count);
    int at = letters.size();
    long common =
        (flags(bytes, record) & REVERSED) == 0
            ? unpack(bytes, packed, count, into, at)
            : unpackReversed(bytes, packed, count, into, at);
    boolean allLetters = (common & LETTER_BITS) == LETTER_BITS;
    letters.resize(allLetters ? at + count : at);
    return allLetters;
  }

  /** Of all the records of a read, one is primary. The others repeat it, or parts of it. */
  static boolean isPrimary(byte[] bytes, int record) {
    return (flags(bytes, record) & (SECONDARY | SUPPLEMENTARY)) == 0;
  }

  static long length(byte[] bytes, int record) {
    return Integer.BYTES + unsigned(bytes, record);
  }

  /**
   * Whether its name, CIGAR, bases and qualities fit its length. It needs only the fixed fields.
   */
  static boolean fieldsFit(byte[] bytes, int record) {
    long bases = unsigned(bytes, record + BASES);
    return bytes[record + NAME_LENGTH] != 0
        && basesStart(bytes, record) - record + (bases + 1) / 2 + bases <= length(bytes, record);
  }

  static boolean haveOneName(byte[] bytes, int one, int other) {
    return Arrays.equals(
        bytes, nameStart(one), stemEnd(bytes, one), bytes, nameStart(other), stemEnd(bytes, other));
  }

  private static int flags(byte[] bytes, int record) {
    return (char) Bytes.word(bytes, record + FLAGS);
  }

  private static int basesStart(byte[] bytes, int record) {
    int operations = (char) Bytes.word(bytes, record + CIGAR_LENGTH);
    return nameEnd(bytes, record) + 1 + Integer.BYTES * operations;
  }

  private static long unsigned(byte[] bytes, int at) {
    return Bytes.word(bytes, at) & 0xffff_ffffL;
  }

  /** Returns the bits that all letters have in common, in each byte. */
  private static long unpack(byte[] bytes, int from, int count, byte[] into, int at) {
    long common = -1;
    int done = 0;
    for (; done + 8 <= count; done += 8) {
      long word = spell(FORWARD, (int) Bytes.word(bytes, from + (done >> 1)));
      Bytes.putWord(into, at + done, word);
      common &= word;
    }
    for (; done < count; done++) {
      into[at + done] = (byte) LETTERS.charAt(code(bytes, from, done));
      common &= into[at + done] * Bytes.ONES;
    }
    return common;
  }

  private static long unpackReversed(byte[] bytes, int from, int count, byte[] into, int at) {
    long common = -1;
    int done = 0;
    for (; done + 8 <= count; done += 8) {
      int packed = Integer.reverseBytes((int) Bytes.word(bytes, from + (done >> 1)));
      long word = spell(BACKWARD, packed);
      Bytes.putWord(into, at + count - 8 - done, word);
      common &= word;
    }
    for (; done < count; done++) {
      byte letter = (byte) COMPLEMENTS.charAt(code(bytes, from, done));
      into[at + count - 1 - done] = letter;
      common &= letter * Bytes.ONES;
    }
    return common;
  }

  private static long spell(char[] pairs, int packed) {
    return pairs[packed & 0xff]
        | (long) pairs[packed >>> 8 & 0xff] << 16
        | (long) pairs[packed >>> 16 & 0xff] << 32
        | (long) pairs[packed >>> 24] << 48;
  }

  private static int code(byte[] bytes, int from, int base) {
    return bytes[from + (base >> 1)] >> (base % 2 == 0 ? 4 : 0) & 0xf;
  }

  /** The letter of a byte's upper half is moved left by {@code shift}, which is 0 or 8. */
  private static char[] pairs(String letters, int shift) {
    char[] pairs = new char[256];
    for (int packed = 0; packed < pairs.length; packed++) {
      int upper = letters.charAt(packed >> 4) << shift;
      pairs[packed] = (char) (upper | letters.charAt(packed & 0xf) << (Byte.SIZE - shift));
    }
    return pairs;
  }
}
