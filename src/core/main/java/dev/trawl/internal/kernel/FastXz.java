package dev.trawl.internal.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Decodes one xz stream and checks it, twice as fast as XZ for Java does. It holds memory outside
 * the heap until it is closed. For one thread at a time.
 */
public interface FastXz extends AutoCloseable {
  int UNFINISHED = 0;
  int ENDED = 1;
  int DAMAGED = 2;
  int TOO_LARGE = 3;

  /**
   * A decoder that takes no more than {@code mostBytes}, or null if the system has no liblzma or
   * the Java kernels are in use.
   */
  static @Nullable FastXz create(long mostBytes) {
    return Linked.FOUND == null ? null : Linked.FOUND.create(mostBytes);
  }

  /** Makes decoders, on any thread. */
  interface Factory {
    FastXz create(long mostBytes);
  }

  /** Looks for the library once, at first use. */
  final class Linked {
    private static final @Nullable Factory FOUND =
        LinkedLibraries.find(Factory.class, "dev.trawl.simd.Liblzma");

    private Linked() {}
  }

  /**
   * Takes some of {@code stored[from, to)}, but nothing after the stream's end, and writes up to
   * {@code length} bytes. It returns one of the constants.
   */
  int decode(byte[] stored, int from, int to, byte[] into, int offset, int length);

  /** How many bytes the last call took. */
  int taken();

  /** How many bytes the last call wrote, even if it then met damage. */
  int written();

  /** The memory that the stream needs, once it has proved {@link #TOO_LARGE}. */
  long neededBytes();

  @Override
  void close();
}
