package dev.trawl.simd;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.kernel.JavaSequenceKernels;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.seq.mismatch.MismatchNeighbours;
import dev.trawl.seq.mismatch.Pieces;
import dev.trawl.spi.MismatchTables;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class SequenceKernelsTest extends Comparison {
  private static final SequenceKernels JAVA = JavaSequenceKernels.INSTANCE;

  @Test
  void pack() {
    for (int length : new int[] {0, 1, 63, 64, 65, 1000}) {
      compare(
          length,
          data -> {
            byte[] text =
                data.between(0, 2) == 0
                    ? data.text(length + 3, 256)
                    : data.text(
                        length + 3, "A", "C", "G", "T", "ACGTTGCA", "N", "\0", "\1", "a", "Q");
            int groups = 1 + (length + 63) / 64;
            long[][] expected = {new long[2 * groups], new long[groups]};
            long[][] actual = {new long[2 * groups], new long[groups]};
            JAVA.pack(text, 3, length + 3, expected[0], expected[1], 1);
            kernels.sequences().pack(text, 3, length + 3, actual[0], actual[1], 1);
            assertThat(actual).isDeepEqualTo(expected);
          });
    }
  }

  @Test
  void packWithBreaks() {
    for (int length : new int[] {0, 1, 31, 32, 63, 64, 65, 1000, 20_000}) {
      compare(
          length,
          data -> {
            byte[] text =
                data.between(0, 2) == 0
                    ? data.text(length + 3, "AN")
                    : data.text(length + 3, "A", "C", "G", "T", "ACGTTGCA", "\n", "N".repeat(40));
            int bytes = (128 + length + 64) / 64 * 16;
            ByteBuffer expected = ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
            ByteBuffer actual = ByteBuffer.allocateDirect(bytes).order(ByteOrder.LITTLE_ENDIAN);
            assertThat(kernels.sequences().packWithBreaks(text, 3, length + 3, actual, 128))
                .isEqualTo(JAVA.packWithBreaks(text, 3, length + 3, expected, 128));
            assertThat(actual).isEqualTo(expected);
          });
    }
  }

  @Test
  void minimizers() {
    for (int length = 1; length <= 32; length++) {
      int piece = length;
      compare(
          piece,
          data -> {
            int k = piece + data.between(0, SequenceKernels.WIDEST_WINDOW - 1);
            int from = data.between(0, 70);
            int to = from + data.between(0, data.between(0, 1) == 0 ? 70 : 5000);
            long[] bases = data.longs((to + k + 30) / 32 + SequenceKernels.SPARE_WORDS);
            // A tandem repeat has ties.
            Arrays.fill(bases, bases.length / 3, bases.length / 2, 0x1b1b1b1b1b1b1b1bL);
            boolean rightmost = data.between(0, 1) == 0;
            long[] expected = new long[to - from + 1];
            long[] actual = new long[expected.length];
            int count = JAVA.minimizers(bases, from, to, k, piece, rightmost, expected);
            assertThat(kernels.sequences().minimizers(bases, from, to, k, piece, rightmost, actual))
                .isEqualTo(count);
            assertThat(Arrays.copyOf(actual, count + 1))
                .isEqualTo(Arrays.copyOf(expected, count + 1));
          });
    }
  }

  @Test
  void windowsWithMismatches() {
    for (int length = 2; length <= 32; length++) {
      int window = length;
      compare(
          window,
          data -> {
            int mismatches = data.between(1, Math.min(4, window - 1));
            int count = data.between((mismatches + 2) / 3, mismatches + 1);
            int key = data.between(1, Math.min(8, window / count));
            int from = SequenceKernels.WINDOW_MARGIN + data.between(0, 40);
            int to = from + data.between(0, 2500);
            long[] bases = data.longs((to + SequenceKernels.WINDOW_MARGIN) / 32 + 2);
            long[] windows = new long[data.between(1, 30)];
            for (int i = 0; i < windows.length; i++) {
              long changes = 3L << (2 * data.between(0, 31)) | 1L << (2 * data.between(0, 31));
              windows[i] =
                  MismatchTables.first(bases[data.between(0, bases.length - 1)] ^ changes, window);
            }
            MismatchTables tables =
                MismatchNeighbours.tables(new Pieces(window, mismatches, count, key), windows, 1);
            long[] expected = new long[data.between(0, 3) == 0 ? 5 : 80_000];
            long[] actual = new long[expected.length];
            int found = JAVA.findWindows(tables, bases, from, to, expected);
            assertThat(kernels.sequences().findWindows(tables, bases, from, to, actual))
                .isEqualTo(found);
            if (found > 0) {
              Arrays.sort(expected, 0, found);
              Arrays.sort(actual, 0, found);
              assertThat(Arrays.copyOf(actual, found)).isEqualTo(Arrays.copyOf(expected, found));
            }
          });
    }
  }
}
