package dev.trawl.simd;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/** Damages a stored index of K-mers, and then corrects its checksums. */
final class Forger {
  private static final int HEADER = 64;

  private Forger() {}

  /** Writes a copy in which some bytes of one section are random, and returns its path. */
  static Path forge(Path index, Seeded data) {
    try {
      ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(index)).order(ByteOrder.LITTLE_ENDIAN);
      int sections = (file.getInt(8) == 1 ? 4 : 5) + file.getInt(36) + file.getInt(40);
      int victim = data.between(0, sections - 1);
      int start = HEADER + 8 * sections;
      for (int section = 0; section < victim; section++) {
        start += 8 * file.getInt(HEADER + 8 * section);
      }
      int length = 8 * file.getInt(HEADER + 8 * victim);
      for (int left = length == 0 ? 0 : data.between(1, 1 + length / 8); left > 0; left--) {
        file.put(start + data.between(0, length - 1), (byte) data.between(0, 255));
      }
      file.putInt(HEADER + 8 * victim + 4, checksum(file, start, length));
      file.putInt(48, checksum(file, HEADER, 8 * sections));
      file.putInt(HEADER - 4, checksum(file, 0, HEADER - 4));
      return Files.write(Files.createTempFile(index.getParent(), "forged", ""), file.array());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static int checksum(ByteBuffer file, int start, int length) {
    CRC32C checksum = new CRC32C();
    checksum.update(file.slice(start, length));
    return (int) checksum.getValue();
  }
}
