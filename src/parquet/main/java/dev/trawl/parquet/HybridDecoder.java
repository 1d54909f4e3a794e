package dev.trawl.parquet;

/**
 * The runs and bit-packed groups in which levels and dictionary indexes are stored. The library's
 * decoder allocates an array for each group, of whatever size its header declares.
 */
final class HybridDecoder {
  private final byte[] bytes;
  private final int end;
  private final int width;
  private int position;

  /** How many values the current run or group still has. */
  private long left;

  private boolean packed;
  private int repeated;
  private long bits;
  private int bitCount;

  HybridDecoder(byte[] bytes, int from, int to, int width) throws Damage {
    Damage.check(width >= 0 && width <= Integer.SIZE, "a bit width is too large");
    this.bytes = bytes;
    this.position = from;
    this.end = to;
    this.width = width;
  }

  int next() throws Damage {
    while (left == 0) {
      readHeader();
    }
    left--;
    return packed ? unpack() : repeated;
  }

  private int unpack() throws Damage {
    for (; bitCount < width; bitCount += Byte.SIZE) {
      bits |= (long) nextByte() << bitCount;
    }
    int value = (int) (bits & ((1L << width) - 1));
    bits >>>= width;
    bitCount -= width;
    return value;
  }

  private void readHeader() throws Damage {
    long header = 0;
    for (int shift = 0, next = 0x80; next >= 0x80; shift += 7) {
      Damage.check(shift < Integer.SIZE, "a run is too long");
      next = nextByte();
      header |= (long) (next & 0x7f) << shift;
    }
    packed = (header & 1) != 0;
    left = (header >> 1) * (packed ? Byte.SIZE : 1);
    repeated = 0;
    for (int shift = 0; !packed && shift < width; shift += Byte.SIZE) {
      repeated |= nextByte() << shift;
    }
  }

  private int nextByte() throws Damage {
    Damage.check(position < end, "a page ends within its levels or indexes");
    return bytes[position++] & 0xff;
  }
}
