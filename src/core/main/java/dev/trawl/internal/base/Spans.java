package dev.trawl.internal.base;

/** Half-open ranges of a buffer. They are disjoint and in order after {@link #merge}. */
public final class Spans {
  private final LongList packed = new LongList();

  public int size() {
    return packed.size();
  }

  public int start(int index) {
    return (int) (packed.get(index) >>> 32);
  }

  public int end(int index) {
    return (int) packed.get(index);
  }

  /** Adds a range, joining it to the latest if they touch. */
  public void add(int start, int end) {
    int last = size() - 1;
    if (last >= 0 && start <= end(last) && end >= start(last)) {
      packed.set(last, pack(Math.min(start, start(last)), Math.max(end, end(last))));
    } else {
      packed.add(pack(start, end));
    }
  }

  public void addAll(Spans other) {
    packed.addAll(other.packed.array(), other.size());
  }

  /** Puts the ranges in order and joins those that touch. */
  public void merge() {
    packed.sortDistinct();
    int count = size();
    long[] sorted = packed.array();
    packed.clear();
    for (int i = 0; i < count; i++) {
      add((int) (sorted[i] >>> 32), (int) sorted[i]);
    }
  }

  public long totalLength() {
    long total = 0;
    for (int i = 0; i < size(); i++) {
      total += end(i) - start(i);
    }
    return total;
  }

  public void clear() {
    packed.clear();
  }

  private static long pack(int start, int end) {
    return (long) start << 32 | end;
  }
}
