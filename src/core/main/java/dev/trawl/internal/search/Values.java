package dev.trawl.internal.search;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.Terminators;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A text that is cut into values, each followed by a separator. No match leaves its value. What few
 * values have, such as flags, is kept in lists that end with the last value that has it, so that
 * other formats pay nothing.
 */
public class Values {
  /** The flag of a value that began in an earlier batch. A source defines the higher bits. */
  public static final int CONTINUED = 1;

  protected final Terminators separator;
  protected byte[] bytes = new byte[Bytes.PADDING];
  protected int[] valueEnds = {};
  protected int valueCount;
  protected int sizeBefore;

  private final IntList flags = new IntList();
  private final IntList overlaps = new IntList();
  private final LongList origins = new LongList();
  private int allFlags;
  private byte @Nullable [] unfolded;

  protected Values(Terminators separator) {
    this.separator = separator;
  }

  public int valueCount() {
    return valueCount;
  }

  /** The values, which are followed by padding. */
  public byte[] bytes() {
    return bytes;
  }

  /** How many bytes the values and their separators take. */
  public int size() {
    return valueStart(valueCount);
  }

  public int valueStart(int value) {
    return value == 0 ? 0 : valueEnds[value - 1] + 1;
  }

  public int valueEnd(int value) {
    return valueEnds[value];
  }

  /** The first value from {@code first} on that does not end before this position. */
  public int valueAt(int position, int first) {
    int value = first;
    while (valueEnds[value] < position) {
      value++;
    }
    return value;
  }

  /** The same by binary search, or the number of values if all end before it. */
  public int search(int position) {
    int found = Arrays.binarySearch(valueEnds, 0, valueCount, position);
    return found >= 0 ? found : -found - 1;
  }

  /** Makes room for the values of this many stored bytes. Decoding never lengthens a value. */
  public void reserve(int rawBytes) {
    int needed = Math.addExact(size(), rawBytes);
    if (needed > bytes.length - Bytes.PADDING) {
      // Batches of lines differ a little in size, which should not cost a second array.
      bytes = Bytes.withRoom(bytes, needed + needed / 32);
    }
  }

  /** Adds a copy of these bytes as the next value of the record that has not ended yet. */
  public void addValue(byte[] value, int from, int to) {
    reserve(to - from + 1);
    System.arraycopy(value, from, bytes, size(), to - from);
    endValue(size() + (to - from));
  }

  /** Where each value ends, in a new array. */
  public int[] valueEnds() {
    return Arrays.copyOf(valueEnds, valueCount);
  }

  /**
   * A value owns the matches that start before here. Its later bytes are repeated elsewhere, in the
   * next batch or at its own start, and are here to complete those matches.
   */
  public int ownedEnd(int value) {
    return valueEnds[value] - orZero(overlaps, value);
  }

  public boolean has(int value, int flag) {
    return (orZero(flags, value) & flag) != 0;
  }

  /** If false, no value has the flag. */
  public boolean anyHas(int flag) {
    return (allFlags & flag) != 0;
  }

  /** The bytes as they were before {@link #fold} changed any. */
  public byte[] unfolded() {
    return unfolded == null ? bytes : unfolded;
  }

  /** The size that they had with the values that compaction has dropped. */
  public int sizeBeforeCompaction() {
    return Math.max(sizeBefore, size());
  }

  /** Takes over an array in which the next values have been written already. */
  public void adopt(byte[] filled) {
    bytes = filled;
  }

  /** Ends the value that was written to {@link #bytes} from {@link #size} on. */
  public void endValue(int end) {
    if (valueCount == valueEnds.length) {
      valueEnds = Arrays.copyOf(valueEnds, Sizes.grown(valueCount, 2L * valueCount));
    }
    bytes[end] = separator.usual();
    valueEnds[valueCount++] = end;
  }

  /** Gives a value more flags. */
  public void flag(int value, int bits) {
    if (bits != 0) {
      put(flags, value, orZero(flags, value) | bits);
      allFlags |= bits;
    }
  }

  /** Moves the end of a value, of which the last {@code overlap} bytes are then repeated. */
  public void setEnd(int value, int end, int overlap) {
    valueEnds[value] = end;
    put(overlaps, value, overlap);
  }

  /** Where a value starts in the whole of which it is an excerpt; else 0. */
  public long origin(int value) {
    return value < origins.size() ? origins.get(value) : 0;
  }

  /** Sets that, for one value after another. */
  public void setOrigin(int value, long origin) {
    if (origin != 0) {
      while (origins.size() < value) {
        origins.add(0);
      }
      origins.add(origin);
    }
  }

  /** Changes a byte for the engines alone. No value may be added afterwards. */
  public void fold(int position, byte folded) {
    if (unfolded == null) {
      unfolded = bytes.clone();
    }
    bytes[position] = folded;
  }

  protected final void keepValues(int kept) {
    valueCount = kept;
    flags.truncate(Math.min(flags.size(), kept));
    overlaps.truncate(Math.min(overlaps.size(), kept));
    origins.truncate(Math.min(origins.size(), kept));
    allFlags = kept == 0 ? 0 : allFlags;
    unfolded = null;
  }

  protected final void appendValues(Values other, int first, int end) {
    int from = other.valueStart(first);
    int length = other.valueStart(end) - from;
    int at = size();
    reserve(length);
    System.arraycopy(other.bytes, from, bytes, at, length);
    if (other.unfolded != null) {
      unfolded = Bytes.withRoom(unfolded == null ? bytes.clone() : unfolded, at + length);
      System.arraycopy(other.unfolded, from, unfolded, at, length);
    }
    for (int value = first; value < end; value++) {
      endValue(other.valueEnds[value] + at - from);
      put(overlaps, valueCount - 1, orZero(other.overlaps, value));
      flag(valueCount - 1, orZero(other.flags, value));
      setOrigin(valueCount - 1, other.origin(value));
    }
  }

  protected static int orZero(IntList list, int index) {
    return index < list.size() ? list.get(index) : 0;
  }

  /** Sets an element, unless the new one is 0. */
  protected static void put(IntList list, int index, int element) {
    if (element != 0) {
      while (list.size() <= index) {
        list.add(0);
      }
      list.set(index, element);
    }
  }
}
