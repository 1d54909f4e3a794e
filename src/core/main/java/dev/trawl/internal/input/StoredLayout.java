package dev.trawl.internal.input;

import java.util.function.IntUnaryOperator;

/** The way back from the values of a format's records to their stored bytes. */
public interface StoredLayout {
  /**
   * For the record in {@code stored[start, end)}, maps a position in its values to one in {@code
   * stored}. Positions count from its first value, with one separator after each value.
   */
  IntUnaryOperator positionsIn(byte[] stored, int start, int end);

  /** Whether no record has more than one value, which makes counting records faster. */
  default boolean hasOneValueAtMost() {
    return false;
  }

  /**
   * Whether each record is stored with the separator that precedes it, and without a line end, as
   * the elements of an array are.
   */
  default boolean hasSeparators() {
    return false;
  }

  /** Where the record that is stored from {@code start} on begins, after its separator. */
  default int textStart(byte[] stored, int start) {
    return start;
  }

  /** Where a copy starts with that record, if it leaves out all those before it. */
  default int startAsFirst(byte[] stored, int start) {
    return start;
  }

  /** Whether a record's values may be longer than it is. */
  default boolean mayBeCompressed() {
    return false;
  }
}
