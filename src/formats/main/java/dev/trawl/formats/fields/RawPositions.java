package dev.trawl.formats.fields;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.input.RecordTable;

/** Maps positions in one record's decoded values back to its raw text. */
final class RawPositions {
  private final RecordTable values = new RecordTable();

  // Where each range starts that was copied unchanged, in both coordinates.
  private final IntList decodedStarts = new IntList();
  private final IntList rawStarts = new IntList();

  private int range;

  /** Scans the record in {@code text[start, end)} again. */
  RawPositions(RecordLayout layout, byte[] text, int start, int end) {
    this(layout.recordScanner(), text, start, end);
  }

  RawPositions(RecordScanner scanner, byte[] text, int start, int end) {
    scanner.trace(this);
    scanner.scan(null, text, start, end, true, values);
  }

  /**
   * The raw position of one that counts from the record's first value. It is found from the last.
   */
  int of(int decoded) {
    while (range > 0 && decodedStarts.get(range) > decoded) {
      range--;
    }
    while (range + 1 < decodedStarts.size() && decodedStarts.get(range + 1) <= decoded) {
      range++;
    }
    return rawStarts.get(range) + (decoded - decodedStarts.get(range));
  }

  /** The raw position of each value's start. */
  int[] ofValues() {
    int[] starts = new int[values.firstValue(values.count())];
    for (int value = 0; value < starts.length; value++) {
      starts[value] = of(values.valueStart(value));
    }
    return starts;
  }

  void add(int decoded, int raw) {
    decodedStarts.add(decoded);
    rawStarts.add(raw);
  }
}
