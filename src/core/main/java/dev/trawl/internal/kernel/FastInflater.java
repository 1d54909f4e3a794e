package dev.trawl.internal.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Decodes raw DEFLATE as a stream, faster than the JDK does. It accepts some damaged data that zlib
 * refuses, and may withhold the last bytes before a cut, so its caller must check a checksum. For
 * one thread at a time.
 */
public interface FastInflater {
  int UNFINISHED = -1;
  int DAMAGED = -2;

  /** How many bytes it may take beyond those that it has used. */
  int MOST_UNUSED = 8;

  /** A new inflater, or null if there is none for this machine or the Java kernels are in use. */
  static @Nullable FastInflater create() {
    return Prototype.FOUND == null ? null : Prototype.FOUND.another();
  }

  /** Looks for an inflater once, at first use. */
  final class Prototype {
    private static final @Nullable FastInflater FOUND =
        LinkedLibraries.find(FastInflater.class, "dev.trawl.simd.IsalInflater");

    private Prototype() {}
  }

  /** A new inflater of the same kind. Any thread may call this. */
  FastInflater another();

  /** Starts a new stream. */
  void reset();

  /**
   * Takes some of {@code stored[from, to)} and writes up to {@code length} bytes.
   *
   * @return {@link #UNFINISHED} or {@link #DAMAGED}; or at the stream's end, how many of the bytes
   *     that all the calls took lie after it
   */
  int inflate(byte[] stored, int from, int to, byte[] into, int offset, int length);

  /** How many bytes the last call took, unless it met damage. */
  int taken();

  /** How many bytes the last call wrote. Before damage, it may leave out the last few. */
  int written();
}
