package dev.trawl.internal.input;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Sizes;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A stream whose first bytes can be sampled before it is read. With a thread of its own,
 * decompression overlaps scanning, and a reader can tell that a pipe has paused, or stop early,
 * without blocking in a read.
 */
public final class ReadAhead implements Closeable {
  private static final int CAPACITY = Sizes.MIB;
  private static final int STEP = 64 * Sizes.KIB;

  /** Each read of the thread wakes the reader, so it asks for more than a sample does. */
  private static final int THREAD_STEP = CAPACITY / 4;

  private final InputStream stream;
  private final boolean threaded;

  /** Without a thread it grows to hold the sample, and never wraps. */
  private byte[] ring;

  private long produced;
  private long consumed;
  private boolean ended;
  private boolean closed;
  private @Nullable Throwable failure;

  private ReadAhead(InputStream stream, boolean threaded) {
    this.stream = stream;
    this.threaded = threaded;
    this.ring = new byte[threaded ? CAPACITY : 0];
  }

  /** Starts the thread. The stream is closed when it ends, or soon after the result is closed. */
  public static ReadAhead of(InputStream stream) {
    ReadAhead ahead = new ReadAhead(stream, true);
    Parallel.start("trawl-reader", ahead::produce);
    return ahead;
  }

  /** For a stream that never waits for a writer: all but a sample goes straight to the caller. */
  static ReadAhead withoutThread(InputStream stream) {
    return new ReadAhead(stream, false);
  }

  /** Reads at least one byte; or none, if none comes within {@code millis}; or -1 at the end. */
  public int read(byte[] into, int offset, int length, int millis) throws IOException {
    if (!threaded && !ended && produced == consumed) {
      return stream.read(into, offset, length);
    }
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

  /** The first bytes, as many as come within {@code millis}. Call it before any read. */
  public byte[] peek(int length, int millis) {
    sample(length);
    return Arrays.copyOf(ring, Math.min(length, await(length, millis)));
  }

  /** The stream's size if it is short and has been read to its end, or -1. */
  public synchronized long sizeIfEnded() {
    sample(CAPACITY);
    return ended ? produced : -1;
  }

  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
    if (!threaded) {
      Failures.closeQuietly(stream);
    }
  }

  private void sample(int length) {
    try {
      while (!threaded && produced < length && !ended) {
        ring = Bytes.withRoom(ring, (int) produced + STEP);
        int count = stream.read(ring, (int) produced, STEP);
        ended = count < 0;
        produced += Math.max(0, count);
      }
    } catch (IOException e) {
      failure = e;
      ended = true;
    }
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
        int count = stream.read(ring, at, Math.min(Math.min(room, THREAD_STEP), ring.length - at));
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
