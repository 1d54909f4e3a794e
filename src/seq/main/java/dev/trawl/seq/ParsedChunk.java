package dev.trawl.seq;

import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.search.Values;

/**
 * The sequences that a {@link RecordParser} writes into a batch, a line feed after each. A
 * sequence, or what of a long one falls in this batch, becomes a value. In a search for an {@link
 * IdList}, IDs take the place of the sequences.
 */
final class ParsedChunk {
  // Flags of a value.
  static final int PROTEIN = Values.CONTINUED << 1;
  static final int UNFINISHED = PROTEIN << 1;
  static final int ID_OF_MATE = UNFINISHED << 1;

  final ByteList text = new ByteList();

  /** The stored bytes that the sink needs. */
  final ByteList kept = new ByteList();

  /** The letters of the longest value. */
  int longest;

  /** The letters of all records, whatever of them is searched. */
  long bases;

  private RecordTable table = new RecordTable();
  private int recordStart;
  private int mateStart;

  /** Drops all values, and starts to write into a batch. */
  void start(Batch batch) {
    text.reuse(batch.text());
    kept.reuse(batch.stored());
    table = batch.table();
    table.truncate(0);
    recordStart = 0;
    mateStart = 0;
    longest = 0;
    bases = 0;
  }

  RecordTable table() {
    return table;
  }

  /** Makes a value of the text from the last one to {@code end}, where a line feed is put. */
  void endValue(int end, int flags) {
    longest = Math.max(longest, end - table.size());
    table.adopt(text.array());
    table.endValue(end);
    table.flag(table.valueCount() - 1, flags);
  }

  /** The same for all of the text. */
  void endValue(int flags) {
    text.add((byte) '\n');
    endValue(text.size() - 1, flags);
  }

  /** Says that the next kept bytes are those of a second mate. */
  void startSecondMate() {
    mateStart = kept.size();
  }

  /** Makes a record of the values and the kept bytes since the last one. */
  void endRecord(boolean hasSecondMate) {
    table.endRecord(recordStart, kept.size(), 0);
    if (hasSecondMate) {
      table.setMateLength(kept.size() - mateStart);
    }
    recordStart = kept.size();
  }

  /** Puts letters at the start of the first value, and kept bytes at that of the first record. */
  void prepend(ByteList letters, ByteList keptBytes) {
    text.prepend(letters);
    kept.prepend(keptBytes);
    table.adopt(text.array());
    table.lengthenFirst(letters.size(), keptBytes.size());
  }
}
