package dev.trawl.formats.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.sink.OutputBuffer;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** How users' text is shown in a tab-separated field or a message. */
public final class Fields {
  private Fields() {}

  /** A pattern that was given in hex is shown in hex. */
  public static byte[] shown(byte[] pattern, boolean hex) {
    return hex ? HexFormat.of().formatHex(pattern).getBytes(US_ASCII) : pattern;
  }

  /** Writes a field, with its control characters and backslashes escaped. */
  public static void write(byte[] field, OutputBuffer out) {
    out.write(escaped(field));
  }

  /** Writes a field of a table that is meant for spreadsheets, where it must not be a formula. */
  public static void writeCell(byte[] field, OutputBuffer out) {

    if (mayBeFormula(field)) {
      out.write('\'');
    }
    write(field, out);
  }

  /** A spreadsheet removes a cell's quotes first. A sign alone, or before digits, is no formula. */
  private static boolean mayBeFormula(byte[] field) {
    int first = field.length == 0 ? 0 : field[0];
    if (first == '+' || first == '-') {
      return !new String(field, ISO_8859_1).matches(".[0-9.]*");
    }
    return first == '=' || first == '@' || first == '"';
  }

  /** A message on one line, with no control characters. Its backslashes stay as they are. */
  public static String printable(String message) {
    return new String(escaped(message.getBytes(UTF_8), false), UTF_8);
  }

  /** The field itself if it needs no escapes. */
  public static byte[] escaped(byte[] field) {
    return isPlain(field) ? field : escaped(field, true);
  }

  /** Whether a field is printable ASCII without a backslash. */
  public static boolean isPlain(byte[] field) {
    for (byte value : field) {
      if (value < ' ' || value == 0x7f || value == '\\') {
        return false;
      }
    }
    return true;
  }

  private static byte[] escaped(byte[] field, boolean backslashes) {
    int plain = 0;
    while (plain < field.length && !needsEscape(field, plain, backslashes)) {
      plain++;
    }
    if (plain == field.length) {
      return field;
    }
    ByteArrayOutputStream escaped = new ByteArrayOutputStream();
    for (int at = 0; at < field.length; at++) {
      if (needsEscape(field, at, backslashes)) {
        escaped.writeBytes(escape(field[at]).getBytes(US_ASCII));
      } else {
        escaped.write(field[at]);
      }
    }
    return escaped.toByteArray();
  }

  private static boolean needsEscape(byte[] field, int at, boolean backslashes) {
    byte value = field[at];
    if (value < 0) {
      return startsHighControl(field, at) || startsHighControl(field, at - 1);
    }
    return value < ' ' || value == 0x7f || (value == '\\' && backslashes);
  }

  /** Whether U+0080 to U+009F starts here. A terminal takes U+009B for ESC [. */
  private static boolean startsHighControl(byte[] field, int at) {
    return at >= 0
        && at + 1 < field.length
        && field[at] == (byte) 0xc2
        && field[at + 1] < (byte) 0xa0;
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
