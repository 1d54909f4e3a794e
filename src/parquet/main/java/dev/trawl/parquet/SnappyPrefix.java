package dev.trawl.parquet;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The start of a snappy block as a block of its own. The library decodes only whole blocks, and a
 * sample should not cost a page of a hundred megabytes.
 */
final class SnappyPrefix {
  /** A literal's tag holds a length up to this. A larger number says how many bytes hold it. */
  private static final int SHORT_LITERAL = 60;

  private SnappyPrefix() {}

  /** A block that decodes to at least the first {@code size} bytes of {@code block[from, to)}. */
  static byte[] of(byte[] block, int from, int to, int size) throws Damage {
    ByteBuffer in = ByteBuffer.wrap(block, from, to - from);
    while (in.get() < 0) {
      // The block's length is replaced.
    }
    int start = in.position();
    int decoded = 0;
    while (decoded < size) {
      decoded += skipElement(in);
    }
    ByteBuffer prefix = ByteBuffer.allocate(to - from + Long.BYTES);
    for (; decoded >= 0x80; decoded >>= 7) {
      prefix.put((byte) (decoded | 0x80));
    }
    prefix.put((byte) decoded).put(block, start, in.position() - start);
    return Arrays.copyOf(prefix.array(), prefix.position());
  }

  /** Passes a literal or a copy, and returns how many bytes it decodes to. */
  private static int skipElement(ByteBuffer in) throws Damage {
    int tag = in.get() & 0xff;
    int kind = tag & 3;
    long length = kind == 1 ? (tag >> 2 & 7) + 4 : (tag >> 2) + 1;
    if (kind == 0 && length > SHORT_LITERAL) {
      long bytes = length - SHORT_LITERAL;
      length = 1;
      for (int i = 0; i < bytes; i++) {
        length += (long) (in.get() & 0xff) << (Byte.SIZE * i);
      }
    }
    long stored = kind == 0 ? length : 1 << (kind - 1);
    Damage.check(stored <= in.remaining(), "a snappy block is cut short");
    in.position(in.position() + (int) stored);
    return (int) length;
  }
}
