package dev.trawl.internal.text;

import java.util.HexFormat;

/** Reads one escape of JSON, a URL, HTML or a syslog daemon. It is reused. */
final class EscapeReader {
  /** Each level of JSON in JSON doubles the backslashes, and this many are three levels. */
  private static final int MOST_NESTED_BACKSLASHES = 7;

  /** A URL in a URL has {@code %252F} for a slash, and one in that has {@code %25252F}. */
  private static final int MOST_NESTED_PERCENTS = 2;

  private static final int UNIT_BYTES = 6;
  private static final int SHORTEST_HASH = 32;
  private static final int LONGEST_HASH = 128;

  private byte[] text = {};
  private int to;
  private int value;
  private boolean isByte;

  void reset(byte[] bytes, int end) {
    text = bytes;
    to = end;
  }

  /** What the latest escape stands for: a code point, unless it {@link #isByte}. */
  int value() {
    return value;
  }

  boolean isByte() {
    return isByte;
  }

  /** Returns the length of the escape that starts here, or 0 if none does. */
  int read(int at) {
    isByte = true;
    return switch (text[at]) {
      case '\\' -> backslash(at);
      case '%' -> percent(at);
      case '&' -> reference(at);
      case '#' -> octal(at);
      default -> 0;
    };
  }

  private int backslash(int at) {
    int last = at;
    while (last - at < MOST_NESTED_BACKSLASHES - 1 && byteAt(last + 1) == '\\') {
      last++;
    }
    if (byteAt(last + 1) == '/') {
      return found('/', last + 2 - at);
    }
    int unit = unitAt(last);
    if (unit >= 0) {
      isByte = false;
      int low = last == at ? unitAt(at + UNIT_BYTES) : -1;
      return Character.isSurrogatePair((char) unit, (char) low)
          ? found(Character.toCodePoint((char) unit, (char) low), 2 * UNIT_BYTES)
          : found(unit, last + UNIT_BYTES - at);
    }
    if (byteAt(at + 1) == 'x') {
      return found(number(at + 2, 2, 16), 4);
    }
    int letter = "\"\\bfnrt".indexOf(byteAt(at + 1));
    return letter < 0 ? 0 : found("\"\\\b\f\n\r\t".charAt(letter), 2);
  }

  /** Only punctuation is read through a second level, so that {@code 5%25bad} keeps its word. */
  private int percent(int at) {
    int length = found(number(at + 1, 2, 16), 3);
    for (int level = 0; level < MOST_NESTED_PERCENTS && value == '%'; level++) {
      int inner = number(at + length, 2, 16);
      if (inner < 0 || inner >= 0x80 || Character.isLetterOrDigit(inner)) {
        break;
      }
      length = found(inner, length + 2);
    }
    return length;
  }

  /** HTML's other named references stand for characters that end a token, as their text does. */
  private int reference(int at) {
    if (byteAt(at + 1) == 'a') {
      boolean amp = byteAt(at + 2) == 'm' && byteAt(at + 3) == 'p' && byteAt(at + 4) == ';';
      return amp ? found('&', 5) : 0;
    }
    int radix = (byteAt(at + 2) | 0x20) == 'x' ? 16 : 10;
    int digits = radix == 16 ? at + 3 : at + 2;
    for (int count = 1; byteAt(at + 1) == '#' && count <= 4; count++) {
      if (byteAt(digits + count) == ';') {
        isByte = false;
        return found(number(digits, count, radix), digits + count + 1 - at);
      }
    }
    return 0;
  }

  /**
   * rsyslog writes a tab as {@code #011}. In {@code order #0112345} the digits are a number, so hex
   * digits after the code must be a hash or the start of a longer token.
   */
  private int octal(int at) {
    int code = number(at + 1, 3, 8);
    if (code != '\t' && code != '\n' && code != '\r' && code != Escapes.ESC) {
      return 0;
    }
    int end = at + 4;
    while (end - at - 4 <= LONGEST_HASH && HexFormat.isHexDigit(byteAt(end))) {
      end++;
    }
    int digits = end - at - 4;
    int next = ".-_:".indexOf(byteAt(end)) >= 0 ? byteAt(end + 1) : byteAt(end);
    boolean isHash = digits >= SHORTEST_HASH && digits % 8 == 0;
    return digits == 0 || isHash || next == ':' || Character.isLetterOrDigit(next)
        ? found(code, 4)
        : 0;
  }

  /** The UTF-16 unit of an escape with four digits, or -1. */
  private int unitAt(int at) {
    return byteAt(at) == '\\' && byteAt(at + 1) == 'u' ? number(at + 2, 4, 16) : -1;
  }

  /** Negative unless there are as many digits. */
  private int number(int from, int digits, int radix) {
    int number = 0;
    for (int at = from; at < from + digits; at++) {
      int digit = Character.digit(byteAt(at), radix);
      if (digit < 0) {
        return -1;
      }
      number = number * radix + digit;
    }
    return number;
  }

  private int found(int meaning, int length) {
    value = meaning;
    return meaning < 0 ? 0 : length;
  }

  private int byteAt(int at) {
    return at < to ? text[at] & 0xff : 0;
  }
}
