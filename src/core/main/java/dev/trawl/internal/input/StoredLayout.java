package dev.trawl.internal.input;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The way back from the values of a format's records to their stored bytes. */
public interface StoredLayout {
  /**
   * For the record in {@code stored[start, end)}, maps a position in its values to one in {@code
   * stored}. Positions count from its first value, with one separator after each value.
   */
  IntUnaryOperator positionsIn(byte[] stored, int start, int end);

  /** The field of each of that record's values, as a query would name it; empty if it has none. */
  default List<String> fieldsIn(byte[] stored, int start, int end) {
    throw new UnsupportedOperationException("the format has no fields");
  }

  /** The first value of any field of that record, or null if it has none. */
  default byte @Nullable [] valueOf(String field, byte[] stored, int start, int end) {
    return null;
  }

  /**
   * Writes that record with other values, and all of its other bytes as they are.
   *
   * @param values one for each that it has; null for one that stays
   * @throws IOException if the format cannot hold them
   */
  default void rewrite(
      byte[] stored, int start, int end, List<byte @Nullable []> values, OutputStream out)
      throws IOException {
    throw new IOException("the records of this format cannot be written again");
  }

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
