package dev.trawl.internal.store;

import dev.trawl.internal.base.Storage;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.concurrent.locks.StampedLock;

/**
 * A file of any size, mapped into memory. Unlike a channel it survives the interruption of a
 * reader. It outlives the file's name, and may be closed while other threads read.
 */
final class MappedFile implements Storage {
  private final Mapper mapper = Mapper.create();
  private final ByteBuffer[] segments;
  private final int segmentBytes;

  /** Reading memory that has been unmapped would crash the JVM. */
  private final StampedLock lock = new StampedLock();

  private boolean closed;

  MappedFile(FileChannel file, long size, int segmentBytes) throws IOException {
    this.segmentBytes = segmentBytes;
    segments = new ByteBuffer[Math.toIntExact((size + segmentBytes - 1) / segmentBytes)];
    for (int i = 0; i < segments.length; i++) {
      long start = (long) i * segmentBytes;
      segments[i] = mapper.map(file, start, Math.min(segmentBytes, size - start));
    }
  }

  @Override
  public void read(long position, byte[] into, int offset, int length) throws IOException {
    long stamp = lock.readLock();
    try {
      if (closed) {
        throw new IllegalStateException("the dictionary is closed");
      }
      for (int done = 0; done < length; ) {
        int at = (int) ((position + done) % segmentBytes);
        int count = Math.min(length - done, segmentBytes - at);
        segments[(int) ((position + done) / segmentBytes)].get(at, into, offset + done, count);
        done += count;
      }
    } catch (InternalError e) {
      // This is how the JVM reports a page that the file no longer has.
      throw new IOException("the file shrank while it was being read", e);
    } finally {
      lock.unlockRead(stamp);
      Reference.reachabilityFence(mapper);
    }
  }

  @Override
  public void close() {
    long stamp = lock.writeLock();
    try {
      closed = true;
      mapper.close();
    } finally {
      lock.unlockWrite(stamp);
    }
  }
}
