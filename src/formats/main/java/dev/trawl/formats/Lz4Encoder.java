package dev.trawl.formats;

import dev.trawl.internal.base.Sizes;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.apache.commons.codec.digest.XXHash32;

/** Writes one lz4 frame, or the legacy format of {@code lz4 -l}. */
@SuppressWarnings("ByteBufferBackingArray") // BlockOutput allocates the buffer.
final class Lz4Encoder implements BlockEncoder {
  /** Announces independent blocks of up to 1 MiB, each with a checksum. */
  private static final String FRAME_HEADER = "04224d18706033";

  private static final String LEGACY_HEADER = "02214c18";
  private static final int UNCOMPRESSED = 1 << 31;

  /** A length of this much or more continues after the token. */
  private static final int LONG = 15;

  private final boolean legacy;

  Lz4Encoder(boolean legacy) {
    this.legacy = legacy;
  }

  @Override
  public int blockBytes() {
    return legacy ? 8 * Sizes.MIB : Sizes.MIB;
  }

  @Override
  public byte[] header() {
    return HexFormat.of().parseHex(legacy ? LEGACY_HEADER : FRAME_HEADER);
  }

  @Override
  public void encode(byte[] plain, int length, ByteBuffer stored) {
    if (length == 0) {
      return;
    }
    int start = stored.putInt(0).position();
    compress(plain, length, stored);
    boolean grew = !legacy && stored.position() - start > length;
    if (grew) {
      stored.position(start).put(plain, 0, length);
    }
    int size = stored.position() - start;
    stored.putInt(start - Integer.BYTES, grew ? size | UNCOMPRESSED : size);
    if (!legacy) {
      XXHash32 hash = new XXHash32();
      hash.update(stored.array(), start, size);
      stored.putInt((int) hash.getValue());
    }
  }

  @Override
  public byte[] trailer() {
    return new byte[legacy ? 0 : Integer.BYTES];
  }

  private static void compress(byte[] plain, int end, ByteBuffer stored) {
    int rest =
        RepeatFinder.find(
            plain,
            0,
            end,
            (from, to, distance, length) -> {
              int extra = length - RepeatFinder.SHORTEST;
              putLiterals(plain, from, to, Math.min(LONG, extra), stored);
              stored.putShort((short) distance);
              putLongLength(extra, stored);
            });
    putLiterals(plain, rest, end, 0, stored);
  }

  /** The token before the literals also holds four bits of the repeat's length. */
  private static void putLiterals(byte[] plain, int from, int to, int repeat, ByteBuffer stored) {
    stored.put((byte) (Math.min(LONG, to - from) << 4 | repeat));
    putLongLength(to - from, stored);
    stored.put(plain, from, to - from);
  }

  private static void putLongLength(int length, ByteBuffer stored) {
    for (int left = length - LONG; left >= 0; left -= 255) {
      stored.put((byte) Math.min(left, 255));
    }
  }
}
