package dev.trawl.formats.output;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** How bytes are shown in a tab-separated field. */
public final class Fields {
  private Fields() {}

  /** A pattern that was given in hex is shown in hex. */
  public static byte[] shown(byte[] pattern, boolean hex) {
    return hex ? HexFormat.of().formatHex(pattern).getBytes(US_ASCII) : pattern;
  }

  /** Writes a field, with its control characters and backslashes escaped. */
  public static void write(byte[] field, Output out) {
    out.write(escaped(field));
  }

  /** The field itself if it needs no escapes. */
  static byte[] escaped(byte[] field) {
    int plain = 0;
    while (plain < field.length && !needsEscape(field[plain])) {
      plain++;
    }
    if (plain == field.length) {
      return field;
    }
    ByteArrayOutputStream escaped = new ByteArrayOutputStream();
    for (byte value : field) {
      if (needsEscape(value)) {
        escaped.writeBytes(escape(value).getBytes(US_ASCII));
      } else {
        escaped.write(value);
      }
    }
    return escaped.toByteArray();
  }

  private static boolean needsEscape(byte value) {
    return (value >= 0 && value < ' ') || value == '\\' || value == 0x7f;
  }

  private static String escape(byte value) {
    return switch (value) {
      case '\t' -> "\\t";
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\\' -> "\\\\";
      default -> "\\x" + HexFormat.of().toHexDigits(value);
    };
  }
}
