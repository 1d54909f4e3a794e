package dev.trawl.internal.kernel;

/**
 * The arrays to which a kernel appends the records of a table or of JSON Lines.
 *
 * @param values the decoded values, each followed by a NUL
 * @param valueEnds the index of each of those NULs
 * @param records {@link #RECORD_INTS} ints for each record
 * @param seen gets a 1 for each wanted column, or each node of {@link KeyPaths}, that occurs
 * @param counts how many records, values and lines there are, before the call and after it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RecordArrays(
    byte[] values, int[] valueEnds, int[] records, byte[] seen, int[] counts) {
  public static final int RECORD_INTS = 4;

  // The ints of a record: its range in the text, the lines before it, and the values up to its end.
  public static final int START = 0;
  public static final int END = 1;
  public static final int LINE = 2;
  public static final int VALUES_END = 3;

  // The indexes of counts.
  public static final int RECORDS = 0;
  public static final int VALUES = 1;
  public static final int LINES = 2;
}
