package dev.trawl.internal.warning;

import static dev.trawl.internal.kernel.BytePairs.ASCII;
import static dev.trawl.internal.kernel.BytePairs.CONTINUATION;
import static dev.trawl.internal.kernel.BytePairs.LEAD;

import dev.trawl.internal.kernel.BytePairs;
import dev.trawl.internal.text.Utf8;

/**
 * Tells text that is not UTF-8 from UTF-8 and from binary data. There are two signs: ill-formed
 * bytes, and the NULs of wide text (UTF-16 or UTF-32). Only the user can name the encoding.
 */
public final class Utf8Check {
  /** How many bytes are read to tell wide text from binary data. */
  private static final int SAMPLE = 1024;

  /** How many bytes on each side of a place show whether it is in UTF-8. */
  static final int MARGIN = 128;

  /** Binary data is unlikely to pass for this many wide characters. */
  private static final int ENOUGH_UNITS = 30;

  private static final int END_OF_ALPHABETS = 0x1100;
  private static final int ESCAPE = 0x1b;
  private static final int END_OF_DOS_FILE = 0x1a;

  private Utf8Check() {}

  /** Whether a range that starts a file, or a block of a list, is wide text. */
  public static boolean startsWide(byte[] text, int from, int to) {
    return isWide(text, from, from, to);
  }

  /** Whether wide text goes on from a character that holds the byte at {@code at}. */
  static boolean isWide(byte[] text, int from, int at, int to) {
    int end = at + Math.min(to - at, SAMPLE);
    for (int width = 2; width <= 4; width += 2) {
      for (int start = Math.max(from, at - width + 1); start <= at; start++) {
        if (readsAsText(text, from, start, end, width, true)
            || readsAsText(text, from, start, end, width, false)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether a part of a range, which must be followed by padding, is in a narrow code page. */
  public static boolean hasIllFormedPart(byte[] text, int from, int to) {
    BytePairs pairs = new BytePairs();
    addIllFormed(pairs);
    for (int at = from; at < to - 1 && (at = pairs.find(text, at, to - 1)) < to - 1; at++) {
      if (isIllFormed(text, Math.max(from, at - MARGIN), at + Math.min(to - at, MARGIN), to)) {
        return true;
      }
    }
    return false;
  }

  /** Adds two groups: the pairs that UTF-8 never has. */
  static void addIllFormed(BytePairs pairs) {
    pairs.add(ASCII, CONTINUATION).add(LEAD, ASCII | LEAD);
  }

  /** Whether more of the range is ill-formed than in a log that cuts a character here and there. */
  static boolean isIllFormed(byte[] text, int from, int to, int limit) {
    int wellFormed = 0;
    int illFormed = 0;
    for (int at = from; at < to; ) {
      int codePoint = Utf8.at(text, at, limit);
      illFormed += codePoint == Utf8.INVALID ? 1 : 0;
      wellFormed += codePoint >= 0x80 ? Utf8.length(codePoint) : 0;
      at += Utf8.length(codePoint);
    }
    return 3 * illFormed > 2 * wellFormed;
  }

  /** Whether the range has a byte from {@code lowest} on that text does not have. */
  public static boolean hasControl(byte[] text, int from, int to, int lowest) {
    for (int at = from; at < to; at++) {
      if (text[at] >= lowest && isControl(text[at])) {
        return true;
      }
    }
    return false;
  }

  private static boolean readsAsText(
      byte[] text, int from, int start, int to, int width, boolean big) {
    int units = 0;
    int ascii = 0;
    int alphabetic = 0;
    boolean spaced = false;
    for (int at = start; at + width <= to; at += width) {
      int unit = 0;
      for (int i = 0; i < width; i++) {
        unit = unit << 8 | (text[big ? at + i : at + width - 1 - i] & 0xff);
      }
      if (isControl(unit)
          || !Character.isDefined(unit)
          || Character.getType(unit) == Character.PRIVATE_USE) {
        return false;
      }
      units++;
      ascii += unit < 0x80 ? 1 : 0;
      alphabetic += unit < END_OF_ALPHABETS ? 1 : 0;
      spaced |= unit == ' ' || unit == '\n';
      if (unit == '\n' && ascii > 2 && 2 * ascii > units) {
        return true;
      }
    }
    // After narrow text, two wide letters may be the ends of names, as find -print0 writes them.
    int fewest = spaced || start == from ? 2 : 3;
    if (units >= fewest && 2 * (spaced ? alphabetic : ascii) > units) {
      return true;
    }
    if (width == 4) {
      return units > 1 && (spaced || start == from);
    }
    // Any two ASCII bytes are a Chinese character, so the bytes must also fail as narrow text.
    int before = Math.max(from, start - 2 * ENOUGH_UNITS);
    boolean control = hasControl(text, before, to, 1);
    return spaced
        ? control || isIllFormed(text, before, to, to)
        : units > ENOUGH_UNITS && control && isIllFormed(text, before, to, to);
  }

  private static boolean isControl(int value) {
    return value >= 0
        && value < ' '
        && (value < '\t' || value > '\r')
        && value != ESCAPE
        && value != END_OF_DOS_FILE;
  }
}
