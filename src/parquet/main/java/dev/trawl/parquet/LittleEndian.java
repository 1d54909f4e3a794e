package dev.trawl.parquet;

/** Numbers as the format stores them. */
final class LittleEndian {
  private LittleEndian() {}

  static int intAt(byte[] bytes, int at) {
    return (bytes[at] & 0xff)
        | (bytes[at + 1] & 0xff) << 8
        | (bytes[at + 2] & 0xff) << 16
        | bytes[at + 3] << 24;
  }

  static long longAt(byte[] bytes, int at) {
    return Integer.toUnsignedLong(intAt(bytes, at)) | (long) intAt(bytes, at + 4) << 32;
  }
}
