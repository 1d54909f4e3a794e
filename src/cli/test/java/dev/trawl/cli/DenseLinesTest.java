package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The lookup engine leaves out candidates in lines that have matched, which must not show. */
class DenseLinesTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(strings = {"-n", "-c", "-vn", "-in", "-wn", "-ob", "--color=always"})
  void lookupAgreesWithTheAutomaton(String option, @TempDir Path folder) {
    StringBuilder patterns = new StringBuilder();
    for (int i = 0; i < 2000; i++) {
      // Most patterns are longer than their window, so many candidates fail.
      patterns.append(letters("ab", 12)).append(i % 20 == 0 ? "" : letters("ab", 2)).append('\n');
    }
    StringBuilder lines = new StringBuilder();
    while (lines.length() < 700_000) {
      lines.append(letters("ab", random.nextInt(30))).append(' ');
      lines.append(letters("ab", random.nextInt(60))).append('\n');
    }
    Shell shell = new Shell(folder);
    String list = shell.file("list", patterns.toString());
    String text = shell.file("text", lines.toString());
    Shell.Result expected = shell.run("grep", option, "--engine", "dfa", "-f", list, text);
    assertThat(expected.status()).isZero();
    assertThat(shell.run("grep", option, "--engine", "lookup", "-f", list, text))
        .isEqualTo(expected);
  }

  private String letters(String alphabet, int length) {
    StringBuilder letters = new StringBuilder();
    for (int i = 0; i < length; i++) {
      letters.append(alphabet.charAt(random.nextInt(alphabet.length())));
    }
    return letters.toString();
  }
}
