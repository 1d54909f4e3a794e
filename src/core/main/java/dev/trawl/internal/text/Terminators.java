package dev.trawl.internal.text;

import dev.trawl.internal.base.Bytes;

/** The bytes that end a line. Searches read up to a word past the range they are given. */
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

  /** The byte that ends a line that came without an end. */
  public byte usual() {
    return (byte) first;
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

  private long in(long word) {
    return Bytes.zeroBytes(word ^ first) | Bytes.zeroBytes(word ^ second);
  }
}
