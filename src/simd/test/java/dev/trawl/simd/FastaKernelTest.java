package dev.trawl.simd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.formats.records.JavaFastaKernel;
import dev.trawl.internal.kernel.FastaKernel;
import dev.trawl.internal.kernel.FilterScanner;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class FastaKernelTest extends Comparison {
  @Test
  void joinsLinesUpToTheFirstOtherByte() {
    for (String stop : List.of("", ">a\nAC", ";AC", "-A", " A", "\0A", "\u00c1A")) {
      for (int round = 0; round < 16; round++) {
        boolean folds = round % 2 == 0;
        boolean protein = round % 4 >= 2;
        compare(stop + round, data -> check(data, folds, protein, stop));
      }
    }
  }

  private void check(Seeded data, boolean folds, boolean protein, String stop) {
    StringBuilder lines = new StringBuilder();
    int width = List.of(1, 32, 60, 64, 70, 128).get(data.between(0, 5));
    for (int left = data.between(0, 12); left > 0; left--) {
      // Two short lines may end where one of the usual width would.
      int length =
          List.of(width, width, (width - 1) / 2, width / 2, data.between(0, 140))
              .get(data.between(0, 4));
      lines.append(List.of("", "\n", "\n", "\n", "\r\n").get(data.between(0, 4)));
      lines.append(new String(data.text(length, "A", "c", "u", "U", "N"), 0, length, ISO_8859_1));
    }
    lines.append("\n".repeat(data.between(0, 1)));
    String letters = lines.toString().replaceAll("[\r\n]", "");
    String upper = letters.toUpperCase(Locale.ROOT);
    String expected = !folds ? letters : protein ? upper : upper.replace('U', 'T');
    String file = "x" + lines + stop;
    // A reader's buffer has old letters behind its eight line feeds.
    byte[] text =
        (file + "\n".repeat(8) + "A".repeat(FilterScanner.PADDING - 8)).getBytes(ISO_8859_1);
    for (FastaKernel kernel : List.of(kernels, JavaFastaKernel.INSTANCE)) {
      byte[] into = new byte[file.length() + 1 + FilterScanner.PADDING];
      long ends = kernel.joinLines(text, 1, file.length(), folds, protein, into, 2);
      assertThat(ends >>> 32).isEqualTo(1 + lines.length());
      assertThat(new String(into, 0, (int) ends, ISO_8859_1)).isEqualTo("\0\0" + expected);
    }
  }
}
