package dev.trawl.seq;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.kernel.SequenceKernels;

/**
 * Recognises lines of one length that hold only A, C, G and T, as a long list of K-mers or guides
 * has, and joins their letters. They need no checks of their own.
 */
final class EqualLines {
  /** Fewer lines would not repay the call of a kernel. */
  private static final int FEWEST = 64;

  private byte[] letters = new byte[Bytes.PADDING];
  private long[] packed = {};
  private long[] ambiguous = {};
  private int length;
  private int count;

  /**
   * Returns whether {@code bytes[0, size)} are such lines.
   *
   * @param stride the length of the first, with its line end
   */
  boolean join(byte[] bytes, int size, int stride) {
    count = size / stride;
    if (count < FEWEST || size % stride != 0 || stride < 3) {
      return false;
    }
    boolean crlf = bytes[stride - 2] == '\r';
    length = stride - (crlf ? 2 : 1);
    letters = Bytes.withRoom(letters, count * length);
    return copy(bytes, size, stride, letters, length) && arePlain(count * length);
  }

  /** The letters of all the lines, end to end. */
  byte[] letters() {
    return letters;
  }

  /** How many letters each line has. */
  int length() {
    return length;
  }

  int count() {
    return count;
  }

  private static boolean copy(byte[] bytes, int size, int stride, byte[] into, int length) {
    byte firstOfEnd = bytes[length];
    for (int at = 0, filled = 0; at < size; at += stride, filled += length) {
      if (bytes[at + length] != firstOfEnd || bytes[at + stride - 1] != '\n') {
        return false;
      }
      System.arraycopy(bytes, at, into, filled, length);
    }
    return true;
  }

  private boolean arePlain(int size) {
    int groups = (size + 63) / 64;
    if (ambiguous.length < groups) {
      ambiguous = new long[2 * groups];
      packed = new long[4 * groups];
    }
    SequenceKernels.best().pack(letters, 0, size, packed, ambiguous, 0);
    // The rest of the last group counts as ambiguous.
    long any = ambiguous[groups - 1] << -size;
    for (int group = 0; group < groups - 1; group++) {
      any |= ambiguous[group];
    }
    return any == 0;
  }
}
