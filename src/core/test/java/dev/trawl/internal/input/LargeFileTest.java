package dev.trawl.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Dictionary;
import dev.trawl.Text;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LargeFileTest {
  /** The file is sparse, so it takes no room on the disk. */
  @Test
  void offsetsPassFourGigabytes(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("sparse");
    List<Long> planted = List.of((1L << 31) - 3, (1L << 32) - 3, (1L << 32) + 100);
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      for (long offset : planted) {
        sparse.seek(offset);
        sparse.writeBytes("a needle in a sparse file");
      }
    }
    List<Long> found = new ArrayList<>();
    Dictionary.of("a needle in a sparse file")
        .forEachMatch(Text.of(file), (start, end, id) -> found.add(start));
    assertThat(found).isEqualTo(planted);
  }
}
