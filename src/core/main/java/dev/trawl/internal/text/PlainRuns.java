package dev.trawl.internal.text;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.kernel.GapTables;
import org.jspecify.annotations.Nullable;

/**
 * The fast loops of {@link TextNormalizer}. Each folds characters for as long as they keep their
 * length, writes them {@code shift} bytes further on in {@code into}, and returns where it stopped.
 */
final class PlainRuns {
  private static final char UNKNOWN = 0;
  private static final char NOT_PLAIN = 1;

  /** An {@link Unspaced} character that stays as it is. A kernel leaves it to Java. */
  private static final char UNSPACED = 2;

  private static final char GAP = ' ';

  /** By options. Each fills as it is used, without a lock, as all threads write the same values. */
  private static final char[][] TABLES = new char[8][];

  private final MatchRules rules;

  /** See {@link GapTables#wide}. */
  private final char[] table;

  private final byte[] ascii = new byte[0x80];

  PlainRuns(MatchRules rules) {
    this.rules = rules;
    this.table = tableFor(rules);
    for (int value = ' '; value < ascii.length; value++) {
      ascii[value] =
          (byte)
              (rules.isGap(value)
                  ? GAP
                  : rules.ignoreCase() ? Character.toLowerCase(value) : value);
    }
  }

  private static synchronized char[] tableFor(MatchRules rules) {
    int index =
        (rules.ignoreCase() ? 1 : 0) | (rules.normalize() ? 2 : 0) | (rules.ngrams() > 0 ? 4 : 0);
    if (TABLES[index] == null) {
      TABLES[index] = new char[1 << 16];
    }
    return TABLES[index];
  }

  /**
   * The tables with which a vector kernel folds in the same way. It reads the same table of
   * characters.
   */
  GapTables forKernel(@Nullable Terminators lineEnds, boolean refusesCr, boolean maps) {
    return new GapTables(
        table,
        rules.ngrams() > 0,
        rules.ignoreCase(),
        lineEnds == null ? GapTables.NO_BYTE : lineEnds.usual(),
        lineEnds == null ? GapTables.NO_BYTE : lineEnds.other(),
        refusesCr ? (byte) '\r' : GapTables.NO_BYTE,
        maps);
  }

  /** Folds ASCII, up to a control character or the second byte of a gap. */
  int foldAscii(byte[] text, int from, int to, byte[] into, int shift, boolean afterGap) {
    int at = from;
    for (int last = afterGap ? GAP : 0; at < to && text[at] >= ' '; at++) {
      byte folded = ascii[text[at]];
      if (folded == GAP && last == GAP) {
        break;
      }
      into[at + shift] = folded;
      last = folded;
    }
    return at;
  }

  /** Folds characters of two and three bytes, up to a gap or one that needs more than a table. */
  int foldWide(byte[] text, int from, int to, byte[] into, int shift) {
    int at = from;
    while (at < to && text[at] < 0) {
      int codePoint = Utf8.at(text, at, to);
      int folded = codePoint == Utf8.INVALID || codePoint > 0xffff ? NOT_PLAIN : fold(codePoint);
      if (folded <= GAP) {
        break;
      }
      at = Utf8.put(folded, into, at + shift) - shift;
    }
    return at;
  }

  /** Copies {@link Unspaced} characters of three bytes, up to one that needs more. */
  int copyUnspaced(byte[] text, int from, int to, byte[] into, int shift) {
    int at = from;
    for (; to - at >= 3; at += 3) {
      int bytes = (int) Bytes.word(text, at);
      int codePoint = (bytes & 0x0f) << 12 | (bytes >>> 2 & 0xfc0) | (bytes >>> 16 & 0x3f);
      if ((bytes & 0xc0c0f0) != 0x8080e0 || fold(codePoint) != UNSPACED) {
        break;
      }
      Bytes.putWord(into, at + shift, bytes);
    }
    return at;
  }

  private int fold(int codePoint) {
    char folded = table[codePoint];
    return folded != UNKNOWN ? folded : learn(codePoint);
  }

  private int learn(int codePoint) {
    int folded = compute(codePoint);
    char known = Utf8.length(folded) == Utf8.length(codePoint) ? (char) folded : NOT_PLAIN;
    if (folded != NOT_PLAIN && rules.isGap(folded)) {
      known = GAP;
    } else if (Unspaced.includes(folded)) {
      known = folded == codePoint ? UNSPACED : NOT_PLAIN;
    }
    table[codePoint] = known;
    return known;
  }

  private int compute(int codePoint) {
    if (Character.isSurrogate((char) codePoint)) {
      return NOT_PLAIN;
    }
    if (!rules.normalize()) {
      return CaseFolding.fold(codePoint);
    }
    if (Clusters.attaches(codePoint)) {
      return NOT_PLAIN;
    }
    byte[] bytes = new byte[3];
    int[] composed = Clusters.compose(bytes, 0, Utf8.put(codePoint, bytes, 0), rules.ignoreCase());
    return composed == null ? codePoint : composed.length == 1 ? composed[0] : NOT_PLAIN;
  }
}
