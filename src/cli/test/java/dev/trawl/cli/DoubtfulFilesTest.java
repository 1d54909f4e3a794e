package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files with two readings give the right result, or a message that names the way out. */
class DoubtfulFilesTest {
  private static final Result ONE = new Result(0, "1\n", "");

  @TempDir Path folder;

  private Result run(String file, String line) {
    Shell shell = new Shell(folder);
    shell.file("f", file);
    shell.file("text", "evil\nbad\n");
    return shell.line(line);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,host,msg\n1,evil,Hi, you\n2,ok,Bye, all\n",
        "id,host\n1,evil,\n",
        "host\nevil\tx\n"
      })
  void withAHeaderOptionNamesBelongToTheFirstCells(String table) {
    Result refused = run(table, "grep -cx --field host evil @f");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("first cells, add --header", "by number, with --header");
    assertThat(run(table, "grep -cx --header --field host evil @f")).isEqualTo(ONE);
  }

  @Test
  void oneRowThatFitsTheHeaderLeavesNoDoubt() {
    assertThat(run("host,msg\nevil,Hi, you\nok,Bye\n", "grep -cx --field host evil @f"))
        .isEqualTo(ONE);
  }

  @Test
  void rowNamesAreNotSearchedWhenTheLastColumnIsEmpty() {
    String table = "host\tn\ng1\tevil\t\ng2\tok\t\n";
    assertThat(run(table, "grep -cx --field host evil @f").err()).contains("one cell more");
    assertThat(run(table, "grep -cx --header --field 2 evil @f")).isEqualTo(ONE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"|", ":", "^"})
  void strayQuotesDrawAWarning(String delimiter) {
    String table = "id|note|host\n1|\"big|evil\n2|ok|evil\n3|5\"|ok\n".replace("|", delimiter);
    assertThat(run(table, "grep --delimiter " + delimiter + " --field host evil @f").err())
        .contains("two quotes");
  }

  @Test
  void fullRowsBehindAHashAreCounted() {
    String feed = "# feed\ntag,ioc\n#a,evil\nb,bad\n# end\n#c,worse\n";
    assertThat(run(feed, "count -f @f --pattern-field ioc @text").err())
        .hasLineCount(1)
        .contains("2 full rows that start with #, the first on line 3");
    assertThat(run("# tag,ioc\nb,bad\n", "count -f @f --pattern-field 2 @text").err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"q\":\"evil\"}\n",
        "\357\273\277#fields\tq\tts\nevil\t2\n",
        "\357\273\277#Version: 1\n#Fields: q ts\nevil 2\n"
      })
  void aJoinedLogIsReadByItsOwnLayout(String later) {
    String first = "#fields\tts\tq\n" + "1\tok\n".repeat(100_000);
    assertThat(run(first + later, "grep -cx --field q evil @f")).isEqualTo(ONE);
  }

  @Test
  void aDatabasesEscapesDrawAHint() {
    for (String export : new String[] {"n\tq\n1\tsee\\nevil\n", "n,q\n\\N,see\\nevil\n2,ok\n"}) {
      assertThat(run(export, "grep -cw --field q evil @f").err())
          .hasLineCount(1)
          .contains("warning", "--escape mysql");
      assertThat(run(export, "grep -cw --field q --escape mysql evil @f")).isEqualTo(ONE);
      assertThat(run(export, "grep -cw --field q --escape quote nevil @f")).isEqualTo(ONE);
    }
    for (String other :
        new String[] {
          "n\tq\n1\tC:\\Users\\tom evil\n", "n,q\n1,\"a\\n evil\"\n", "n\tq\n\\N\tevil\n"
        }) {
      assertThat(run(other, "grep -cw --field q evil @f")).isEqualTo(ONE);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.br", "a.deflate", "a.snappy"})
  void aCompressionWithoutMagicIsToldByItsName(String name) {
    Shell shell = new Shell(folder);
    shell.file(name, "\033\023\0\370\005\001");
    for (String line : new String[] {"grep evil @" + name, "grep -f @" + name + " @" + name}) {
      assertThat(shell.line(line).status()).isEqualTo(2);
      assertThat(shell.line(line).err()).hasLineCount(1).contains(name, "is not decoded");
    }
    shell.file(name, "evil.com.br\n");
    assertThat(shell.line("grep -c evil @" + name)).isEqualTo(ONE);
  }

  @Test
  void sequencesAreReadFromAnArrayUnderAKey() {
    Shell shell = new Shell(folder);
    shell.file("list", "{\"guides\":[{\"seq\":\"GATTACA\"}]}\n");
    shell.file("reads", ">a\nCCGATTACACC\n>b\nCCCC\n");
    assertThat(
            shell.line("seq grep -c -f @list --pattern-records guides --pattern-field seq @reads"))
        .isEqualTo(ONE);
  }

  @Test
  void columnsThatSpacesDivideDrawAHint() {
    String plain = "host n\nevil 3\nok 4\n";
    assertThat(run(plain, "grep -x --field 1 evil @f").err())
        .contains("warning", "--delimiter space");
    for (String table : new String[] {plain, "\"host\" \"n\"\n\"1\" \"evil\" 3\n"}) {
      Result result = run(table, "grep --header --field 2 evil @f");
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err()).hasLineCount(1).contains("--delimiter space");
    }
    assertThat(run("Ann Lee\nBo\nCy de Vries\n", "grep -c --field 1 Lee @f")).isEqualTo(ONE);
    assertThat(run("Ann Lee\nBo Ray\n", "grep -c --field 1 Lee @f").out()).isEqualTo("1\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[\"evil\",\"bad\"]\n", "[]"})
  void aListThatIsAJsonArrayDrawsAWarning(String list) {
    assertThat(run(list, "count -f @f @text").err()).contains("JSON array", "jq -r");
  }

  @Test
  void anEmptyArrayIsAnEmptyFeed() {
    String line = "count -f @f --pattern-field ioc @text";
    Result empty = run("", line);
    assertThat(empty.err()).contains("warning");
    assertThat(run("[]\n", line)).isEqualTo(empty);
  }

  @Test
  void aCompressedNameNeverHoldsPlainText() throws IOException {
    String reads = "@a\nACGT\n+\nIIII\n";
    assertThat(run(reads, "seq grep ACGT @f -o @o.fq.gzip").status()).isZero();
    assertThat(Files.readAllBytes(folder.resolve("o.fq.gzip"))).startsWith(0x1f, 0x8b);
    assertThat(run(reads, "seq grep ACGT @f -o @o.fq.Z").err()).contains("cannot end in .Z");
    assertThat(folder.resolve("o.fq.Z")).doesNotExist();
  }

  @Test
  void aTarReadAsRecordsSuggestsArchives() {
    String tar = "a" + "\0".repeat(256) + "ustar" + "\0".repeat(762);
    assertThat(run(tar, "grep -c --field text x @f").err()).contains("--archives");
  }
}
