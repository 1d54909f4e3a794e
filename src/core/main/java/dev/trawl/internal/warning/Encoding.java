package dev.trawl.internal.warning;

import static dev.trawl.internal.kernel.BytePairs.ASCII;
import static dev.trawl.internal.kernel.BytePairs.CONTINUATION;
import static dev.trawl.internal.kernel.BytePairs.LEAD;
import static dev.trawl.internal.kernel.BytePairs.setOf;

import dev.trawl.internal.kernel.BytePairs;
import dev.trawl.internal.text.Utf8;

/** What encoding a short range of bytes seems to be in. */
enum Encoding {
  PLAIN_ASCII,
  UTF_8,
  CODE_PAGE,
  /** Too mixed to tell. */
  MIXED,
  BINARY;

  static final int ESCAPE = 0x1b;
  private static final int END_OF_DOS_FILE = 0x1a;

  /** A character that the range cuts is read whole, if it ends by {@code limit}. */
  static Encoding of(byte[] text, int from, int to, int limit) {
    int wellFormed = 0;
    int illFormed = 0;
    for (int at = from; at < to; at++) {
      if (isControl(text[at])) {
        return BINARY;
      }
      if (text[at] < 0) {
        int codePoint = Utf8.at(text, at, limit);
        if (codePoint == Utf8.INVALID) {
          illFormed++;
        } else {
          wellFormed += Utf8.length(codePoint);
          at += Utf8.length(codePoint) - 1;
        }
      }
    }
    // Logs cut a character here and there, and the bytes of a code page form UTF-8 by chance.
    if (wellFormed > 4 * illFormed) {
      return UTF_8;
    }
    return illFormed == 0 ? PLAIN_ASCII : 3 * illFormed > 2 * wellFormed ? CODE_PAGE : MIXED;
  }

  /** Whether ISO-2022-JP switches to its two-byte characters at {@code at}. */
  static boolean shiftsToJis(byte[] text, int at, int to) {
    return at + 4 < to
        && text[at] == ESCAPE
        && text[at + 1] == '$'
        && (text[at + 2] == 'B' || text[at + 2] == '@');
  }

  /** Adds two groups: the pairs that start with a control byte, or with ESC or ^Z. */
  static BytePairs addControls(BytePairs pairs) {
    return pairs
        .add(setOf(0, 1, 2, 3, 4, 5, 6, 7, 8, 0x0e, 0x0f), BytePairs.ANY)
        .add(setOf(0x10) | 0xffff, BytePairs.ANY);
  }

  /** Adds two groups: the pairs that UTF-8 never has. */
  static void addIllFormed(BytePairs pairs) {
    pairs.add(ASCII, CONTINUATION).add(LEAD, ASCII | LEAD);
  }

  /** Adds three groups: pairs within combining accents, kana voicing marks and Hangul jamo. */
  static void addMarks(BytePairs pairs) {
    pairs.add(setOf(0xcc, 0xcd), CONTINUATION);
    pairs.add(setOf(0x82), setOf(0x99, 0x9a)).add(setOf(0xe1), setOf(0x85, 0x86, 0x87));
  }

  /** Whether the character is one of those of {@link #addMarks}. */
  static boolean isMark(int codePoint) {
    return (codePoint >= 0x300 && codePoint < 0x370)
        || (codePoint >= 0x1160 && codePoint < 0x1200)
        || codePoint == 0x3099
        || codePoint == 0x309a;
  }

  static boolean isControl(int value) {
    return value >= 0
        && value < ' '
        && (value < '\t' || value > '\r')
        && value != ESCAPE
        && value != END_OF_DOS_FILE;
  }
}
