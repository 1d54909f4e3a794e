package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FindAndCountTest {
  private Shell shell;
  private String list;

  @BeforeEach
  void start(@TempDir Path folder) {
    shell = new Shell(folder);
    list = shell.file("list", "he\n\nshe\nhis\nhers\nhe\nhis\n");
  }

  @Test
  void findNumbersPatternsByLineAcrossSources() {
    assertThat(shell.feed("ushers").run("find", "--label=t", "-e", "rs", "-f", list).out())
        .isEqualTo("t\t1\t4\t4\tshe\nt\t2\t4\t2\the\nt\t2\t6\t6\thers\nt\t4\t6\t1\trs\n");
  }

  @ParameterizedTest
  @CsvSource({"overlapping, 3", "leftmost-longest, 1", "leftmost-first, 2"})
  void countsEachKind(String kind, String total) {
    assertThat(
            shell.feed("hers").run("count", "--total", "--match", kind, "-f", list, "-ers").out())
        .isEqualTo(total + "\n");
  }

  @Test
  void findEscapesControlBytes() {
    assertThat(shell.feed("a\t\\\1b").run("find", "--label=x\ny", "\t\\\1").out())
        .isEqualTo("x\\ny\t1\t4\t1\t\\t\\\\\\x01\n");
  }

  @Test
  void hexPatternsCrossLines() {
    assertThat(shell.feed("a\nb").run("find", "--label=t", "--hex", "-e", "610A62").out())
        .isEqualTo("t\t0\t3\t1\t610a62\n");
  }

  @Test
  void jsonKeepsBytesThatAreNotText() {
    assertThat(shell.feed("\"\377").run("find", "--raw", "--json", "--label=t", "\"\377").out())
        .isEqualTo(
            Shell.utf8(
                "{\"file\":\"t\",\"start\":0,\"end\":2,\"id\":1,"
                    + "\"pattern\":\"\\\"\ufffd\",\"patternHex\":\"22ff\"}\n"));
  }

  @Test
  void countSumsOverInputsInPatternOrder() {
    String text = shell.file("text", "she he");
    assertThat(shell.run("count", "-f", list, text, text).out()).isEqualTo("4\the\n2\tshe\n");
    assertThat(shell.run("count", "--json", "she", text).out())
        .isEqualTo("{\"count\":1,\"id\":1,\"pattern\":\"she\"}\n");
  }

  @Test
  void missingListsEachAbsentPatternOnce() {
    assertThat(shell.feed("she").run("count", "--missing", "-f", list))
        .isEqualTo(new Shell.Result(0, "his\nhers\n", ""));
    assertThat(shell.feed("SHE").run("count", "--missing", "-i", "-e", "she", "-e", "She"))
        .isEqualTo(new Shell.Result(1, "", ""));
  }

  @Test
  void nothingFoundIsStatusOne() {
    assertThat(shell.feed("x").run("count", "--total", "-f", list))
        .isEqualTo(new Shell.Result(1, "0\n", ""));
    assertThat(shell.feed("x").run("find", "-f", list)).isEqualTo(new Shell.Result(1, "", ""));
  }
}
