package dev.trawl.internal.kernel;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Decodes and hashes lz4's blocks, for any number of threads. */
public interface Lz4Codec {
  /** liblz4, or null if there is none for this machine or the Java kernels are in use. */
  static @Nullable Lz4Codec linked() {
    return Linked.FOUND;
  }

  /** Looks for the library once, at first use. */
  final class Linked {
    private static final @Nullable Lz4Codec FOUND =
        LinkedLibraries.find(Lz4Codec.class, "dev.trawl.simd.Liblz4");

    private Linked() {}
  }

  /** The XXH32 of the bytes so far, with a seed of zero. */
  interface Hash {
    void update(byte[] bytes, int offset, int length);

    int value();
  }

  /**
   * Decodes the block {@code stored[from, to)} into the {@code room} bytes at {@code at}, and
   * returns its size. Damage makes it throw, perhaps an unchecked exception.
   */
  int decompress(byte[] stored, int from, int to, byte[] into, int at, int room) throws IOException;

  Hash newHash();

  default int hash(byte[] bytes, int offset, int length) {
    Hash hash = newHash();
    hash.update(bytes, offset, length);
    return hash.value();
  }
}
