package dev.trawl.seq.index;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.kernel.SequenceKernels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReferencePackerTest {
  private static final int CHUNK = ReferenceChunk.SIZE;

  /** Each part is longer than two chunks, so one of them holds nothing else. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8})
  void caseUracilAndAmbiguousRunsGoOnAcrossChunks(int threads) {
    StringBuilder letters = new StringBuilder();
    for (String unit : new String[] {"acgu", "n", "-", "acg", "ACGU", "N", "ACGT", "Y", "acgt"}) {
      letters.append(unit.repeat((2 * CHUNK + 100) / unit.length()));
    }
    PackedReference reference = pack(letters.toString(), threads);
    assertThat(unpack(reference).contentEquals(letters)).isTrue();
    assertThat(reference.ambiguousRuns()).isEqualTo(4);
    // They are at the first a, u, A and T, and at the last part.
    assertThat(reference.spelling.limit()).isEqualTo(5);
  }

  @Test
  void aRunThatIsTooLongForOneWordGoesOnInTheNext() {
    int longest = (1 << 24) - 1;
    LongList runs = new LongList();
    ReferenceChunk.addRun(runs, 100, longest - 3, (byte) 'N');
    ReferenceChunk.addRun(runs, 100 + longest - 3, 10, (byte) 'N');
    assertThat(runs.toArray())
        .containsExactly(
            100L << 32 | (long) longest << 8 | 'N', (100L + longest) << 32 | 7 << 8 | 'N');
  }

  private static PackedReference pack(String letters, int threads) {
    ReferencePacker packer =
        ReferencePacker.keepingSpelling(
            new IndexResources(SequenceKernels.best(), threads, 1 << 30, true));
    packer.add(letters.getBytes(ISO_8859_1), 0, letters.length());
    packer.end(new byte[0], 0, 0);
    return packer.build();
  }

  private static String unpack(PackedReference reference) {
    return new String(
        new ReferenceUnpacker(reference).letters(0, (int) reference.bases()), ISO_8859_1);
  }
}
