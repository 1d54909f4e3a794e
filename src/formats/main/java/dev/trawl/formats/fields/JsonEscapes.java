package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.internal.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;

/** The escapes in JSON's strings. The text must be followed by padding. */
final class JsonEscapes {
  static final int INVALID = -1;

  private static final int UNIT_LENGTH = 6;

  private JsonEscapes() {}

  /** The character that the escape at {@code at} stands for. It may be a lone surrogate. */
  static int character(byte[] text, int at) {
    return switch (text[at + 1]) {
      case '"', '\\', '/' -> text[at + 1];
      case 'b' -> '\b';
      case 'f' -> '\f';
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 't' -> '\t';
      default -> codePoint(text, at);
    };
  }

  /** The length of the escape at {@code at}, which stands for this character. */
  static int length(byte[] text, int at, int character) {
    return text[at + 1] == 'u' ? UNIT_LENGTH * Character.charCount(character) : 2;
  }

  private static int codePoint(byte[] text, int at) {
    int first = unit(text, at);
    if (!Character.isHighSurrogate((char) first)) {
      return first;
    }
    char second = (char) unit(text, at + UNIT_LENGTH);
    return Character.isLowSurrogate(second) ? Character.toCodePoint((char) first, second) : first;
  }

  private static int unit(byte[] text, int at) {
    if (text[at] != '\\' || text[at + 1] != 'u') {
      return INVALID;
    }
    int unit = 0;
    for (int i = at + 2; i < at + UNIT_LENGTH; i++) {
      if (!HexFormat.isHexDigit(text[i])) {
        return INVALID;
      }
      unit = unit << 4 | HexFormat.fromHexDigit(text[i]);
    }
    return unit;
  }

  /**
   * Writes a value as a string. As in reading, bytes that are not UTF-8 stay as they are, except
   * for the three of a lone surrogate.
   */
  static void writeString(byte[] value, OutputStream out) throws IOException {
    out.write('"');
    int copied = 0;
    for (int at = 0; at < value.length; at++) {
      int next = value[at] & 0xff;
      boolean isSurrogate =
          next == 0xed
              && at + 2 < value.length
              && (value[at + 1] & 0xe0) == 0xa0
              && Utf8.isContinuation(value[at + 2]);
      if (next < ' ' || next == '"' || next == '\\' || isSurrogate) {
        out.write(value, copied, at - copied);
        int character =
            isSurrogate ? 0xd000 | (value[at + 1] & 0x3f) << 6 | (value[at + 2] & 0x3f) : next;
        out.write(escapeOf((char) character).getBytes(US_ASCII));
        copied = at + (isSurrogate ? 3 : 1);
      }
    }
    out.write(value, copied, value.length - copied);
    out.write('"');
  }

  private static String escapeOf(char character) {
    int known = "\"\\\b\f\n\r\t".indexOf(character);
    return "\\"
        + (known >= 0
            ? "\"\\bfnrt".substring(known, known + 1)
            : "u" + HexFormat.of().toHexDigits(character));
  }
}
