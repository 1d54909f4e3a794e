package dev.trawl.internal.sink;

import dev.trawl.internal.base.Backlog;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spool;
import dev.trawl.internal.sink.SelectionOutput.TextRecord;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The context of {@code -B}: a queue of records, which overflows to disk if they are many. */
@SuppressWarnings("ByteBufferBackingArray") // It allocates its buffers.
final class PrecedingRecords {
  private static final int HEAP_BYTES = 2 * Sizes.MIB;
  private static final int BUFFER_BYTES = 64 * Sizes.KIB;

  /** The number, the offset, the length of the text, and how many bounds of highlights follow. */
  private static final int HEAD_BYTES = 2 * Long.BYTES + 2 * Integer.BYTES;

  private final long wanted;
  private long size;

  // The queue is the rest of the front buffer, the backlog from a position on, and the back buffer.
  private ByteBuffer front = ByteBuffer.allocate(BUFFER_BYTES).limit(0);
  private final Backlog backlog = new Backlog(HEAP_BYTES);
  private long position;
  private ByteBuffer back = ByteBuffer.allocate(BUFFER_BYTES);

  PrecedingRecords(long wanted) {
    this.wanted = wanted;
  }

  /** Keeps a copy of the record, and forgets the oldest if there are more than are wanted. */
  void add(TextRecord record) {
    IntList bounds = new IntList();
    record
        .highlights()
        .forEach(
            (start, end) -> {
              bounds.add(start - record.start());
              bounds.add(end - record.start());
            });
    int length = record.end() - record.start();
    ByteBuffer head = ByteBuffer.allocate(HEAD_BYTES + Integer.BYTES * bounds.size());
    head.putLong(record.number()).putLong(record.offset()).putInt(length).putInt(bounds.size());
    for (int i = 0; i < bounds.size(); i++) {
      head.putInt(bounds.get(i));
    }
    put(head.array(), 0, head.position());
    put(record.text(), record.start(), length);
    if (++size > wanted) {
      remove();
    }
  }

  /** Hands the records over as context, oldest first, and forgets them. */
  void drainTo(SelectionOutput receiver) {
    while (size > 0) {
      receiver.accept(remove(), false);
    }
  }

  void clear() {
    while (size > 0) {
      remove();
    }
  }

  void close() {
    backlog.close();
  }

  private TextRecord remove() {
    size--;
    ByteBuffer head = ByteBuffer.wrap(take(HEAD_BYTES));
    long number = head.getLong();
    long offset = head.getLong();
    int length = head.getInt();
    ByteBuffer bounds = ByteBuffer.wrap(take(Integer.BYTES * head.getInt()));
    return new TextRecord(
        take(length),
        0,
        length,
        number,
        offset,
        receiver -> {
          while (bounds.hasRemaining()) {
            receiver.match(bounds.getInt(), bounds.getInt());
          }
        });
  }

  private void put(byte[] bytes, int offset, int length) {
    if (length <= back.remaining()) {
      back.put(bytes, offset, length);
    } else {
      backlog.append(back.array(), 0, back.position());
      backlog.append(bytes, offset, length);
      back.clear();
    }
  }

  private byte[] take(int length) {
    byte[] bytes = new byte[length];
    for (int done = 0, count; done < length; done += count) {
      if (!front.hasRemaining()) {
        refill();
      }
      count = Math.min(length - done, front.remaining());
      front.get(bytes, done, count);
    }
    return bytes;
  }

  private void refill() {
    int count = (int) Math.min(BUFFER_BYTES, backlog.size() - position);
    if (count == 0) {
      ByteBuffer emptied = front.clear();
      front = back.flip();
      back = emptied;
      return;
    }
    try {
      backlog.read(position, front.clear().limit(count).array(), 0, count);
      position += count;
    } catch (IOException e) {
      throw Spool.failure(e);
    }
  }
}
