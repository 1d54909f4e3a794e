package dev.trawl.internal.base;

import dev.trawl.internal.kernel.FilterScanner;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Word-at-a-time access to byte arrays. */
public final class Bytes {
  /** Spare bytes after the content of every buffer, so that wide loads need no tail loop. */
  public static final int PADDING = FilterScanner.PADDING;

  public static final long ONES = 0x0101010101010101L;
  public static final long HIGH_BITS = 0x8080808080808080L;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Bytes() {}

  /** The eight bytes at {@code index}, the first in the low bits. */
  public static long word(byte[] bytes, int index) {
    return (long) WORDS.get(bytes, index);
  }

  public static void putWord(byte[] bytes, int index, long word) {
    WORDS.set(bytes, index, word);
  }

  /** The four bytes at {@code index}, likewise. */
  public static int intAt(byte[] bytes, int index) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(index);
  }

  /** The high bit of each byte of {@code word} that is zero. */
  public static long zeroBytes(long word) {
    return ~(((word & ~HIGH_BITS) + ~HIGH_BITS) | word) & HIGH_BITS;
  }

  /** The CRC32C of a range. */
  public static int checksum(byte[] bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, length);
    return (int) crc.getValue();
  }

  /** {@code bytes}, or a larger copy, with room for {@code length} bytes and the padding. */
  public static byte[] withRoom(byte[] bytes, int length) {
    if (length <= bytes.length - PADDING) {
      return bytes;
    }
    return Arrays.copyOf(bytes, Sizes.grown(bytes.length, (long) length + PADDING));
  }
}
