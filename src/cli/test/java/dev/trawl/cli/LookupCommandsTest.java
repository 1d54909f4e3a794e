package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LookupCommandsTest {
  @TempDir Path folder;
  private Shell shell;
  private String list;
  private String text;

  /** Every second ID is listed. Each is in the text alone on a line, as a word, and in a word. */
  @BeforeEach
  void writeFiles() {
    shell = new Shell(folder);
    list = shell.file("list", lines("Id-%1$d.x\n", 2));
    text = shell.file("text", lines("id-%1$d.x\nsee id-%1$d.x\nbid-%1$d.xs\n", 1));
  }

  @ParameterizedTest
  @CsvSource({"-ix, 5000", "-iw, 10000", "-i, 15000"})
  void aStoredDictionaryIsLookedUpToo(String rules, String count) {
    for (String engine : new String[] {"--engine=auto", "--engine=lookup"}) {
      String stored = folder.resolve("list.trawl").toString();
      assertThat(shell.run("compile", rules, engine, "-f", list, "-o", stored).status()).isZero();
      Shell.Result direct = shell.run("grep", "-c", rules, engine, "-f", list, text);
      assertThat(direct).isEqualTo(new Shell.Result(0, count + "\n", ""));
      assertThat(shell.run("grep", "-c", engine, "--dict", stored, text)).isEqualTo(direct);
    }
  }

  /** Every second line starts with two patterns, of which only the shorter is a whole word. */
  @ParameterizedTest
  @CsvSource({"-c, 200", "-cw, 100"})
  void linesAreCountedOnceAlthoughTheirKeysAreCrowded(String options, String count) {
    // With so many words in a pattern, -w takes the filter's hits as candidates too.
    String head = "a-".repeat(200);
    String crowded = shell.file("crowded", lines(head + "%1$03d\n" + head + "%1$03d-b\n", 100));
    String found = shell.file("found", lines(head + "%1$03d-bc\n" + head + "%1$03dc\n", 100));
    assertThat(shell.run("grep", options, "--engine=lookup", "-f", crowded, found).out())
        .isEqualTo(count + "\n");
  }

  @Test
  void aPatternIsPrintedAsItWasWritten() {
    assertThat(shell.feed("id-12.X\n").run("count", "-ix", "--engine=lookup", "-f", list).out())
        .isEqualTo("1\tId-12.x\n");
  }

  @Test
  void explainAndTheStatisticsSayWhatWasChosenAndWhy() {
    assertThat(shell.run("explain", "-x", "-f", list, text).out())
        .contains("lookup     of whole lines", "engine     lookup, because whole lines");
    assertThat(shell.run("grep", "-xc", "--stats", "-f", list, text).err())
        .contains("\"engine\":\"lookup\"", "\"reason\":\"whole lines");
  }

  private static String lines(String format, int step) {
    return IntStream.range(0, 10_000 / step)
        .mapToObj(number -> format.formatted(number * step))
        .collect(Collectors.joining());
  }
}
