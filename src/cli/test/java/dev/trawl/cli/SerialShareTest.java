package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SerialShareTest {
  private static final Pattern TIMES =
      Pattern.compile("\"cpuMillis\":(\\d+),\"serialMillis\":(\\d+)");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "grep -c -e ACGT @reads",
        "seq count -f @reads @reads",
        "compile -e ACGT -o @stored",
        "seq compile -k 31 -f @reads -o @stored"
      })
  void statisticsGiveTheSerialPartOfTheCpuTime(String command, @TempDir Path folder) {
    Shell shell = new Shell(folder);
    shell.file("reads", ">one\nACGTTGCATGCCGATAGGCTTAACCGGATATCGCGTA\n");
    Shell.Result result = shell.line(command + " --stats");
    Matcher times = TIMES.matcher(result.err());
    assertThat(times.find()).as(result.err()).isTrue();
    assertThat(Long.parseLong(times.group(2))).isBetween(1L, Long.parseLong(times.group(1)));
  }
}
