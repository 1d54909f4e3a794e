package dev.trawl.internal.sink;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spool;
import dev.trawl.internal.sink.SelectionOutput.Highlights;
import dev.trawl.internal.sink.SelectionOutput.TextRecord;
import java.io.IOException;

/** The stored bytes of a record that is cut over batches, held until it is judged. */
final class CutRecord implements AutoCloseable {
  private static final int BUFFER_BYTES = 64 * Sizes.KIB;

  private final Spool held;

  /** How many of the bytes, the last ones, are its second mate's. */
  private long mateLength;

  CutRecord(long heapBytes) {
    held = new Spool(heapBytes);
  }

  void add(TextRecord part) {
    held.append(part.text(), part.start(), part.end() - part.start());
    mateLength += part.mateLength();
  }

  /** Hands over the bytes, a buffer at a time. */
  void passTo(SelectionOutput receiver, boolean selected) {
    long size = held.size();
    byte[] buffer = new byte[(int) Math.min(BUFFER_BYTES, size)];
    try {
      for (long at = 0; at < size; at += buffer.length) {
        int count = (int) Math.min(buffer.length, size - at);
        held.read(at, buffer, 0, count);
        int mate = (int) Sizes.clamp(at + count - (size - mateLength), 0, count);
        receiver.accept(new TextRecord(buffer, 0, count, 0, 0, Highlights.NONE, mate), selected);
      }
    } catch (IOException e) {
      throw Spool.failure(e);
    }
  }

  @Override
  public void close() {
    held.close();
  }
}
