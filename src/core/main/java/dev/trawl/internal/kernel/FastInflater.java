package dev.trawl.internal.kernel;

/**
 * Decodes raw DEFLATE as a stream, to the same bytes as the JDK's zlib and several times as fast.
 * For one thread at a time.
 */
public interface FastInflater {
  /** In the order of {@code Inflation} in {@code kernel_set.h}. */
  enum Status {
    UNFINISHED,
    /** All of the stream's bytes have been written, and none after it has been taken. */
    FINISHED,
    /** Earlier calls have written all that comes before the damage. */
    DAMAGED
  }

  /** Starts a new stream. */
  void reset();

  /**
   * Takes some of {@code stored[from, to)} and writes up to {@code length} bytes. If it has room
   * but writes nothing and is unfinished, it has taken them all and needs more.
   */
  Status inflate(byte[] stored, int from, int to, byte[] into, int offset, int length);

  /** How many bytes the last call took. */
  int taken();

  /** How many bytes the last call wrote. */
  int written();
}
