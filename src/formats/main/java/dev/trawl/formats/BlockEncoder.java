package dev.trawl.formats;

import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A compression as a header, blocks that are encoded independently, and a trailer. */
interface BlockEncoder {
  /** The most that any encoder makes of {@code length} bytes, even if they do not compress. */
  static int bound(int length) {
    return length + length / 5 + Sizes.KIB;
  }

  /** The size of every block but the last, before it is encoded. */
  int blockBytes();

  default byte[] header() {
    return new byte[0];
  }

  /**
   * Appends a block to {@code stored}, a little-endian buffer with room for the {@link #bound}. The
   * block is empty only if the whole stream is. Several threads may call this at once.
   */
  void encode(byte[] plain, int length, ByteBuffer stored) throws IOException;

  default byte[] trailer() {
    return new byte[0];
  }
}
