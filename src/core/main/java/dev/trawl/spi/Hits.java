package dev.trawl.spi;

/** Receives positions in a text, such as those of the windows that pass the first filter. */
public interface Hits {
  /** Records a position and its value, which for the first filter is the length of the window. */
  void add(int position, int value);

  /**
   * Records {@code pairs[from, to)}, each a value above a position that is {@code shift} too large.
   */
  default void addShifted(long[] pairs, int from, int to, int shift) {
    for (int i = from; i < to; i++) {
      add((int) pairs[i] - shift, (int) (pairs[i] >>> 32));
    }
  }
}
