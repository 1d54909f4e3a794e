package dev.trawl.internal.base;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Bytes that several threads can read at any position. */
public interface Storage extends Closeable {
  /** Reads exactly {@code length} bytes. */
  void read(long position, byte[] into, int offset, int length) throws IOException;

  @Override
  default void close() throws IOException {}

  /** The bytes in {@code [from, to)}. Closing the stream closes the storage. */
  default InputStream stream(long from, long to) {
    return new BulkStream() {
      private long position = from;

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = (int) Math.min(length, to - position);
        Storage.this.read(position, into, offset, count);
        position += count;
        return count == 0 && length > 0 ? -1 : count;
      }

      @Override
      public void close() throws IOException {
        Storage.this.close();
      }
    };
  }

  /** The bytes of a file; closing the storage closes the channel. */
  static Storage of(FileChannel file) {
    return new Storage() {
      /** The JDK copies through a native buffer as large as the read, which should stay cached. */
      private static final int STEP = 256 * Sizes.KIB;

      @Override
      public void read(long position, byte[] into, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
          ByteBuffer part = ByteBuffer.wrap(into, offset + done, Math.min(STEP, length - done));
          int count = file.read(part, position + done);
          if (count < 0) {
            throw new EOFException("the file shrank while it was being read");
          }
          done += count;
        }
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }

  /** The bytes of a buffer, by absolute index. */
  static Storage of(ByteBuffer buffer) {
    return (position, into, offset, length) -> buffer.get((int) position, into, offset, length);
  }
}
