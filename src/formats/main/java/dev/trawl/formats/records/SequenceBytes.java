package dev.trawl.formats.records;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.text.Terminators;
import java.util.HexFormat;

/** Scans and copies sequence bytes. Loops that read eight at a time need a final line feed. */
final class SequenceBytes {
  private static final long CASE_BITS = 0x20 * Bytes.ONES;
  private static final long ALL_U = 'U' * Bytes.ONES;

  /** The share of protein-only letters above which a sample is protein; real ones have a third. */
  private static final int PROTEIN_PERCENT = 5;

  private SequenceBytes() {}

  /**
   * Copies the letters that come next, in upper case, and returns how many. U is T except in a
   * protein.
   */
  static int fold(byte[] source, int from, byte[] into, int at, boolean protein) {
    long changeOfU = protein ? 0 : -1;
    for (int done = 0; ; done += 8) {
      long word = Bytes.word(source, from + done);
      long upper = word & ~CASE_BITS;
      Bytes.putWord(into, at + done, upper ^ ((Bytes.zeroBytes(upper ^ ALL_U) >>> 7) & changeOfU));
      long nonLetters = nonLetters(word);
      if (nonLetters != 0) {
        return done + (Long.numberOfTrailingZeros(nonLetters) >>> 3);
      }
    }
  }

  /** Copies the letters that come next as they are, and returns how many. */
  static int copy(byte[] source, int from, byte[] into, int at) {
    for (int done = 0; ; done += 8) {
      long word = Bytes.word(source, from + done);
      Bytes.putWord(into, at + done, word);
      long nonLetters = nonLetters(word);
      if (nonLetters != 0) {
        return done + (Long.numberOfTrailingZeros(nonLetters) >>> 3);
      }
    }
  }

  /** The index of the next byte outside {@code '!'..'~'}. */
  static int skipPrintable(byte[] source, int from) {
    for (int at = from; ; at += 8) {
      long word = Bytes.word(source, at);
      // A borrow or a carry can flag a byte wrongly, but only after one that is flagged rightly.
      long nonLetters = ((word - '!' * Bytes.ONES) | (word + Bytes.ONES)) & Bytes.HIGH_BITS;
      if (nonLetters != 0) {
        return at + (Long.numberOfTrailingZeros(nonLetters) >>> 3);
      }
    }
  }

  static boolean isBlank(byte value) {
    return value == '\n' || value == '\r' || value == ' ' || value == '\t';
  }

  /** Where a range ends without its trailing blanks. */
  static int trimmed(byte[] buffer, int from, int to) {
    int end = to;
    while (end > from && isBlank(buffer[end - 1])) {
      end--;
    }
    return end;
  }

  /** Describes a byte for an error message. */
  static String describe(byte value) {
    return value > ' ' && value < 0x7f
        ? "'" + (char) value + "'"
        : "the byte 0x" + HexFormat.of().toHexDigits(value);
  }

  /** Whether some FASTA has many letters that stand for an amino acid but for no base. */
  static boolean looksLikeProtein(byte[] fasta, int from, int to) {
    int letters = 0;
    int telling = 0;
    for (int start = from; start < to; ) {
      int end = Terminators.NEWLINE.next(fasta, start, to);
      for (int at = start; at < end && fasta[start] != '>' && fasta[start] != ';'; at++) {
        letters++;
        telling += fasta[at] >= 'A' && "EFILPQ".indexOf(fasta[at] & ~0x20) >= 0 ? 1 : 0;
      }
      start = end + 1;
    }
    return 100L * telling > (long) PROTEIN_PERCENT * letters;
  }

  /** The high bit of each byte outside {@code 0x40..0x7f}, where the letters are. */
  private static long nonLetters(long word) {
    return (~(word << 1) | word) & Bytes.HIGH_BITS;
  }
}
