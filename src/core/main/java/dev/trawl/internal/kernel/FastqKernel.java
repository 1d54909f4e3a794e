package dev.trawl.internal.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Reads <em>plain</em> FASTQ records: four lines that end in LF, with only letters in the second
 * and as many qualities in the fourth. The ID, which is empty only if the header is, ends at a
 * space, a tab or the line's end, and holds no byte below a space.
 */
public interface FastqKernel {
  // The marks of a record. The first three are places in its own text.
  int START = 0;
  int ID_END = 1;
  int END = 2;

  /** Where its letters end among the sequences. */
  int LETTERS_END = 3;

  int MARKS = 4;

  /** The range {@code [from, to)}, which line feeds follow as padding. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Text(byte[] bytes, int from, int to) {}

  /**
   * Reads up to the first record that is incomplete or not plain, or until {@code marks} is full.
   *
   * @param mates if given, the records come in turn from {@code text} and from here
   * @param anyTitle whether a '+' line may hold anything; otherwise it is bare, or repeats the
   *     header or the ID
   * @param sequences receives from {@code size} on the letters, in upper case and with U as T, and
   *     a line feed after each record; it needs room for both ranges, and padding
   * @param marks receives {@link #MARKS} numbers for each record
   * @return the number of records
   */
  int readFastq(
      Text text, @Nullable Text mates, boolean anyTitle, byte[] sequences, int size, int[] marks);
}
