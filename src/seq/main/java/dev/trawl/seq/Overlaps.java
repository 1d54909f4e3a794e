package dev.trawl.seq;

import dev.trawl.formats.records.ByteList;
import dev.trawl.formats.records.RecordReader;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.search.Values;
import org.jspecify.annotations.Nullable;

/**
 * Repeats letters so that every match lies whole in the value where it starts. A record that goes
 * on in the next batch has its last letters there again, and a circular one ends with its first
 * ones. It takes the batches in order.
 */
final class Overlaps {
  private final int overlap;
  private final boolean circular;
  private final boolean keepsIds;

  /** By how many letters a short circle may go on after its second lap. */
  private final int beyondLap;

  // Of the record that the latest batch did not end: its last letters, its first ones and its ID.
  private final ByteList carry = new ByteList();
  private final ByteList head = new ByteList();
  private final ByteList id = new ByteList();
  private long carryOffset;

  private final ByteList linear = new ByteList();

  Overlaps(int overlap, boolean circular, int beyondLap, Framing.Stored keep) {
    this.beyondLap = beyondLap;
    this.overlap = overlap;
    this.circular = circular;
    this.keepsIds = keep == Framing.Stored.NAMES;
  }

  /**
   * Completes the first value from the batch before, and the ends of circular records. Returns how
   * far into its sequence that value starts.
   *
   * @param open the reader of the last value's record, if that goes on in the next batch
   */
  long join(ParsedChunk parsed, @Nullable RecordReader open) {
    long offset = carryOffset;
    parsed.prepend(carry, id);
    parsed.table().flag(0, offset > 0 ? Values.CONTINUED : 0);
    if (circular) {
      closeCircles(parsed.text, parsed.table());
    }
    carry.resize(0);
    id.resize(0);
    carryOffset = 0;
    if (open != null) {
      split(parsed.table(), parsed.table().valueCount() == 1 ? offset : 0);
      id.set(open.header().array(), 0, keepsIds ? open.idLength() : 0);
    }
    return offset;
  }

  /** Leaves the end of the last value, which starts at this offset, to the next batch. */
  private void split(Values values, long offset) {
    int value = values.valueCount() - 1;
    int start = values.valueStart(value);
    int ceiling = values.valueEnd(value);
    int end = Math.max(start, ceiling - overlap);
    if (offset == 0) {
      head.set(values.bytes(), start, Math.min(ceiling, start + overlap));
    }
    carry.set(values.bytes(), end, ceiling);
    carryOffset = offset + end - start;
    values.setEnd(value, ceiling, ceiling - end);
  }

  private void closeCircles(ByteList text, Values values) {
    linear.set(text.array(), 0, text.size());
    text.resize(0);
    for (int value = 0, from = 0; value < values.valueCount(); value++) {
      int to = values.valueEnd(value);
      text.add(linear.array(), from, to);
      int end = text.size();
      if (!values.has(value, ParsedChunk.UNFINISHED)) {
        if (values.has(value, Values.CONTINUED)) {
          text.add(head.array(), 0, head.size());
        } else {
          int left = Math.min(overlap, to - from + beyondLap);
          for (; left > 0 && from < to; left -= to - from) {
            text.add(linear.array(), from, Math.min(to, from + left));
          }
        }
      }
      values.setEnd(value, text.size(), text.size() - end);
      text.add((byte) '\n');
      from = to + 1;
    }
    values.adopt(text.array());
  }
}
