package dev.trawl.internal.base;

import java.util.Arrays;

/** A growing list of longs. */
public final class LongList {
  private static final long[] NONE = {};

  /**
   * Up to this many values are sorted by merging. That is fast for a few runs that are nearly in
   * order, as hits are, and compiles in a small part of the time that the JDK's sort takes.
   */
  private static final int MOST_MERGED = 1 << 14;

  private long[] values = NONE;
  private int size;

  public int size() {
    return size;
  }

  public long get(int index) {
    return values[index];
  }

  public void set(int index, long value) {
    values[index] = value;
  }

  public void add(long value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, Sizes.grown(size, size + 1L));
    }
    values[size++] = value;
  }

  public void addAll(long[] more, int count) {
    addAll(more, 0, count);
  }

  public void addAll(long[] more, int from, int to) {
    reserve(to - from);
    System.arraycopy(more, from, values, size, to - from);
    size += to - from;
  }

  /** Makes room for this many more values. */
  public void reserve(int count) {
    if (count > values.length - size) {
      values = Arrays.copyOf(values, Sizes.grown(values.length, (long) size + count));
    }
  }

  public void truncate(int newSize) {
    size = newSize;
  }

  public void clear() {
    size = 0;
  }

  /** Sorts the values and drops repeats. */
  public void sortDistinct() {
    size = sortDistinct(values, 0, size);
  }

  /** The same for {@code values[from, to)}. Returns where the distinct ones then end. */
  public static int sortDistinct(long[] values, int from, int to) {
    // Values often arrive in order.
    int kept = Math.min(from + 1, to);
    while (kept < to && values[kept - 1] < values[kept]) {
      kept++;
    }
    if (kept < to) {
      if (to - from <= MOST_MERGED) {
        mergeSort(values, from, to);
      } else {
        Arrays.sort(values, from, to);
      }
      kept = from + 1;
      for (int i = kept; i < to; i++) {
        if (values[i] != values[kept - 1]) {
          values[kept++] = values[i];
        }
      }
    }
    return kept;
  }

  private static void mergeSort(long[] values, int from, int to) {
    long[] spare = new long[to - from];
    for (int width = 1; width < to - from; width *= 2) {
      mergePairs(values, from, to, width, spare);
    }
  }

  /** Merges each pair of sorted runs of this width. */
  private static void mergePairs(long[] values, int from, int to, int width, long[] spare) {
    for (int middle = from + width; middle < to; middle += 2 * width) {
      if (values[middle - 1] > values[middle]) {
        merge(values, middle - width, middle, Math.min(middle + width, to), spare);
      }
    }
  }

  private static void merge(long[] values, int from, int middle, int to, long[] spare) {
    System.arraycopy(values, from, spare, 0, middle - from);
    for (int left = 0, right = middle, into = from; into < right; into++) {
      values[into] = right < to && values[right] < spare[left] ? values[right++] : spare[left++];
    }
  }

  /** The backing array, which may be longer than the list and is replaced when the list grows. */
  public long[] array() {
    return values;
  }

  public long[] toArray() {
    return Arrays.copyOf(values, size);
  }
}
