package dev.trawl.internal.kernel;

/** Writes the matches in a sequence as rows of BED6. */
public interface BedKernel {
  /** Pattern i's name is {@code bytes[bounds[i], bounds[i + 1])}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Names(byte[] bytes, int[] bounds) {}

  /**
   * Some matches in one record.
   *
   * @param record its name, as it is to be written
   * @param shift what makes a start or an end an offset in the record
   * @param ids twice the pattern's number, and one more on the reverse strand
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Sites(byte[] record, long shift, int[] starts, int[] ends, int[] ids) {}

  /**
   * Writes a row for each match in {@code [from, to)}. It stops at one whose row may not fit, or
   * whose name is empty or is not printable ASCII without a backslash.
   *
   * @param into receives the rows from {@code size} on; any byte after them may be overwritten
   * @return the match at which it stopped, above where the rows end
   */
  long writeBed(Sites sites, int from, int to, Names names, byte[] into, int size);
}
