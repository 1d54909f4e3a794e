package dev.trawl.formats;

import dev.trawl.internal.base.Sizes;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.zip.CRC32;

/** Writes gzip as a series of members: large ones, or the small blocks of bgzip. */
@SuppressWarnings("ByteBufferBackingArray") // BlockOutput allocates the buffer.
final class GzipEncoder implements BlockEncoder {
  /** No name, no time and an unknown system. */
  private static final byte[] HEADER = HexFormat.of().parseHex("1f8b08000000000000ff");

  private static final byte[] BGZF_END =
      HexFormat.of().parseHex("1f8b08040000000000ff0600424302001b0003000000000000000000");

  /** Leaves room for bytes that do not compress to fit a bgzip block too. */
  private static final int BGZF_BYTES = 0xff00;

  /** Less than this does not repay the loading of libdeflate. */
  private static final int LIBDEFLATE_BYTES = 64 * Sizes.KIB;

  private final boolean bgzf;

  GzipEncoder(boolean bgzf) {
    this.bgzf = bgzf;
  }

  @Override
  public int blockBytes() {
    return bgzf ? 4 * BGZF_BYTES : Sizes.MIB;
  }

  @Override
  public void encode(byte[] plain, int length, ByteBuffer stored) {
    BlockCodec codec = codecFor(length);
    if (!bgzf) {
      member(codec, plain, 0, length, stored);
      return;
    }
    for (int from = 0; from < length; from += BGZF_BYTES) {
      int to = Math.min(length, from + BGZF_BYTES);
      int start = stored.position();
      int room = Math.min(Bgzf.BLOCK, stored.remaining()) - Bgzf.HEADER - Bgzf.TRAILER;
      int deflated = codec.deflate(plain, from, to, stored.array(), start + Bgzf.HEADER, room);
      stored.position(
          start + Bgzf.frame(stored.array(), start, deflated, crc(plain, from, to), to - from));
    }
  }

  @Override
  public byte[] trailer() {
    return bgzf ? BGZF_END : new byte[0];
  }

  /** The codec for compressing so many bytes at once. */
  static BlockCodec codecFor(int length) {
    return BlockCodec.after(length < LIBDEFLATE_BYTES ? 0 : Long.MAX_VALUE);
  }

  /** Appends one member. */
  static void member(BlockCodec codec, byte[] plain, int from, int to, ByteBuffer stored) {
    int start = stored.put(HEADER).position();
    int deflated = codec.deflate(plain, from, to, stored.array(), start, stored.remaining());
    stored.position(start + deflated).putInt(crc(plain, from, to)).putInt(to - from);
  }

  private static int crc(byte[] plain, int from, int to) {
    CRC32 crc = new CRC32();
    crc.update(plain, from, to - from);
    return (int) crc.getValue();
  }
}
