package dev.trawl.internal.text;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * A text in which each JSON, percent or {@code \x} escape is replaced by the character that it
 * stands for. One that stands for a line's end gives a space, so that the text keeps its lines. It
 * is reused.
 */
final class Escapes {
  /** The most bytes of text for one of the result: the Kelvin sign in three escapes gives "k". */
  static final int GROWTH = 12;

  /**
   * More backslashes in a row stay as they are. Otherwise the meaning of the last could depend on
   * text before the batch.
   */
  private static final int MOST_BACKSLASHES = 32;

  /** Escapes tend to be close together, so this many bytes are tried before a kernel is called. */
  private static final int NEAR = 64;

  /** Windows' usual limit. It bounds how far back the meaning of a backslash is decided. */
  private static final int LONGEST_PATH = 260;

  private static final int HEX_BYTES = 4;
  private static final int UNIT_BYTES = 6;

  final OffsetMap map = new OffsetMap();
  private byte[] decoded = new byte[Bytes.PADDING];
  private int out;

  /** The latest backslash before a letter that starts no escape, or -1. */
  private int separator;

  /** Returns the text itself if it has no escape. The result starts at {@code from} too. */
  byte[] decode(byte[] text, int from, int to) {
    map.reset(from, from);
    VectorKernels kernels = Kernels.forBytes(to - from);
    int copied = from;
    out = from;
    separator = -1;
    for (int at = find(kernels, text, from, to); at < to; ) {
      int run = at;
      while (run < to && text[run] == '\\') {
        run++;
      }
      if (run - at > MOST_BACKSLASHES) {
        at = run;
      } else {
        do {
          int length = lengthAt(text, at, to);
          if (text[at] == '\\' && at + 1 < to && Character.isLetter(text[at + 1])) {
            if (length == 0) {
              separator = at;
            } else if (isInPath(text, at)) {
              length = 0;
            }
          }
          if (length > 0) {
            decoded = Bytes.withRoom(decoded, to);
            copy(text, copied, at);
            put(text, at, length);
            copied = at + length;
          }
          at += Math.max(1, length);
        } while (at < run);
      }
      at = find(kernels, text, at, to);
    }
    if (copied == from) {
      out = to;
      return text;
    }
    copy(text, copied, to);
    return decoded;
  }

  /** Where the latest result ends. */
  int end() {
    return out;
  }

  /**
   * A backslash that starts no escape shows that the text does not escape its backslashes. Those
   * after it in the same path, as in {@code C:\Windows\temp\nc.exe}, then stand for themselves.
   */
  private boolean isInPath(byte[] text, int at) {
    if (at - separator > LONGEST_PATH) {
      separator = -1;
    }
    for (int i = separator; separator >= 0 && i < at; i++) {
      if ((text[i] & 0xff) < ' ' || "\"<>|:".indexOf(text[i]) >= 0) {
        separator = -1;
      }
    }
    return separator >= 0;
  }

  private static int find(@Nullable VectorKernels kernels, byte[] text, int from, int to) {
    int near = kernels == null ? to : from + Math.min(NEAR, to - from);
    for (int at = from; at < near; at += Long.BYTES) {
      long word = Bytes.word(text, at);
      long found =
          Bytes.zeroBytes(word ^ '%' * Bytes.ONES) | Bytes.zeroBytes(word ^ '\\' * Bytes.ONES);
      if (found != 0) {
        return Math.min(to, at + Long.numberOfTrailingZeros(found) / Byte.SIZE);
      }
    }
    return kernels == null || near == to
        ? to
        : kernels.indexOf(text, near, to, (byte) '%', (byte) '\\');
  }

  /** The length of the escape at a backslash or a percent sign, or 0 if none starts there. */
  private static int lengthAt(byte[] text, int at, int to) {
    if (text[at] == '%') {
      return hex(text, at + 1, 2, to) < 0 ? 0 : 3;
    }
    if (at + 1 < to && text[at + 1] == 'x') {
      return hex(text, at + 2, 2, to) < 0 ? 0 : HEX_BYTES;
    }
    int unit = unitAt(text, at, to);
    if (unit < 0) {
      return at + 1 < to && "\"\\/bfnrt".indexOf(text[at + 1]) >= 0 ? 2 : 0;
    }
    boolean pair =
        Character.isHighSurrogate((char) unit)
            && Character.isLowSurrogate((char) unitAt(text, at + UNIT_BYTES, to));
    return pair ? 2 * UNIT_BYTES : UNIT_BYTES;
  }

  private void put(byte[] text, int at, int length) {
    int start = out;
    int end = at + length;
    int value =
        switch (length) {
          case 2 -> "\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(text[at + 1]));
          case 3, HEX_BYTES -> hex(text, end - 2, 2, end);
          case UNIT_BYTES -> unitAt(text, at, end);
          default ->
              Character.toCodePoint(
                  (char) unitAt(text, at, end), (char) unitAt(text, at + UNIT_BYTES, end));
        };
    if (value == '\n' || value == '\r' || value == 0) {
      decoded[out++] = ' ';
    } else if (length <= HEX_BYTES) {
      decoded[out++] = (byte) value;
    } else {
      out = Utf8.put(value, decoded, out);
    }
    map.add(end, out, out - start);
  }

  private void copy(byte[] text, int from, int to) {
    System.arraycopy(text, from, decoded, out, to - from);
    out += to - from;
  }

  /** The UTF-16 unit of an escape with four digits, or -1. */
  private static int unitAt(byte[] text, int at, int to) {
    return at + 1 < to && text[at] == '\\' && text[at + 1] == 'u' ? hex(text, at + 2, 4, to) : -1;
  }

  private static int hex(byte[] text, int from, int digits, int to) {
    int value = 0;
    for (int at = from; at < from + digits; at++) {
      if (at >= to || !HexFormat.isHexDigit(text[at])) {
        return -1;
      }
      value = value << 4 | HexFormat.fromHexDigit(text[at]);
    }
    return value;
  }
}
