package dev.trawl.internal.sink;

import dev.trawl.internal.base.Backlog;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spool;
import dev.trawl.internal.sink.SelectionOutput.Highlights;
import dev.trawl.internal.sink.SelectionOutput.MatchReceiver;
import dev.trawl.internal.sink.SelectionOutput.TextRecord;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The context of {@code -B}. The latest records are objects, and older ones bytes in a backlog. */
final class PrecedingRecords {
  private static final int HEAP_BYTES = Sizes.MIB;
  private static final int BUFFER_BYTES = 64 * Sizes.KIB;

  /** What a copy takes on the heap beside its text. */
  private static final int BYTES_PER_RECORD = 160;

  /** The number, the offset, the length of the text, and how many bounds of highlights follow. */
  private static final int HEAD_BYTES = 2 * Long.BYTES + 2 * Integer.BYTES;

  private final long wanted;
  private final Deque<TextRecord> recent = new ArrayDeque<>();
  private long recentBytes;

  private final Backlog backlog = new Backlog(HEAP_BYTES);
  private long spilled;

  /** The bytes that were read from the backlog, up to {@code position}, and are not yet used. */
  private ByteBuffer ahead = ByteBuffer.allocate(0);

  private long position;

  /** The start and the end of each match. */
  private record Bounds(IntList all) implements Highlights {
    @Override
    public void forEach(MatchReceiver receiver) {
      for (int i = 0; i < all.size(); i += 2) {
        receiver.match(all.get(i), all.get(i + 1));
      }
    }
  }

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
    recent.addLast(record.copy(new Bounds(bounds)));
    recentBytes += BYTES_PER_RECORD + (long) record.end() - record.start();
    if (spilled + recent.size() > wanted) {
      remove();
    }
    if (recentBytes > HEAP_BYTES) {
      spill();
    }
  }

  /** Hands the records over as context, oldest first, if there is a receiver. Forgets them. */
  void drainTo(@Nullable SelectionOutput receiver) {
    while (spilled + recent.size() > 0) {
      TextRecord oldest = remove();
      if (receiver != null) {
        receiver.accept(oldest, false);
      }
    }
  }

  void close() {
    backlog.close();
  }

  private TextRecord remove() {
    if (spilled == 0) {
      recentBytes -= BYTES_PER_RECORD + (long) recent.element().end();
      return recent.remove();
    }
    spilled--;
    ByteBuffer head = take(HEAD_BYTES);
    long number = head.getLong();
    long offset = head.getLong();
    byte[] text = new byte[head.getInt()];
    IntList bounds = new IntList();
    for (int left = head.getInt(); left > 0; left--) {
      bounds.add(take(Integer.BYTES).getInt());
    }
    for (int done = 0, count; done < text.length; done += count) {
      count = Math.min(BUFFER_BYTES, text.length - done);
      take(count).get(text, done, count);
    }
    return new TextRecord(text, 0, text.length, number, offset, new Bounds(bounds));
  }

  @SuppressWarnings("ByteBufferBackingArray") // It allocates the buffer.
  private ByteBuffer take(int bytes) {
    if (ahead.remaining() < bytes) {
      int count = (int) Math.min(BUFFER_BYTES, backlog.size() - position);
      int kept = ahead.remaining();
      ahead = ByteBuffer.allocate(kept + count).put(ahead).clear();
      try {
        backlog.read(position, ahead.array(), kept, count);
        position += count;
      } catch (IOException e) {
        throw Spool.failure(e);
      }
    }
    return ahead;
  }

  @SuppressWarnings("ReferenceEquality")
  private void spill() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (TextRecord record : recent) {
      IntList bounds = ((Bounds) record.highlights()).all();
      ByteBuffer head = ByteBuffer.allocate(HEAD_BYTES + Integer.BYTES * bounds.size());
      head.putLong(record.number())
          .putLong(record.offset())
          .putInt(record.end())
          .putInt(bounds.size());
      for (int i = 0; i < bounds.size(); i++) {
        head.putInt(bounds.get(i));
      }
      bytes.writeBytes(head.array());
      // Only the last record can be large, as it caused the spill. It is not copied again.
      if (record != recent.getLast()) {
        bytes.writeBytes(record.text());
      }
    }
    backlog.append(bytes.toByteArray(), 0, bytes.size());
    backlog.append(recent.getLast().text(), 0, recent.getLast().end());
    spilled += recent.size();
    recent.clear();
    recentBytes = 0;
  }
}
