package dev.trawl.internal.base;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * A queue of bytes, which are read once and in order. What exceeds its share of the heap waits on
 * disk. Thread-safe.
 */
public final class Backlog implements Storage {
  private static final int HEAP_SEGMENT = 256 * Sizes.KIB;

  private final long heapBytes;
  private final Deque<Segment> segments = new ArrayDeque<>();
  private long end;
  private boolean closed;

  private record Segment(long start, long capacity, Spool bytes) {}

  public Backlog(long heapBytes) {
    this.heapBytes = heapBytes;
  }

  /** How many bytes have been appended. */
  public synchronized long size() {
    return end;
  }

  /** Also drops the segments that end before the last byte read. */
  @Override
  public synchronized void read(long position, byte[] into, int offset, int length)
      throws IOException {
    for (int done = 0; done < length; ) {
      Segment first = segments.element();
      long at = position + done - first.start();
      int count = (int) Math.min(length - done, first.bytes().size() - at);
      if (count > 0) {
        first.bytes().read(at, into, offset + done, count);
        done += count;
      } else {
        segments.remove().bytes().close();
      }
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    while (!segments.isEmpty()) {
      segments.remove().bytes().close();
    }
  }

  public synchronized void append(byte[] bytes, int offset, int length) {
    // The thread that reads ahead may outlast a search that failed.
    if (closed || length == 0) {
      return;
    }
    Segment last = segments.peekLast();
    if (last == null || last.bytes().size() >= last.capacity()) {
      long held = last == null ? 0 : end - segments.element().start();
      // Each file doubles the backlog, so that few are open.
      last =
          held < heapBytes
              ? new Segment(end, HEAP_SEGMENT, new Spool(Long.MAX_VALUE))
              : new Segment(end, held, new Spool(0));
      segments.add(last);
    }
    last.bytes().append(bytes, offset, length);
    end += length;
  }
}
