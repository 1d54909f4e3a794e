package dev.trawl.internal.warning;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.kernel.BytePairs;
import org.jspecify.annotations.Nullable;

/** Recognises UTF-16 and UTF-32 of either byte order that has no byte-order mark. */
public enum WideText {
  UTF_16,
  UTF_32;

  private static final int SAMPLE = 1024;

  /** How many bytes beside a NUL decide whether wide text starts there. */
  private static final int NEARBY = 64;

  private static final int SHORTEST_LINE = 3;
  private static final int SHORTEST_RUN = 12;

  private static final BytePairs CONTROLS = Encoding.addControls(new BytePairs());

  /** The encoding that the range starts in, or null if it is neither. */
  public static @Nullable WideText at(byte[] text, int from, int limit) {
    int to = from + Math.min(limit - from, SAMPLE);
    boolean hasNul = false;
    boolean hasControl = false;
    int padded = Math.max(from, Math.min(to, text.length - Bytes.PADDING));
    for (int at = CONTROLS.find(text, from, padded); at < to && !hasNul; at++) {
      if ((text[at] & 0xe0) == 0) {
        hasNul = text[at] == 0;
        hasControl |= Encoding.isControl(text[at]);
      }
    }
    if (hasNul && (isUtf32(text, from, to, true) || isUtf32(text, from, to, false))) {
      return UTF_32;
    }
    if (hasNul && (isUtf16(text, from, to, true) || isUtf16(text, from, to, false))) {
      return UTF_16;
    }
    return hasControl && isEastAsian(text, from, to) ? UTF_16 : null;
  }

  /** The encoding of the wide text, if any, that the first NUL after other text belongs to. */
  static @Nullable WideText around(byte[] text, int from, int nul, int to) {
    int before = Math.max(from, nul - NEARBY);
    if (isEastAsian(text, before, Math.min(to, nul + 2))
        || isEastAsian(text, nul, nul + Math.min(to - nul, SAMPLE))) {
      return UTF_16;
    }
    // Programs hold wide strings too, but after binary data.
    int lineEnd = nul;
    while (lineEnd > before && text[lineEnd - 1] != '\n') {
      lineEnd--;
    }
    if (Encoding.of(text, before, lineEnd, to) == Encoding.BINARY) {
      return null;
    }
    for (int start = Math.max(from, nul - 3); start <= nul; start++) {
      if (startsLine(text, start, to, 4, true) || startsLine(text, start, to, 4, false)) {
        return UTF_32;
      }
      if (startsLine(text, start, to, 2, true) || startsLine(text, start, to, 2, false)) {
        return UTF_16;
      }
    }
    return null;
  }

  /**
   * Whether there is a line or a long run of characters from alphabets, with some ASCII. A table of
   * small numbers, as at the start of a static library, has little or none.
   */
  private static boolean startsLine(byte[] text, int from, int to, int width, boolean big) {
    int ascii = 0;
    boolean spaced = false;
    for (int count = 1; count <= SHORTEST_RUN; count++) {
      int at = from + (count - 1) * width;
      int unit = at + width <= to ? unit(text, at, width, big) : -1;
      if (unit < 0 || unit >= 0x900 || Encoding.isControl(unit)) {
        return false;
      }
      ascii += unit < 0x80 ? 1 : 0;
      spaced |= unit == ' ' && count > 1;
      if (unit == '\n' && count >= SHORTEST_LINE) {
        return true;
      }
    }
    return spaced || ascii > SHORTEST_RUN / 4;
  }

  private static boolean isUtf32(byte[] text, int from, int to, boolean big) {
    int plain = 0;
    int units = (to - from) / 4;
    for (int i = 0; i < units; i++) {
      int unit = unit(text, from + 4 * i, 4, big);
      if (!isCharacter(unit)) {
        return false;
      }
      plain += unit < 0x80 || isEastAsian(unit) || Character.isLetter(unit) ? 1 : 0;
    }
    return units >= 2 && plain > units * 3 / 4;
  }

  private static boolean isUtf16(byte[] text, int from, int to, boolean big) {
    int alphabetic = 0;
    boolean separated = false;
    boolean beyondAscii = false;
    for (int at = from; at + 1 < to; at += 2) {
      int unit = unit(text, at, 2, big);
      if (!isCharacter(unit)) {
        return false;
      }
      alphabetic += unit < 0x1100 ? 1 : 0;
      separated |= unit == '\n';
      beyondAscii |= unit > 0xff && ((unit & 0x8080) != 0 || Encoding.isControl(unit & 0xff));
    }
    // Any two ASCII bytes are a Chinese character, so those scripts need more evidence.
    return (alphabetic >= 2 && alphabetic > (to - from) / 3) || (separated && beyondAscii);
  }

  /** Whether the range is UTF-16 in those scripts, at either alignment. It may hold no NUL. */
  private static boolean isEastAsian(byte[] text, int from, int to) {
    return isEastAsian(text, from, to, true)
        || isEastAsian(text, from, to, false)
        || isEastAsian(text, from + 1, to, true)
        || isEastAsian(text, from + 1, to, false);
  }

  private static boolean isEastAsian(byte[] text, int from, int to, boolean big) {
    int units = (to - from) / 2;
    int others = 0;
    int controls = 0;
    int highBytes = 0;
    for (int i = 0; i < units; i++) {
      int unit = unit(text, from + 2 * i, 2, big);
      others += unit < 0x80 || isEastAsian(unit) ? 0 : 1;
      if (others > units / 16 || !isCharacter(unit)) {
        return false;
      }
      controls += unit == '\n' || (unit > 0xff && Encoding.isControl(unit & 0xff)) ? 1 : 0;
      highBytes += (unit & 0x8080) != 0 ? 1 : 0;
    }
    // ASCII has no high bytes, and a code page has no control bytes.
    return units >= NEARBY / 2 - 1 && controls > units / 64 && highBytes > units / 8;
  }

  /** Punctuation, kana, Han, Hangul and full-width forms. */
  private static boolean isEastAsian(int unit) {
    return (unit >= 0x2010 && unit < 0x2028)
        || (unit >= 0x3000 && unit < 0x3100)
        || (unit >= 0x4e00 && unit < 0xa000)
        || (unit >= 0xac00 && unit < 0xd7a4)
        || (unit >= 0xff00 && unit < 0xffa0);
  }

  private static boolean isCharacter(int unit) {
    return Character.isValidCodePoint(unit)
        && !Encoding.isControl(unit)
        && Character.isDefined(unit)
        && Character.getType(unit) != Character.PRIVATE_USE;
  }

  private static int unit(byte[] text, int at, int width, boolean big) {
    int unit = 0;
    for (int i = 0; i < width; i++) {
      unit = unit << 8 | (text[big ? at + i : at + width - 1 - i] & 0xff);
    }
    return unit;
  }
}
