package dev.trawl.internal.base;

import java.util.Arrays;

/** A growing list of ints. */
public final class IntList {
  private static final int[] NONE = {};

  private int[] values = NONE;
  private int size;

  public int size() {
    return size;
  }

  public int get(int index) {
    return values[index];
  }

  public void set(int index, int value) {
    values[index] = value;
  }

  public void add(int value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, Sizes.grown(size, size + 1L));
    }
    values[size++] = value;
  }

  /** Makes room for this many more, and no others. */
  public void reserve(int more) {
    if (more > values.length - size) {
      values = Arrays.copyOf(values, Math.addExact(size, more));
    }
  }

  public void truncate(int newSize) {
    size = newSize;
  }

  public void clear() {
    size = 0;
  }

  public int[] toArray() {
    return Arrays.copyOf(values, size);
  }
}
