package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that were joined with cat are never read by the wrong header. */
class JoinedTablesTest {
  private static final String FIRST = "id,host,note\n" + "1,ok,a host id\n".repeat(100_000);

  @TempDir Path folder;

  private Result run(String file, String line) {
    Shell shell = new Shell(folder);
    shell.file("f", file);
    shell.file("text", "evil\nhost\n");
    return shell.line(line);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "host,id,note\n",
        "host,first seen\n",
        "\"host\"\r\n",
        "host,id\r\n",
        "\357\273\277\"HOST\", \"port\", \"ID\"\n"
      })
  void otherColumnsEndTheInputOrTheList(String header) {
    for (String line :
        new String[] {"grep --field host evil @f", "grep -f @f --pattern-field host @text"}) {
      Result result = run(FIRST + header + "evil,2\n", line);
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err()).contains("line 100002", "header of a joined table", "by number");
    }
    assertThat(run(FIRST + header + "evil,2\n", "grep -c --header --field 1 evil @f"))
        .isEqualTo(new Result(0, "1\n", ""));
  }

  @Test
  void aRepeatedHeaderIsNeitherARecordNorAPattern() {
    String joined = FIRST + "id,host,note\r\n2,evil,\n";
    assertThat(run(joined, "grep -vc --field host ok @f")).isEqualTo(new Result(0, "1\n", ""));
    assertThat(run(joined, "grep -n --field host evil @f").out()).endsWith("100003:2,evil,\n");
    assertThat(run(joined, "grep -f @f --pattern-field host @text").out()).isEqualTo("evil\n");
  }

  @Test
  void oneNameInARowOrAHeaderInQuotesIsData() {
    String rows =
        """
        host,evil,host
        2,evil,"was:
        host,id,note
        "
        3,evil,id
        4,host
        x,"host, or not",y
        """;
    assertThat(run(FIRST + rows, "grep -c --field host evil @f"))
        .isEqualTo(new Result(0, "3\n", ""));
  }
}
