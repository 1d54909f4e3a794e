package dev.trawl.internal.input;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Spool;
import java.io.IOException;

/** Keeps the long gaps of a stream for a sink that copies it, and reads each back in its turn. */
final class OmittedText {
  final Spool spool;

  // What is left of the current gap: from this position in this one of its ranges on.
  private LongList parts = new LongList();
  private int part;
  private long position;

  OmittedText(long heapBytes) {
    spool = new Spool(heapBytes);
  }

  void begin(Omission gap) {
    parts = gap.parts();
    part = 0;
    position = parts.get(0);
  }

  boolean hasMore() {
    return part < parts.size();
  }

  /** Reads up to this many bytes as a batch's text. Returns how many. */
  int read(Batch batch, int wanted) {
    long left = parts.get(part + 1) - position;
    int count = (int) Math.min(left, wanted);
    try {
      batch.read(spool, position, 0, count);
    } catch (IOException e) {
      throw Spool.failure(e);
    }
    position += count;
    if (count == left) {
      part += 2;
      position = hasMore() ? parts.get(part) : 0;
    }
    return count;
  }
}
