package dev.trawl.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.internal.base.Sizes;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** Writes framed snappy. */
final class SnappyEncoder implements BlockEncoder {
  private static final int CHUNK_BYTES = 64 * Sizes.KIB;
  private static final int COMPRESSED = 0;
  private static final int UNCOMPRESSED = 1;
  private static final int CHECKSUM_MASK = 0xa282ead8;

  /** The most literals whose number fits in their tag. */
  private static final int SHORT_LITERALS = 60;

  private static final int TWO_LENGTH_BYTES = 61 << 2;
  private static final int COPY_WITH_TWO_DISTANCE_BYTES = 2;
  private static final int LONGEST_COPY = 64;

  @Override
  public int blockBytes() {
    return 16 * CHUNK_BYTES;
  }

  @Override
  public byte[] header() {
    return "\377\6\0\0sNaPpY".getBytes(ISO_8859_1);
  }

  @Override
  public void encode(byte[] plain, int length, ByteBuffer stored) {
    for (int from = 0; from < length; from += CHUNK_BYTES) {
      int size = Math.min(CHUNK_BYTES, length - from);
      CRC32C crc = new CRC32C();
      crc.update(plain, from, size);
      int chunk = stored.position();
      stored.putInt(0).putInt(Integer.rotateRight((int) crc.getValue(), 15) + CHECKSUM_MASK);
      int data = stored.position();
      compress(plain, from, from + size, stored);
      boolean grew = stored.position() - data > size;
      if (grew) {
        stored.position(data).put(plain, from, size);
      }
      int chunkSize = stored.position() - chunk - Integer.BYTES;
      stored.putInt(chunk, chunkSize << 8 | (grew ? UNCOMPRESSED : COMPRESSED));
    }
  }

  private static void compress(byte[] plain, int start, int end, ByteBuffer stored) {
    int size = end - start;
    for (; size >= 0x80; size >>>= 7) {
      stored.put((byte) (size | 0x80));
    }
    stored.put((byte) size);
    int rest =
        RepeatFinder.find(
            plain,
            start,
            end,
            (from, to, distance, length) -> {
              putLiterals(plain, from, to, stored);
              for (int left = length; left > 0; left -= LONGEST_COPY) {
                int part = Math.min(left, LONGEST_COPY);
                stored.put((byte) ((part - 1) << 2 | COPY_WITH_TWO_DISTANCE_BYTES));
                stored.putShort((short) distance);
              }
            });
    putLiterals(plain, rest, end, stored);
  }

  private static void putLiterals(byte[] plain, int from, int to, ByteBuffer stored) {
    int count = to - from;
    if (count > SHORT_LITERALS) {
      stored.put((byte) TWO_LENGTH_BYTES).putShort((short) (count - 1));
    } else if (count > 0) {
      stored.put((byte) ((count - 1) << 2));
    }
    stored.put(plain, from, count);
  }
}
