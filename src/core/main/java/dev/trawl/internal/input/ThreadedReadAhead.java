package dev.trawl.internal.input;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stream on a thread of its own. Decompression then overlaps scanning, and a reader can
 * tell that a pipe has paused, or stop early, without blocking in a read.
 */
final class ThreadedReadAhead implements ReadAhead {
  private static final int CAPACITY = Sizes.MIB;
  private static final int STEP = 64 * Sizes.KIB;

  private final InputStream stream;
  private final byte[] ring = new byte[CAPACITY];
  private long produced;
  private long consumed;
  private boolean ended;
  private boolean closed;
  private @Nullable Throwable failure;

  private ThreadedReadAhead(InputStream stream) {
    this.stream = stream;
  }

  static ReadAhead start(InputStream stream) {
    ThreadedReadAhead ahead = new ThreadedReadAhead(stream);
    Parallel.start("trawl-reader", ahead::produce);
    return ahead;
  }

  @Override
  public int read(byte[] into, int offset, int length, int millis) throws IOException {
    int count = await(1, millis);
    if (count == 0) {
      return endOrPause();
    }
    int at = (int) (consumed % ring.length);
    count = Math.min(Math.min(count, length), ring.length - at);
    System.arraycopy(ring, at, into, offset, count);
    synchronized (this) {
      consumed += count;
      // Waking the producer after every read would cost more than the copying.
      if (produced - consumed <= ring.length / 2) {
        notifyAll();
      }
    }
    return count;
  }

  @Override
  public byte[] peek(int length, int millis) {
    return Arrays.copyOf(ring, Math.min(length, await(length, millis)));
  }

  @Override
  public synchronized long sizeIfEnded() {
    return ended ? produced : -1;
  }

  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
  }

  private synchronized int await(int wanted, int millis) {
    long deadline = System.nanoTime() + millis * 1_000_000L;
    try {
      for (long left = millis * 1_000_000L; produced - consumed < wanted && !ended && left > 0; ) {
        TimeUnit.NANOSECONDS.timedWait(this, left);
        left = deadline - System.nanoTime();
      }
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    }
    return (int) (produced - consumed);
  }

  private synchronized int endOrPause() throws IOException {
    if (!ended || produced > consumed) {
      return 0;
    }
    if (failure instanceof IOException io) {
      throw io;
    }
    if (failure != null) {
      throw Failures.rethrow(failure);
    }
    return -1;
  }

  private void produce() {
    Throwable thrown = null;
    try (stream) {
      for (int room = advance(0); room > 0; ) {
        int at = (int) (produced % ring.length);
        int count = stream.read(ring, at, Math.min(Math.min(room, STEP), ring.length - at));
        room = count < 0 ? 0 : advance(count);
      }
    } catch (Throwable e) {
      thrown = e;
    }
    synchronized (this) {
      failure = thrown;
      ended = true;
      notifyAll();
    }
  }

  /** Publishes bytes, and waits for room for more; returns 0 if they are no longer wanted. */
  private synchronized int advance(int count) {
    produced += count;
    notifyAll();
    try {
      while (produced - consumed == ring.length && !closed) {
        wait();
      }
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    }
    return closed ? 0 : (int) (ring.length - (produced - consumed));
  }
}
