package dev.trawl.formats.records;

import static dev.trawl.internal.kernel.FastqKernel.END;
import static dev.trawl.internal.kernel.FastqKernel.ID_END;
import static dev.trawl.internal.kernel.FastqKernel.LETTERS_END;
import static dev.trawl.internal.kernel.FastqKernel.MARKS;
import static dev.trawl.internal.kernel.FastqKernel.START;

import dev.trawl.internal.kernel.FastqKernel;
import dev.trawl.internal.kernel.Kernels;

/**
 * Consecutive FASTQ records that a {@link FastqKernel} parsed in one call: the fast path beside
 * {@link RecordReader#step}. It takes only records that the reader would accept without a word, and
 * leaves the others to it. A run is valid until its readers are used again.
 */
public final class FastqRun {
  private static final int MOST_RECORDS = 1024;

  private final int[] marks = new int[MOST_RECORDS * MARKS];
  private final RecordReader[] readers = new RecordReader[2];

  /**
   * Parses the next records, and returns how many. The readers stay where they are.
   *
   * @param seconds the same as {@code firsts}, unless mates are in two files
   * @param paired whether to take only whole pairs, whose mates are counted apart
   * @param anyTitle whether to take records whose '+' line names another record
   */
  public int parse(
      RecordReader firsts,
      RecordReader seconds,
      boolean paired,
      boolean anyTitle,
      ByteList sequences) {
    if (!firsts.expectsPlainFastq() || !seconds.expectsPlainFastq()) {
      return 0;
    }
    readers[0] = firsts;
    readers[1] = seconds;
    // What the last run left is mostly part of a record, which the kernel would read in vain.
    firsts.in.topUp();
    if (!isOneFile()) {
      seconds.in.topUp();
    }
    int count = callKernel(anyTitle, sequences);
    return paired ? count - count % 2 : count;
  }

  /**
   * Moves the readers past the first {@code count} records, and adds their letters to the list that
   * they were parsed for. A line feed follows each record's.
   */
  public void take(int count, ByteList sequences) {
    if (count == 0) {
      return;
    }
    int files = isOneFile() ? 1 : 2;
    for (int last = count - files; last < count; last++) {
      readers[last & 1].skip(count / files, start(last), end(last));
    }
    sequences.resize(lettersEnd(count - 1) + 1);
  }

  /** The array that holds a record. */
  public byte[] bytes(int record) {
    return readers[record & 1].in.bytes;
  }

  public int start(int record) {
    return marks[MARKS * record + START];
  }

  public int end(int record) {
    return marks[MARKS * record + END];
  }

  public int idStart(int record) {
    return start(record) + 1;
  }

  public int idEnd(int record) {
    return marks[MARKS * record + ID_END];
  }

  /** Where a record's letters end in the list of sequences. */
  public int lettersEnd(int record) {
    return marks[MARKS * record + LETTERS_END];
  }

  private int callKernel(boolean anyTitle, ByteList sequences) {
    RecordBuffer first = readers[0].in;
    RecordBuffer second = readers[1].in;

    int length = first.remaining() + (isOneFile() ? 0 : second.remaining());
    FastqKernel vector = Kernels.forBytes(length);
    return (vector != null ? vector : JavaFastqKernel.INSTANCE)
        .readFastq(
            unparsed(first),
            isOneFile() ? null : unparsed(second),
            anyTitle,
            sequences.reserve(length),
            sequences.size(),
            marks);
  }

  private static FastqKernel.Text unparsed(RecordBuffer buffer) {
    return new FastqKernel.Text(buffer.bytes, buffer.position, buffer.limit);
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isOneFile() {
    return readers[0] == readers[1];
  }
}
