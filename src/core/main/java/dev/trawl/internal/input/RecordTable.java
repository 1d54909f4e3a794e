package dev.trawl.internal.input;

import static dev.trawl.internal.kernel.RecordArrays.END;
import static dev.trawl.internal.kernel.RecordArrays.LINE;
import static dev.trawl.internal.kernel.RecordArrays.RECORD_INTS;
import static dev.trawl.internal.kernel.RecordArrays.START;
import static dev.trawl.internal.kernel.RecordArrays.VALUES_END;

import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.RecordArrays;
import dev.trawl.internal.search.Values;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.warning.TextCheck;
import java.util.Arrays;

/**
 * Parsed records: the place of each in its stored bytes, and its values. The values lie in one
 * buffer, each followed by a NUL, so that the engines take them for the lines of {@code grep -z}. A
 * value may itself hold any byte. What is selected together, such as two fields or two mates, is
 * one record with several values.
 */
public final class RecordTable extends Values implements Accountable {
  /** What follows each value, unless the source chooses another byte. */
  public static final Terminators SEPARATOR = Terminators.NUL;

  private int[] records = {};

  private int count;

  /** Ends with the last record that has a second mate. */
  private final IntList mateLengths = new IntList();

  public RecordTable() {
    this(SEPARATOR);
  }

  public RecordTable(Terminators separator) {
    super(separator);
  }

  /** The number of records. */
  public int count() {
    return count;
  }

  /** Where a record starts in its stored bytes. */
  public int start(int record) {
    return records[RECORD_INTS * record + START];
  }

  /** Where it ends there, after its line's terminator. */
  public int end(int record) {
    return records[RECORD_INTS * record + END];
  }

  /** How many lines its scanner had read before it. */
  public int line(int record) {
    return records[RECORD_INTS * record + LINE];
  }

  /** How many of its stored bytes, the last ones, are those of a second mate. */
  public int mateLength(int record) {
    return orZero(mateLengths, record);
  }

  public boolean hasMates() {
    return mateLengths.size() > 0;
  }

  /** Sets that for the latest record. */
  public void setMateLength(int length) {
    put(mateLengths, count - 1, length);
  }

  /** The number of a record's first value. For {@link #count} it is the number of all values. */
  public int firstValue(int record) {
    return record == 0 ? 0 : records[RECORD_INTS * (record - 1) + VALUES_END];
  }

  /** Where in {@link #bytes} a record's values start. */
  public int position(int record) {
    return valueStart(firstValue(record));
  }

  /** The record that holds a value, which must be {@code first} or a later one. */
  public int recordOf(int value, int first) {
    int record = first;
    while (records[RECORD_INTS * record + VALUES_END] <= value) {
      record++;
    }
    return record;
  }

  /** The first record from {@code first} on whose values end after this position. */
  public int recordAt(int position, int first) {
    int low = first;
    for (int high = count - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (position(middle + 1) > position) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Whether some value of a range's records holds the separator itself. */
  public boolean holdsSeparator(RecordRange range) {
    int values = firstValue(range.end()) - firstValue(range.first());
    return SEPARATOR.count(bytes, position(range.first()), position(range.end())) > values;
  }

  /** Drops all but the first records, and the values of one that was not ended. */
  public void truncate(int kept) {
    count = kept;
    mateLengths.truncate(Math.min(mateLengths.size(), kept));
    keepValues(firstValue(kept));
  }

  /** Makes the values since the last record a record, which is stored in {@code [start, end)}. */
  public void endRecord(int start, int end, int line) {
    int at = RECORD_INTS * count++;
    if (at + RECORD_INTS > records.length) {
      records = Arrays.copyOf(records, Sizes.grown(at, 2L * at + RECORD_INTS));
    }
    records[at + START] = start;
    records[at + END] = end;
    records[at + LINE] = line;
    records[at + VALUES_END] = valueCount;
  }

  /** Takes note of bytes that were put in front of the first value, and of the first record. */
  public void lengthenFirst(int valueBytes, int storedBytes) {
    for (int value = 0; valueBytes > 0 && value < valueCount; value++) {
      valueEnds[value] += valueBytes;
    }
    for (int at = 0; storedBytes > 0 && at < RECORD_INTS * count; at += RECORD_INTS) {
      records[at + START] += at == 0 ? 0 : storedBytes;
      records[at + END] += storedBytes;
    }
  }

  /** Copies records of another table, whose stored bytes have moved by {@code rawShift}. */
  public void append(RecordTable other, int first, int end, int rawShift) {
    for (int record = first; record < end; record++) {
      appendValues(other, other.firstValue(record), other.firstValue(record + 1));
      endRecord(other.start(record) + rawShift, other.end(record) + rawShift, other.line(record));
      setMateLength(other.mateLength(record));
    }
  }

  /** An empty table for some of this one's records. */
  RecordTable emptyCopy() {
    RecordTable copy = new RecordTable(separator);
    copy.sizeBefore = sizeBeforeCompaction();
    return copy;
  }

  /** Passes the values of the records from {@code first} on to a check of their text. */
  void check(TextCheck check, String name, int first) {
    // The check skips text with NULs as binary data.
    separateWith(Terminators.NEWLINE.usual(), first);
    check.check(name, bytes, position(first), size(), true, Terminators.NUL);
    separateWith(SEPARATOR.usual(), first);
  }

  /** Replaces the byte after each value of the records from {@code first} on. */
  public void separateWith(byte separator, int first) {
    for (int value = firstValue(first); value < valueCount; value++) {
      bytes[valueEnds[value]] = separator;
    }
  }

  /** Lends the arrays to a kernel. Afterwards {@link #accept} must be given the result. */
  public RecordArrays lend(byte[] seen, int lines) {
    return new RecordArrays(bytes, valueEnds, records, seen, new int[] {count, valueCount, lines});
  }

  public void accept(RecordArrays filled) {
    count = filled.counts()[RecordArrays.RECORDS];
    valueCount = filled.counts()[RecordArrays.VALUES];
  }

  @Override
  public long footprint() {
    return bytes.length + (long) Integer.BYTES * (valueEnds.length + (long) records.length);
  }
}
