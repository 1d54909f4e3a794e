package dev.trawl.internal.input;

/**
 * The records {@code [first, end)} of a {@link RecordTable}, which follow one another in an input.
 *
 * @param stored the bytes in which the table gives their places: the records as they were read, or
 *     as much of them as the sink needs
 * @param offset where index 0 of those bytes would be in the input
 * @param lines what to add to a record's {@link RecordTable#line} to count from its slice's start
 * @param recordsBefore how many of its slice's records come before the first
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RecordRange(
    byte[] stored, long offset, int first, int end, int lines, int recordsBefore) {
  /** How many of its slice's records come before this one. */
  public int numberOf(int record) {
    return recordsBefore + record - first;
  }

  RecordRange movedInInput(long shift) {
    return new RecordRange(stored, offset + shift, first, end, lines, recordsBefore);
  }
}
