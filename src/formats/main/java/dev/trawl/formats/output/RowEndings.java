package dev.trawl.formats.output;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.search.MatchBlock;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.OutputBuffer;
import java.util.Arrays;

/**
 * One thread's cache of how the rows of each pattern end. It grows with the number of patterns that
 * it meets, and is emptied when it is full at its largest size.
 *
 * <p>An ending's <em>place</em> is where it starts in {@link #bytes}, above its length.
 */
final class RowEndings {
  private static final int MOST_SLOTS = 64 * Sizes.KIB;
  private static final int BYTES_PER_SLOT = 24;
  private static final int LENGTH_BITS = 11;
  private static final int LONGEST = (1 << LENGTH_BITS) - 1;

  private final Format format;

  /** Open addressing. A slot has an ID above a place. */
  private long[] slots = new long[256];

  private int count;
  private byte[] bytes = new byte[slots.length * BYTES_PER_SLOT];
  private int size;
  private boolean full;
  private int[] places = {};

  /** Makes the ending for a pattern. */
  interface Format {
    byte[] endingOf(int id, byte[] pattern);
  }

  RowEndings(Format format) {
    this.format = format;
  }

  static int startOf(int place) {
    return place >>> LENGTH_BITS;
  }

  static int lengthOf(int place) {
    return place & LONGEST;
  }

  byte[] bytes() {
    return bytes;
  }

  /** Empties it if it is full, after which no earlier place is valid. */
  void makeRoom() {
    if (full) {
      startAgain();
    }
  }

  /** The places of the endings of some of a block's matches, by index; 0 where it has none. */
  int[] placesOf(MatchBlock block, int from, int to) {
    int[] ids = block.ids();
    if (places.length < to) {
      places = new int[ids.length];
    }
    for (int i = from; i < to; i++) {
      places[i] = (int) slots[indexOf(ids[i])];
    }
    return places;
  }

  /** Writes the ending for the match at which a cursor stands. */
  void write(Matches cursor, OutputBuffer out) {
    int id = cursor.id();
    int place = (int) slots[indexOf(id)];
    if (place != 0) {
      out.write(bytes, startOf(place), lengthOf(place));
    } else {
      out.write(add(id, cursor.pattern()));
    }
  }

  /** The slot of an ID, or else the free one for it. */
  private int indexOf(int id) {
    int mask = slots.length - 1;
    int index = ((id * 0x9e3779b9) >>> 16) & mask;
    while ((int) (slots[index] >>> 32) != id && slots[index] != 0) {
      index = (index + 1) & mask;
    }
    return index;
  }

  private byte[] add(int id, byte[] pattern) {
    byte[] ending = format.endingOf(id, pattern);
    if (ending.length > LONGEST) {
      return ending;
    }
    full |=
        count == slots.length / 4 * 3
            || size + ending.length + RowTemplate.ALWAYS_COPIED > bytes.length;
    if (!full) {
      System.arraycopy(ending, 0, bytes, size, ending.length);
      slots[indexOf(id)] = (long) id << 32 | (long) size << LENGTH_BITS | ending.length;
      size += ending.length;
      count++;
    }
    return ending;
  }

  private void startAgain() {
    if (slots.length < MOST_SLOTS) {
      slots = new long[4 * slots.length];
      bytes = new byte[slots.length * BYTES_PER_SLOT];
    } else {
      Arrays.fill(slots, 0);
    }
    count = 0;
    size = 0;
    full = false;
  }
}
