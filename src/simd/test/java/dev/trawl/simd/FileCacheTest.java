package dev.trawl.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileCacheTest extends Comparison {
  /** Other file systems, and the emulator, may refuse every read that must not wait. */
  private static final Set<String> READ_WITHOUT_WAITING = Set.of("ext4", "xfs", "btrfs");

  @Test
  void readsExactlyTheBytesThatWereAskedFor(@TempDir Path folder) throws IOException {
    boolean mustRead =
        READ_WITHOUT_WAITING.contains(Files.getFileStore(folder).type())
            && !Boolean.getBoolean("trawl.emulated");
    byte[] content = new Seeded(1).text(20_000, 256);
    try (FileChannel file = FileChannel.open(Files.write(folder.resolve("file"), content))) {
      int descriptor = kernels.descriptorOf(file);
      assertThat(descriptor).isNotNegative();
      assertThat(kernels.readCached(descriptor, content.length, new byte[8], 0, 8)).isZero();
      compare(
          "ranges",
          data -> {
            int position = data.between(0, content.length);
            int offset = data.between(0, 70);
            int length = data.between(0, 9000);
            byte[] into = new byte[offset + length];
            int read = kernels.readCached(descriptor, position, into, offset, length);
            // The file has just been written, so all of it is in the page cache.
            int cached = Math.min(length, content.length - position);
            assertThat(read).isBetween(mustRead ? cached : 0, cached);
            byte[] expected = new byte[offset + read];
            System.arraycopy(content, position, expected, offset, read);
            assertThat(Arrays.copyOf(into, expected.length)).isEqualTo(expected);
          });
    }
  }

  @Test
  void writesAtTheFilesPositionOrNotAtAll(@TempDir Path folder) throws IOException {
    byte[] content = Arrays.copyOf(new Seeded(3).text(9000, 256), 9000);
    Path path = Files.createFile(folder.resolve("file"));
    try (FileChannel writable = FileChannel.open(path, StandardOpenOption.WRITE);
        FileChannel readable = FileChannel.open(path)) {
      int descriptor = kernels.descriptorOf(writable);
      assertThat(kernels.writeToFile(descriptor, content, 0, 5000)).isEqualTo(5000);
      assertThat(kernels.writeToFile(descriptor, content, 5000, 4000)).isEqualTo(4000);
      assertThat(kernels.writeToFile(kernels.descriptorOf(readable), content, 0, 1)).isZero();
    }
    assertThat(path).hasBinaryContent(content);
  }

  /** The array's address is unknown, and some of these positions are read in another way. */
  @Test
  void readsFromEveryPlaceInAPage(@TempDir Path folder) throws IOException {
    byte[] content = new Seeded(2).text(150_000, 256);
    int length = 140_000;
    byte[] into = new byte[length + 1];
    try (FileChannel file = FileChannel.open(Files.write(folder.resolve("file"), content))) {
      int descriptor = kernels.descriptorOf(file);
      for (int position = 0; position < 4096; position += 7) {
        int read = kernels.readCached(descriptor, position, into, 0, length);
        assertThat(Arrays.mismatch(into, 0, read, content, position, position + read)).isNegative();
        assertThat(into[length]).isZero();
      }
    }
  }
}
