package dev.trawl.seq;

/**
 * The letters of each record that are searched, from the first to the last. Both count from 1, or
 * from -1 at the record's end.
 */
public record Region(long first, long last) {
  /** Letters are held until a record's end shows where such a place is. */
  public static final int MOST_FROM_END = 1_000_000_000;

  /** Whether both are places, in an order that some record has. */
  public boolean isValid() {
    return first != 0
        && last != 0
        && Math.min(first, last) >= -MOST_FROM_END
        && (first <= last || (first > 0 && last < 0));
  }

  /** Its start, from 0, in a record of this length. */
  long start(long length) {
    return first > 0 ? first - 1 : Math.max(0, length + first);
  }

  /** Its end, which lies before its start if the record is too short. */
  long end(long length) {
    return last > 0 ? Math.min(last, length) : length + last + 1;
  }
}
