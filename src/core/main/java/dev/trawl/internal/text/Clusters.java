package dev.trawl.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import org.jspecify.annotations.Nullable;

/**
 * Brings text into Unicode's composed form (NFC), one <em>cluster</em> at a time. A cluster is a
 * character and those that attach to it. Normalization never works across the start of one.
 */
final class Clusters {
  /** A cluster with more is not normalized. This is the limit of Unicode's stream-safe format. */
  static final int MOST_ATTACHED = 30;

  private static final int CACHE_BITS = 14;
  private static final int CODE_POINT_BITS = 21;
  private static final int MOST_CACHED_CHARACTERS = 3;

  /** Threads need no lock, because entries are immutable. */
  private static final @Nullable Entry[] CACHE = new Entry[1 << CACHE_BITS];

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Entry(long key, int @Nullable [] composed) {}

  private Clusters() {}

  /** Whether a character may be reordered, or composed with what precedes it. */
  static boolean attaches(int codePoint) {
    // Besides marks, these are Hangul's vowels and final consonants, and two Kirat Rai vowels.
    return codePoint >= 0x300
        && (MatchRules.isMark(codePoint)
            || (codePoint >= 0x1161 && codePoint <= 0x11c2)
            || codePoint == 0x16d67
            || codePoint == 0x16d68);
  }

  /** Where the characters end that attach to the one before {@code from}. */
  static int end(byte[] text, int from, int to) {
    int at = from;
    while (at < to && text[at] < 0) {
      int codePoint = Utf8.at(text, at, to);
      if (!attaches(codePoint)) {
        break;
      }
      at += Utf8.length(codePoint);
    }
    return at;
  }

  /** The first start of a cluster from {@code from} on. Three bytes must precede that position. */
  static int next(byte[] text, int from, int to) {
    int at = from;
    for (int back = 1; back < 4; back++) {
      at = Math.max(at, from - back + Utf8.length(Utf8.at(text, from - back, to)));
    }
    return end(text, at, to);
  }

  /** The normal form of a cluster, or null if it has that form or is too long. */
  static int @Nullable [] compose(byte[] text, int from, int to, boolean ignoreCase) {
    long key = 0;
    int characters = 0;
    for (int at = from; at < to; characters++) {
      int codePoint = Utf8.at(text, at, to);
      key = key << CODE_POINT_BITS | codePoint;
      at += Utf8.length(codePoint);
    }
    if (characters > MOST_CACHED_CHARACTERS) {
      return characters > 1 + MOST_ATTACHED ? null : compute(text, from, to, ignoreCase);
    }
    key = key << 1 | (ignoreCase ? 1 : 0);
    int slot = (int) ((key * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - CACHE_BITS));
    Entry entry = CACHE[slot];
    if (entry == null || entry.key() != key) {
      entry = new Entry(key, compute(text, from, to, ignoreCase));
      CACHE[slot] = entry;
    }
    return entry.composed();
  }

  private static int @Nullable [] compute(byte[] text, int from, int to, boolean ignoreCase) {
    String cluster = new String(text, from, to - from, UTF_8);
    String composed =
        Normalizer.normalize(ignoreCase ? foldCase(cluster) : cluster, Normalizer.Form.NFC);
    if (composed.equals(cluster)) {
      return null;
    }
    int[] codePoints = new int[composed.codePointCount(0, composed.length())];
    for (int i = 0, at = 0; i < codePoints.length; at += Character.charCount(codePoints[i++])) {
      codePoints[i] = composed.codePointAt(at);
    }
    return codePoints;
  }

  /** Decomposes first, because some letters have a composed form in one case only. */
  private static String foldCase(String cluster) {
    String decomposed = Normalizer.normalize(cluster, Normalizer.Form.NFD);
    StringBuilder folded = new StringBuilder();
    for (int at = 0; at < decomposed.length(); ) {
      int codePoint = decomposed.codePointAt(at);
      folded.appendCodePoint(CaseFolding.fold(codePoint));
      at += Character.charCount(codePoint);
    }
    return folded.toString();
  }
}
