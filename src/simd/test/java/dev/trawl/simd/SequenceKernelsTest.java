package dev.trawl.simd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.kernel.JavaSequenceKernels;
import dev.trawl.internal.kernel.MismatchTables;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.seq.mismatch.MismatchTablesBuilder;
import dev.trawl.seq.mismatch.Pieces;
import dev.trawl.spi.FilterScanner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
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
            long[] bases = data.longs((to + SequenceKernels.WINDOW_MARGIN) / 32 + 1);
            long[] windows = new long[data.between(1, 30)];
            for (int i = 0; i < windows.length; i++) {
              long changes = 3L << (2 * data.between(0, 31)) | 1L << (2 * data.between(0, 31));
              windows[i] =
                  MismatchTables.first(bases[data.between(0, bases.length - 1)] ^ changes, window);
            }
            MismatchTables tables =
                MismatchTablesBuilder.build(new Pieces(window, mismatches, count, key), windows);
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

  @Test
  void fastqIsReadUpToTheFirstRecordThatIsNotPlain() {
    List<String> stops =
        List.of(
            "",
            "@",
            "@a\nAC",
            "@a\nAC\n+",
            "@a\nAC\n+\nII",
            "@a\nAC\n+a",
            "@a\nAC\n+b\nII\n",
            "@a\nAC\n+\nI\n",
            "@a\nAC\n+\nIII\n",
            "@a\nA-\n+\nII\n",
            "@a\nAC\n+\nI \n",
            "@a\nAC\r\n+\nII\n",
            "@a\n@C\n+\nII\n",
            "@a\nA\nC\n+\nII\n",
            ">a\nAC\n+\nII\n",
            "@a\nAC\n+\nI\177\n");
    for (String stop : stops) {
      compare(
          stop,
          data -> {
            StringBuilder file = new StringBuilder("x");
            StringBuilder letters = new StringBuilder();
            List<Integer> ends = new ArrayList<>();
            for (int record = data.between(0, 9); record > 0; record--) {
              int length = data.between(0, 200);
              String header = string(data, data.between(0, 90), "r", " ", "@", "+");
              String sequence = string(data, length, "A", "c", "G", "u", "U", "N");
              file.append(
                  "@"
                      + header
                      + "\n"
                      + sequence
                      + "\n+"
                      + (record % 2 == 0 ? header : "")
                      + "\n"
                      + string(data, length, "!", "~", "@", "+")
                      + "\n");
              letters.append(sequence.toUpperCase(Locale.ROOT).replace('U', 'T')).append('\n');
              ends.addAll(List.of(file.length(), 1 + letters.length()));
            }
            int to = file.append(stop).length();
            byte[] text = (file + "\n".repeat(FilterScanner.PADDING)).getBytes(ISO_8859_1);
            byte[] into = new byte[text.length + 1];
            int[] found = new int[20];
            int count = kernels.readFastq(text, 1, to, into, 2, found);
            assertThat(Arrays.stream(found, 0, 2 * count).boxed().toList()).isEqualTo(ends);
            assertThat(new String(into, 2, letters.length(), ISO_8859_1))
                .isEqualTo(letters.toString());
          });
    }
  }

  private static String string(Seeded data, int length, String... pieces) {
    return new String(data.text(length, pieces), 0, length, ISO_8859_1);
  }
}
