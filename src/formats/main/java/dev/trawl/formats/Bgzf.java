package dev.trawl.formats;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Sizes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The layout of bgzip's blocks: small gzip members whose headers give their size. */
final class Bgzf {
  static final int HEADER = 18;
  static final int TRAILER = 8;

  /** The largest size of a block, both compressed and decompressed. */
  static final int BLOCK = 64 * Sizes.KIB;

  /** A header up to the size, with -1 for the time, the level and the system. */
  private static final int[] MAGIC = {
    0x1f, 0x8b, 8, 4, -1, -1, -1, -1, -1, -1, 6, 0, 'B', 'C', 2, 0
  };

  private Bgzf() {}

  static boolean startsAt(Lookahead source) {
    return source.matchingPrefix(MAGIC) == MAGIC.length;
  }

  /** Waits for the next block and returns its size, or 0 if no whole block comes next. */
  static int wholeBlockAt(Lookahead source) {
    if (!startsAt(source) || !source.has(HEADER)) {
      return 0;
    }
    int size = sizeAt(source.array(), source.position());
    if (size < HEADER + TRAILER || !source.has(size)) {
      return 0;
    }
    int decoded = Bytes.intAt(source.array(), source.position() + size - 4);
    return decoded >= 0 && decoded <= BLOCK ? size : 0;
  }

  /** Whether {@link #wholeBlockAt} would return without blocking. */
  static boolean isBuffered(Lookahead source) {
    return source.buffered() >= HEADER
        && source.buffered() >= sizeAt(source.array(), source.position());
  }

  /** The size of the block whose header is at {@code start}. */
  static int sizeAt(byte[] bytes, int start) {
    return (bytes[start + HEADER - 2] & 0xff) + ((bytes[start + HEADER - 1] & 0xff) << 8) + 1;
  }

  /** Puts a header before and a trailer after {@code deflated} bytes, and returns the size. */
  static int frame(byte[] bytes, int start, int deflated, int crc, int decoded) {
    int size = HEADER + deflated + TRAILER;
    for (int i = 0; i < MAGIC.length; i++) {
      bytes[start + i] = (byte) Math.max(0, MAGIC[i]);
    }
    ByteBuffer.wrap(bytes)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(
            start + 9,
            (byte) 0xff) // 255 means an unknown OS. The standard end-of-file block has this value.
        .putShort(start + HEADER - 2, (short) (size - 1))
        .putInt(start + size - TRAILER, crc)
        .putInt(start + size - 4, decoded);
    return size;
  }
}
