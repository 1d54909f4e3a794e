package dev.trawl.seq.index;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.LongList;
import java.nio.LongBuffer;

/**
 * What packing loses and {@code locate} prints: which letters are in lower case, and which T is
 * written as U. It is a list of <em>changes</em>, each a position above the style from there on.
 */
final class Spelling {
  private static final int LOWER_CASE = 1;
  private static final int WITH_U = 2;

  private static final int LETTER_BIT = 0x40;
  private static final int CASE_BIT = 0x20;

  private Spelling() {}

  /** The style after some letters, given that before them. It is 0 at a reference's start. */
  static int styleAfter(byte[] letters, int count, int before) {
    int last = count - 1;
    while (last >= 0 && (letters[last] & LETTER_BIT) == 0) {
      last--;
    }
    if (last < 0) {
      return before;
    }
    int lowerCase = (letters[last] & CASE_BIT) == 0 ? 0 : LOWER_CASE;
    for (int at = last; at >= 0; at--) {
      int lower = letters[at] | CASE_BIT;
      if (lower == 't' || lower == 'u') {
        return lowerCase | (lower == 'u' ? WITH_U : 0);
      }
    }
    return lowerCase | (before & WITH_U);
  }

  /** Finds the changes in a range of letters. */
  static final class Recorder {
    final LongList changes = new LongList();
    private int style;

    /** Starts afresh with padded letters, of which the first has this position. */
    void read(byte[] letters, int count, long position, int styleBefore) {
      changes.clear();
      style = styleBefore;
      for (int at = 0; at < count; at += 8) {
        if (!keepsStyle(Bytes.word(letters, at))) {
          for (int i = at; i < Math.min(count, at + 8); i++) {
            read(letters[i], position + i);
          }
        }
      }
    }

    private boolean keepsStyle(long word) {
      long kind = (style & LOWER_CASE) == 0 ? LETTER_BIT : LETTER_BIT | CASE_BIT;
      long unexpected = (style & WITH_U) == 0 ? 'u' : 't';
      return (word & (LETTER_BIT | CASE_BIT) * Bytes.ONES) == kind * Bytes.ONES
          && Bytes.zeroBytes((word | CASE_BIT * Bytes.ONES) ^ unexpected * Bytes.ONES) == 0;
    }

    private void read(byte letter, long position) {
      int lower = letter | CASE_BIT;
      int withU = lower == 'u' ? WITH_U : lower == 't' ? 0 : style & WITH_U;
      int next = withU | (letter == lower ? LOWER_CASE : 0);
      if ((letter & LETTER_BIT) != 0 && next != style) {
        style = next;
        changes.add(position << 32 | style);
      }
    }
  }

  /** Applies the changes to letters that come in rising order. */
  static final class Restorer {
    private final LongBuffer changes;
    private int next;
    private int style;

    /** No letter will lie before {@code start}. */
    Restorer(LongBuffer changes, long start) {
      this.changes = changes;
      next = Math.max(0, PackedReference.countUpTo(changes, start) - 1);
    }

    /** Respells letters in upper case and with T, of which the first has this position. */
    void restore(byte[] letters, int count, long position) {
      for (int at = 0; at < count; ) {
        while (nextChange() <= position + at) {
          style = (int) changes.get(next++);
        }
        int end = (int) Math.min(count, nextChange() - position);
        for (int i = at; style != 0 && i < end; i++) {
          int letter = letters[i] == 'T' && (style & WITH_U) != 0 ? 'U' : letters[i];
          // Gaps and stops have the case bit already.
          letters[i] = (byte) ((style & LOWER_CASE) != 0 ? letter | CASE_BIT : letter);
        }
        at = end;
      }
    }

    private long nextChange() {
      return next < changes.limit() ? changes.get(next) >>> 32 : Long.MAX_VALUE;
    }
  }
}
