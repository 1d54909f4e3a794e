package dev.trawl.formats.output;

import static java.nio.charset.StandardCharsets.US_ASCII;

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
    int done = 0;
    for (int at = 0; at < field.length; at++) {
      byte value = field[at];
      if ((value >= 0 && value < ' ') || value == '\\' || value == 0x7f) {
        out.write(field, done, at - done);
        out.text(escape(value));
        done = at + 1;
      }
    }
    out.write(field, done, field.length - done);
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
