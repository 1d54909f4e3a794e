package dev.trawl.internal.store;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** Where a chunk of the file is, and the CRC32C of its bytes. */
record Extent(long position, int length, int checksum) {
  static final int BYTES = 16;

  static int checksum(byte[] bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, length);
    return (int) crc.getValue();
  }

  static Extent at(ByteBuffer bytes, int index) {
    return new Extent(bytes.getLong(index), bytes.getInt(index + 8), bytes.getInt(index + 12));
  }
}
