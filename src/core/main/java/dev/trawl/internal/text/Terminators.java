package dev.trawl.internal.text;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;

/** The bytes that end a line. The range that is searched must be followed by padding. */
public enum Terminators {
  NEWLINE('\n', '\n'),
  NUL('\0', '\0'),
  /** As grep reads a file that may be binary. */
  NEWLINE_OR_NUL('\n', '\0'),
  CARRIAGE_RETURN('\r', '\r');

  private final long first;
  private final long second;

  Terminators(char first, char second) {
    this.first = first * Bytes.ONES;
    this.second = second * Bytes.ONES;
  }

  /** The terminator to append to a line that has none. */
  public byte usual() {
    return (byte) first;
  }

  /** The other byte that ends a line, or else the usual one again. */
  public byte other() {
    return (byte) second;
  }

  public boolean includes(byte value) {
    return value == (byte) first || value == (byte) second;
  }

  /** The index of the first terminator in {@code [from, to)}, or {@code to}. */
  public int next(byte[] text, int from, int to) {
    for (int at = from; at < to; at += 8) {
      long found = in(Bytes.word(text, at));
      if (found != 0) {
        return Math.min(to, at + (Long.numberOfTrailingZeros(found) >>> 3));
      }
    }
    return to;
  }

  /** As {@link #next}, for a range in which the first terminator is likely to be far off. */
  public int find(byte[] text, int from, int to) {
    VectorKernels kernels = Kernels.forBytes(to - from);
    return kernels == null
        ? next(text, from, to)
        : kernels.indexOf(text, from, to, (byte) first, (byte) second);
  }

  /** The index after the last terminator in {@code [from, to)}, or {@code from}. */
  public int lineStart(byte[] text, int from, int to) {
    int at = to;
    for (; at - 8 >= from; at -= 8) {
      long found = in(Bytes.word(text, at - 8));
      if (found != 0) {
        return at - (Long.numberOfLeadingZeros(found) >>> 3);
      }
    }
    while (at > from && !includes(text[at - 1])) {
      at--;
    }
    return at;
  }

  public int count(byte[] text, int from, int to) {
    VectorKernels kernels = Kernels.forBytes(to - from);
    if (kernels != null) {
      return kernels.count(text, from, to, (byte) first, (byte) second);
    }
    int count = 0;
    int at = from;
    for (; at <= to - 8; at += 8) {
      count += Long.bitCount(in(Bytes.word(text, at)));
    }
    for (; at < to; at++) {
      count += includes(text[at]) ? 1 : 0;
    }
    return count;
  }

  /** The high bit of each byte of the word that is a terminator. */
  long in(long word) {
    return Bytes.zeroBytes(word ^ first) | Bytes.zeroBytes(word ^ second);
  }
}
