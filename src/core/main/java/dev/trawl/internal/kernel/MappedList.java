package dev.trawl.internal.kernel;

import java.nio.ByteBuffer;

/**
 * A list's file, mapped into memory. Reading it cannot crash the JVM even if the file shrinks, but
 * what was read counts only if the file turns out afterward not to have changed.
 */
public interface MappedList extends AutoCloseable {
  /** What has happened to the file since it was mapped. */
  enum State {
    UNTOUCHED,
    /** It may have been written to, perhaps only after its former end. */
    TOUCHED,
    /** It is shorter, or some of it could not be read. */
    CUT
  }

  /** The file and eight bytes of padding, in little-endian order. Read it by index only. */
  ByteBuffer bytes();

  State state();

  /** No thread may still be reading. */
  @Override
  void close();
}
