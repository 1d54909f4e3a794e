package dev.trawl.internal.input;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/** A stream whose first bytes can be sampled before it is read. */
public interface ReadAhead extends Closeable {
  /**
   * Starts reading on a thread of its own. The stream is closed when it ends, or soon after the
   * result is closed.
   */
  static ReadAhead of(InputStream stream) {
    return ThreadedReadAhead.start(stream);
  }

  /** Reads at least one byte; or none, if none comes within {@code millis}; or -1 at the end. */
  int read(byte[] into, int offset, int length, int millis) throws IOException;

  /** The first bytes, as many as come within {@code millis}. Call it before any read. */
  byte[] peek(int length, int millis);

  /** The stream's size if it is short and has been read to its end, or -1. */
  long sizeIfEnded();

  @Override
  void close();
}
