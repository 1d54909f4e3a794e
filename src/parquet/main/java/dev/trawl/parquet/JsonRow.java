package dev.trawl.parquet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.Utf8;
import java.util.HexFormat;

/**
 * Writes rows as lines of JSON. The way back from a match to its place depends on how each byte is
 * written, so no library does it. Methods that return a number give the bytes that they took.
 */
final class JsonRow {
  private static final String SHORT_ESCAPED = "\"\\\b\f\n\r\t";
  private static final String SHORT_ESCAPES = "\"\\bfnrt";
  private static final int REPLACEMENT = 0xfffd;

  private final ByteList out;
  private final boolean writesUtf8;

  /** The members that end the row: in hex, each outermost column that is not UTF-8. */
  private final ByteList hex = new ByteList();

  private int depth;
  private boolean needsComma;
  private boolean metInvalid;

  /** Where the latest name starts, at its opening quote. */
  private int nameStart;

  /** Unless it {@code writesUtf8}, bytes that are not UTF-8 stay as they are. */
  JsonRow(ByteList out, boolean writesUtf8) {
    this.out = out;
    this.writesUtf8 = writesUtf8;
  }

  void open(char bracket) {
    separate();
    out.add((byte) bracket);
    depth++;
  }

  void close(char bracket) {
    if (--depth == 0) {
      out.add(hex.array(), 0, hex.size());
      hex.resize(0);
    }
    out.add((byte) bracket);
    needsComma = true;
  }

  void endRow() {
    out.add((byte) '\n');
    needsComma = false;
  }

  int name(byte[] bytes, int from, int to) {
    separate();
    nameStart = out.size();
    string(bytes, from, to, Sizes.GIB);
    out.add((byte) ':');
    return out.size() - nameStart;
  }

  int literal(String text) {
    separate();
    addAscii(text, out);
    needsComma = true;
    return text.length();
  }

  /** It may stop, and leave the row broken, once it has taken more than {@code room}. */
  long value(Value text, boolean quoted, long room) {
    separate();
    needsComma = true;
    int start = out.size();
    if (!quoted) {
      out.add(text.bytes, text.from, text.to);
      return text.length();
    }
    metInvalid = false;
    string(text.bytes, text.from, text.to, room);
    long taken = (long) out.size() - start;
    if (metInvalid && depth == 1) {
      taken += 2L * text.length();
      if (taken <= room) {
        hex.add((byte) ',');
        hex.add(out.array(), nameStart, start - "\":".length());
        addAscii("Hex\":\"" + HexFormat.of().formatHex(text.bytes, text.from, text.to) + '"', hex);
      }
    }
    return taken;
  }

  private void separate() {
    if (needsComma) {
      out.add((byte) ',');
      needsComma = false;
    }
  }

  private void string(byte[] bytes, int from, int to, long room) {
    long limit = out.size() + room;
    out.add((byte) '"');
    for (int at = from; at < to && out.size() <= limit; ) {
      int end = endOfPlain(bytes, at, to);
      out.add(bytes, at, end);
      at = end == to ? to : end + escape(bytes, end, to);
    }
    out.add((byte) '"');
  }

  /** Passes the characters that need no escape. A terminal would obey DEL and U+0080 to U+009F. */
  private int endOfPlain(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to) {
      int next = bytes[at];
      if (next >= ' ' ? next != '"' && next != '\\' && next != 0x7f : next < 0 && !writesUtf8) {
        at++;
        continue;
      }
      int character = Utf8.at(bytes, at, to);
      if (character < 0xa0) {
        break;
      }
      at += Utf8.length(character);
    }
    return at;
  }

  /** Escapes a character, or a byte that is part of none, and returns its length. */
  private int escape(byte[] bytes, int at, int to) {
    int character = Utf8.at(bytes, at, to);
    int known = SHORT_ESCAPED.indexOf(character);
    out.add((byte) '\\');
    if (known >= 0) {
      out.add((byte) SHORT_ESCAPES.charAt(known));
      return 1;
    }
    boolean invalid = character == Utf8.INVALID;
    metInvalid |= invalid;
    out.add((byte) 'u');
    for (int shift = 12; shift >= 0; shift -= 4) {
      out.add((byte) Character.forDigit((invalid ? REPLACEMENT : character) >> shift & 0xf, 16));
    }
    return invalid ? 1 : Utf8.length(character);
  }

  private static void addAscii(String text, ByteList into) {
    into.add(text.getBytes(US_ASCII), 0, text.length());
  }
}
