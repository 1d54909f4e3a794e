package dev.trawl.internal.text;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.kernel.BytePairs;
import java.util.Arrays;

/**
 * Decodes what would hide an indicator in a log's text. Each escape is replaced by its character,
 * and one that stands for a line's end by a space, so that the text keeps its lines. A terminal's
 * colours become spaces, and the dot before tcpdump's ports a colon. It is reused.
 */
final class Escapes {
  /** The most bytes of text for one of the result: the Kelvin sign in three escapes gives "k". */
  static final int GROWTH = 12;

  static final int ESC = 0x1b;

  private static final BytePairs STARTS =
      new BytePairs()
          .add(BytePairs.setOf('%'), BytePairs.ASCII)
          .add(BytePairs.setOf('\\'), BytePairs.ASCII)
          .add(BytePairs.setOf('&'), BytePairs.setOf('a'))
          .add(BytePairs.setOf('&'), BytePairs.setOf('#'))
          .add(BytePairs.setOf('#'), BytePairs.setOf('0'))
          .add(BytePairs.setOf(ESC), BytePairs.setOf('['))
          .add(BytePairs.setOf(' '), BytePairs.setOf('>'));

  /**
   * More backslashes in a row stay as they are. Otherwise the meaning of the last could depend on
   * text before the batch.
   */
  private static final int MOST_BACKSLASHES = 32;

  /** Windows' usual limit. It bounds how far back the meaning of a backslash is decided. */
  private static final int LONGEST_PATH = 260;

  /** Enough for a foreground and a background in 24 bits each. */
  private static final int LONGEST_COLOUR = 48;

  final OffsetMap map = new OffsetMap();
  private final EscapeReader reader = new EscapeReader();
  private byte[] decoded = new byte[Bytes.PADDING];
  private byte[] text = decoded;
  private int from;
  private int to;

  /** The text before {@code copied} is in {@code decoded}, where it ends at {@code out}. */
  private int copied;

  private int out;

  /** The latest backslash that is known to divide a path, or -1. */
  private int separator;

  /** Returns the text itself if nothing in it changes. The result starts at {@code start} too. */
  byte[] decode(byte[] bytes, int start, int end) {
    text = bytes;
    from = copied = out = start;
    to = end;
    separator = -1;
    map.reset(from, from);
    reader.reset(text, to);
    for (int at = STARTS.find(text, from, to); at < to; at = STARTS.find(text, at, to)) {
      at =
          switch (text[at]) {
            case '\\' -> backslashes(at);
            case ESC -> colour(at + 1);
            case ' ' -> arrow(at);
            default -> escape(at, reader.read(at));
          };
    }
    if (copied == from) {
      out = to;
      return text;
    }
    copyTo(to);
    return decoded;
  }

  /** Where the latest result ends. */
  int end() {
    return out;
  }

  private int backslashes(int start) {
    int run = start;
    while (run < to && text[run] == '\\') {
      run++;
    }
    int at = run - start > MOST_BACKSLASHES ? run : start;
    while (at < run) {
      int length = reader.read(at);
      if (at + 1 < to && Character.isLetter(text[at + 1])) {
        if (length == 0 || (reader.isByte() && followsDrive(at))) {
          separator = at;
        }
        length = isInPath(at) ? 0 : length;
      }
      at = escape(at, length);
    }
    return at;
  }

  /** As in {@code C:\temp}. Letters beyond the usual drives' more often are captions, as "Q:". */
  private boolean followsDrive(int at) {
    return at - 2 >= from
        && text[at - 1] == ':'
        && "CDEFGHcdefgh".indexOf(text[at - 2]) >= 0
        && (at - 2 == from || !MatchRules.isAsciiWordCharacter(text[at - 3]))
        && at + 2 < to
        && MatchRules.isAsciiWordCharacter(text[at + 2]);
  }

  /**
   * A backslash that starts no escape shows that the text does not escape its backslashes. Those
   * after it in the same path, as in {@code C:\Windows\temp\nc.exe}, then stand for themselves.
   */
  private boolean isInPath(int at) {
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

  /** Puts the escape that the reader has read, if it has a length, and returns where to go on. */
  private int escape(int at, int length) {
    if (length == 0) {
      return at + 1;
    }
    copyTo(at);
    int start = out;
    int value = reader.value();
    if (value == '\n' || value == '\r' || value == 0) {
      decoded[out++] = ' ';
    } else if (reader.isByte()) {
      decoded[out++] = (byte) value;
    } else {
      out = Utf8.put(value, decoded, out);
    }
    copied = at + length;
    map.add(copied, out, out - start);
    return value == ESC ? colour(copied) : copied;
  }

  /** The letter that ends a sequence such as "ESC[31m" would join the token after it. */
  private int colour(int afterEsc) {
    if (afterEsc == to || text[afterEsc] != '[') {
      return afterEsc;
    }
    int limit = afterEsc + Math.min(LONGEST_COLOUR, to - afterEsc);
    int at = afterEsc + 1;
    while (at < limit && text[at] >= '0' && text[at] <= '?') {
      at++;
    }
    if (at == limit || !Character.isLetter(text[at])) {
      return afterEsc;
    }
    overwrite(afterEsc, at + 1, ' ');
    return at + 1;
  }

  private int arrow(int at) {
    if (at + 2 >= to || text[at + 2] != ' ') {
      return at + 1;
    }
    int source = DottedPorts.before(text, copied, at);
    if (source >= 0) {
      overwrite(source, source + 1, ':');
    }
    int destination = DottedPorts.after(text, at + 3, to);
    if (destination < 0) {
      return at + 2;
    }
    overwrite(destination, destination + 1, ':');
    return copied;
  }

  private void overwrite(int start, int end, char with) {
    copyTo(end);
    Arrays.fill(decoded, out - (end - start), out, (byte) with);
  }

  private void copyTo(int end) {
    decoded = Bytes.withRoom(decoded, to);
    System.arraycopy(text, copied, decoded, out, end - copied);
    out += end - copied;
    copied = end;
  }
}
