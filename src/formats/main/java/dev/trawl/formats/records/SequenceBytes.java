package dev.trawl.formats.records;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.text.Terminators;
import java.util.HexFormat;

/** Scans and copies sequence bytes. Loops that read eight at a time need a final line feed. */
public final class SequenceBytes {
  private static final long CASE_BITS = 0x20 * Bytes.ONES;
  private static final long ALL_U = 'U' * Bytes.ONES;

  /** The share of protein-only letters above which a sample is protein; real ones have a third. */
  private static final int PROTEIN_PERCENT = 5;

  /**
   * A bit for each letter that is no base. A shift ignores the bits that give a letter its case.
   */
  private static final int PROTEIN_ONLY =
      1 << ('E' - '@')
          | 1 << ('F' - '@')
          | 1 << ('I' - '@')
          | 1 << ('L' - '@')
          | 1 << ('P' - '@')
          | 1 << ('Q' - '@');

  private SequenceBytes() {}

  /**
   * Copies the letters that come next, and returns how many. If it {@code folds}, they come in
   * upper case, and U is T except in a protein.
   */
  static int copyLetters(
      byte[] source, int from, byte[] into, int at, boolean folds, boolean protein) {
    long kept = folds ? ~CASE_BITS : -1;
    long changeOfU = folds && !protein ? -1 : 0;
    for (int done = 0; ; done += 8) {
      long word = Bytes.word(source, from + done);
      long upper = word & kept;
      Bytes.putWord(into, at + done, upper ^ ((Bytes.zeroBytes(upper ^ ALL_U) >>> 7) & changeOfU));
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

  /**
   * The index of the first space, or control character below it, in {@code [from, to)}; or else
   * {@code to}.
   */
  static int nextControl(byte[] source, int from, int to) {
    for (int at = from; at < to; at += 8) {
      long word = Bytes.word(source, at);
      long found = (word - '!' * Bytes.ONES) & ~word & Bytes.HIGH_BITS;
      if (found != 0) {
        return Math.min(to, at + (Long.numberOfTrailingZeros(found) >>> 3));
      }
    }
    return to;
  }

  /** Where the first word of a range starts. */
  public static int wordStart(byte[] source, int from, int to) {
    int at = from;
    while (at < to && isBlank(source[at])) {
      at++;
    }
    return at;
  }

  /** The first byte that is not blank, which is '>' in FASTA and '@' in FASTQ; or else 0. */
  public static byte mark(byte[] head, int length) {
    int first = wordStart(head, 0, length);
    return first < length ? head[first] : 0;
  }

  /** The index of the first blank in a range that padding follows, or else {@code to}. */
  public static int wordEnd(byte[] source, int from, int to) {
    int at = nextControl(source, from, to);
    while (at < to && !isBlank(source[at])) {
      at = nextControl(source, at + 1, to);
    }
    return at;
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
        telling += fasta[at] >= 'A' ? PROTEIN_ONLY >>> fasta[at] & 1 : 0;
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
