package dev.trawl.formats.output;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.OutputBuffer;
import java.util.Arrays;

/**
 * One thread's cache of how the rows of each pattern end. It grows with the number of patterns that
 * it meets, and is emptied when it is full at its largest size.
 */
final class RowEndings {
  private static final int MOST_SLOTS = 64 * Sizes.KIB;
  private static final int BYTES_PER_SLOT = 16;
  private static final int LENGTH_BITS = 11;
  private static final int LONGEST = (1 << LENGTH_BITS) - 1;

  private final Format format;

  /** Open addressing. A slot has an ID, above where its ending starts, above that one's length. */
  private long[] slots = new long[256];

  private int count;
  private byte[] endings = new byte[slots.length * BYTES_PER_SLOT];
  private int size;

  /** Makes the ending for a pattern. */
  interface Format {
    byte[] endingOf(int id, byte[] pattern);
  }

  RowEndings(Format format) {
    this.format = format;
  }

  /** Writes the ending for the match at which a cursor stands. */
  void write(Matches cursor, OutputBuffer out) {
    int id = cursor.id();
    long slot = slots[indexOf(id)];
    if (slot != 0) {
      out.write(endings, (int) slot >>> LENGTH_BITS, (int) slot & LONGEST);
    } else {
      out.write(add(id, cursor.pattern()));
    }
  }

  /** The slot of an ID, or else the free one for it. */
  private int indexOf(int id) {
    int mask = slots.length - 1;
    int index = ((id * 0x9e3779b9) >>> 16) & mask;
    while (slots[index] != 0 && (int) (slots[index] >>> 32) != id) {
      index = (index + 1) & mask;
    }
    return index;
  }

  private byte[] add(int id, byte[] pattern) {
    byte[] ending = format.endingOf(id, pattern);
    if (ending.length > LONGEST) {
      return ending;
    }
    if (count == slots.length / 4 * 3 || size + ending.length > endings.length) {
      startAgain();
    }
    System.arraycopy(ending, 0, endings, size, ending.length);
    slots[indexOf(id)] = (long) id << 32 | (long) size << LENGTH_BITS | ending.length;
    size += ending.length;
    count++;
    return ending;
  }

  private void startAgain() {
    if (slots.length < MOST_SLOTS) {
      slots = new long[4 * slots.length];
      endings = new byte[slots.length * BYTES_PER_SLOT];
    } else {
      Arrays.fill(slots, 0);
    }
    count = 0;
    size = 0;
  }
}
