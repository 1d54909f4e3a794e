package dev.trawl.simd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.kernel.JavaSequenceKernels;
import dev.trawl.seq.index.IndexFileWriter;
import dev.trawl.seq.index.IndexResources;
import dev.trawl.seq.index.Ranges;
import dev.trawl.seq.index.ReferencePacker;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is stored for references with many repeats. {@link KmerIndexTest} checks the answers. */
class IndexBuildingTest extends Comparison {
  @TempDir Path folder;

  @Test
  void kernelsThreadsAndPassesDoNotChangeTheFile() {
    for (int k : new int[] {13, 31, 47}) {
      compareSlow(
          k,
          data -> {
            String element = bases(data, 40);
            StringBuilder copies = new StringBuilder();
            while (copies.length() < 600_000) {
              copies.append(element).append(bases(data, data.between(0, 40)));
            }
            List<String> reference =
                List.of(copies.toString(), "A".repeat(70_000) + "N" + "AT".repeat(9000), element);
            Path vector = stored("vector", reference, k, vector(3, 1L << 30));
            IndexResources plain =
                new IndexResources(JavaSequenceKernels.INSTANCE, 1, 3 << 20, true);
            assertThat(stored("plain", reference, k, plain)).hasSameBinaryContentAs(vector);
          });
    }
  }

  /** Its pairs would take eight bytes a base, and its entries nearly as many. */
  @Test
  void aLongTandemRepeatTakesLittleMoreThanItsBases() {
    compareSlow(
        "tandem",
        data -> {
          List<String> reference = List.of("A".repeat(2_000_000) + bases(data, 7).repeat(200_000));
          Path file = stored("tandem", reference, 31, vector(2, 8 << 20));
          assertThat(file.toFile().length()).isBetween(850_000L, 860_000L);
        });
  }

  private IndexResources vector(int threads, long memory) {
    return new IndexResources(kernels.sequences(), threads, memory, true);
  }

  private Path stored(String name, List<String> reference, int k, IndexResources resources) {
    ReferencePacker packer = new ReferencePacker(resources);
    for (String sequence : reference) {
      packer.add(sequence.getBytes(ISO_8859_1), 0, sequence.length());
      packer.end(new byte[0], 0, 0);
    }
    Path file = folder.resolve(name);
    new IndexFileWriter(packer.build(), k, false, Ranges.NONE, resources).write(file);
    return file;
  }

  private static String bases(Seeded data, int length) {
    return new String(data.text(length, "A", "C", "G", "T"), 0, length, ISO_8859_1);
  }
}
