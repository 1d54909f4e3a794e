package dev.trawl.formats.records;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.formats.records.RecordReader.Step;
import java.io.ByteArrayInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sequences that are long enough for the reader to hand their lines to a kernel. */
class LongFastaTest {
  private static final String LINES = "acgu\r\nNNAC\n\n".repeat(40);
  private static final String LETTERS = "ACGTNNAC".repeat(40);

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 300, 4096})
  void commentsSignsAndHeadersInterruptTheLines(int bufferBytes) {
    String file = ">a\n" + LINES + ";no\n" + LINES + "A C;*\n" + LINES + ">b\n" + LINES + "A-c";
    assertThat(read(file, bufferBytes))
        .isEqualTo(LETTERS + LETTERS + "AC;*" + LETTERS + "|" + LETTERS + "A-C|");
  }

  @ParameterizedTest
  @ValueSource(strings = {"A>b\n", "\r>b\n"})
  void aHeaderMustStartALine(String rest) {
    assertThatThrownBy(() -> read(">a\n" + LINES + rest, 4096))
        .hasMessageEndingWith("its sequence holds '>'");
  }

  /** The sequences, with a bar after each. */
  private static String read(String file, int bufferBytes) {
    RecordReader reader =
        new RecordReader("f", new ByteArrayInputStream(file.getBytes(US_ASCII)), bufferBytes, true);
    reader.setProtein(false);
    ByteList letters = new ByteList();
    for (Step step = Step.MORE; step != Step.ENDED; step = reader.step(letters, null)) {
      if (step == Step.RECORD_ENDED) {
        letters.add((byte) '|');
      }
    }
    return letters.toString();
  }
}
