package dev.trawl.cli;

import static dev.trawl.cli.Shell.utf8;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ListFormatsTest {
  private static final String TEXT = "a.example b.example c#d #tag localhost\n";

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void setUp() {
    shell = new Shell(folder);
  }

  @Test
  void commentsAndPaddingAreDropped() {
    String list = utf8("# feed\r\n\r\n  a.example\t# bad\r\n\ufeff#tag\nc#d\u00a0\n");
    assertThat(found(list, "--pattern-format=commented")).isEqualTo("3 a.example\n5 c#d\n");
  }

  @Test
  void aHostsFileGivesEveryNameAfterTheAddress() {
    String list = "# hosts\n::1 localhost\n0.0.0.0\ta.example b.example#ads\n";
    assertThat(found(list, "--pattern-format=hosts"))
        .isEqualTo("3 a.example\n4 b.example\n2 localhost\n");
    assertThat(found("b.example\n", "--pattern-format=hosts")).isEqualTo("1 b.example\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# A feed\nseen,ioc,family\n1,a.example,\"Red, Fox\"\n2,b.example,\n# 2 entries\n",
        "# A feed\n# \"seen\",\"ioc\",\"family\"\n\"1\", \"a.example\", \"Red, Fox\"\n\"2\", \"b.example\", \"\"\n",
        "sep=;\r\nSeen; IOC ;Family\r\n1;a.example;Red, Fox\r\n2;b.example;\r\n",
        "A feed\t\t\nseen\tioc\tfamily\n1\ta.example\tRed, Fox\n2\tb.example\t",
        "\n\n{\"ioc\":\"a\\u002eexample\",\"family\":\"Red, Fox\"}\n{\"ioc\":[\"b.example\"]}\n"
      })
  void aFeedGivesPatternsAndLabelsHoweverItWasSaved(String feed) {
    String expected = "3 a.example Red, Fox\n4 b.example \n";
    String[] options = {"--pattern-field=ioc", "--label-field=family"};
    assertThat(found(feed, options)).isEqualTo(expected);
    shell.file("wide", ("\ufeff" + feed).getBytes(UTF_16LE));
    assertThat(rows(find("-f", path("wide"), options[0], options[1]))).isEqualTo(expected);

    shell.run("compile", "-f", path("list"), options[0], options[1], "-o", path("one.trawl"));
    shell.run("compile", "--dict", path("one.trawl"), "-o", path("two.trawl"));
    assertThat(rows(find("--dict", path("two.trawl")))).isEqualTo(expected);
  }

  @Test
  void aValueThatStartsWithAHashIsNotLostAsAComment() {
    assertThat(found("tag,n\na.example,1\n#tag,2\n", "--pattern-field=tag"))
        .isEqualTo("2 a.example\n3 #tag\n");
    assertThat(found("#tag,2\na.example,1\n", "--pattern-format=csv"))
        .isEqualTo("2 a.example\n1 #tag\n");
  }

  @Test
  void labelsStayWithTheirPatternsAmongOtherSourcesAndOnDisk() {
    StringBuilder table = new StringBuilder();
    for (int i = 0; i < 40_000; i++) {
      table.append("k").append(i).append("k,the label of ").append(i).append('\n');
    }
    String list = shell.file("list", table.toString());
    shell.feed("k39999k x k0k k20000k y\n");
    Result result =
        shell.run("find", "--memory=16M", "-e", "x", "-f", list, "-e", "y", "--label-field=2");
    assertThat(rows(result))
        .isEqualTo(
            """
            40001 k39999k the label of 39999
            1 x
            2 k0k the label of 0
            20002 k20000k the label of 20000
            40002 y
            """);
  }

  @Test
  void everyCommandShowsLabels() {
    String list = shell.file("list", "a.example,one\nnowhere,two\n");
    String text = shell.file("text", "none\n" + TEXT);
    assertThat(shell.run("count", "--label-field=2", "-f", list, text).out())
        .isEqualTo("1\ta.example\tone\n");
    assertThat(shell.run("count", "--missing", "--label-field=2", "-f", list, text).out())
        .isEqualTo("nowhere\ttwo\n");
    assertThat(shell.run("find", "--json", "--label-field=2", "-f", list, text).out())
        .endsWith(",\"label\":\"one\"}\n");
    assertThat(shell.run("grep", "--with-pattern", "--label-field=2", "-f", list, text).out())
        .isEqualTo("one\t" + TEXT);
    assertThat(shell.run("grep", "--with-pattern", "-n", "-e", "local", "-e", "b.ex", text).out())
        .isEqualTo("b.ex\t2:" + TEXT);
  }

  @Test
  void recordsWithoutAPatternAreReported() {
    String list = shell.file("list", "{\"a\":\"c#d\"}\n{\"a\":null}\n{\"a\":\"\"}\n");
    assertThat(find("-f", list, "--pattern-field=a").err())
        .contains(list, "2 records", "line 2")
        .hasLineCount(1);
  }

  @Test
  void aTableOrAdblockRulesReadAsLinesDrawAWarning() {
    String table = shell.file("feed.csv", "ioc,family\na.example,A\n");
    assertThat(find("-f", table).err()).contains("--pattern-field").hasLineCount(1);
    assertThat(find("-x", "-f", table).err()).isEmpty();
    String rules = shell.file("rules", "||a.example^\n");
    assertThat(find("-f", rules).err()).contains("--indicators");
    assertThat(find("--pattern-format=hosts", "-f", rules).err()).contains("--indicators");
  }

  @Test
  void strayQuotesThatJoinRowsDrawAWarningInAListAndInAText() {
    String table = shell.file("t", "id\ttext\n1\t\"oops\n2\tevil\n3\tdisk 5\"\n");
    assertThat(find("--pattern-field=id", "-f", table).err()).contains(table + ":2: two quotes");
    assertThat(shell.run("grep", "--field=id", "2", table).err())
        .contains(table, "two quotes", "byte 8");
    shell.file("t", "id\ttext\n1\t\"two\nlines\"\n");
    assertThat(shell.run("grep", "--field=id", "1", table).err()).isEmpty();
  }

  @Test
  void aQuotedCellLeavesTheSpacesAfterOtherCommasOut() {
    assertThat(found("n, ioc\n1, a.example\n2,\"c#d\"\n", "--pattern-field=ioc"))
        .isEqualTo("2 a.example\n3 c#d\n");
  }

  @Test
  void hexIsDecodedInAColumn() {
    assertThat(found("63 23 64,sig\n", "--hex", "--label-field=2")).isEqualTo("1 632364 sig\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,b/1,2|--pattern-field=c|has 'a', 'b'",
        "a b/|--pattern-format=hosts|list:1: the line does not start with an address",
        "#/10.0.0.1|--pattern-format=hosts|list:2: no name follows",
        "a|--pattern-format=jsonl|--pattern-field",
        "a|--label-field=name|--pattern-field",
        "a|--pattern-format=hosts --label-field=2|needs a list in csv",
        "a|--pattern-format=xml|one of lines, commented",
        "6,x|--hex --pattern-field=1|list:1: an odd number",
      })
  void faultsAreNamed(String lines, String options, String message) {
    List<String> words = new ArrayList<>(List.of(options.split(" ", -1)));
    words.addAll(List.of("-f", shell.file("list", lines.replace('/', '\n'))));
    Result result = find(words.toArray(String[]::new));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
  }

  private String found(String list, String... options) {
    List<String> words = new ArrayList<>(List.of(options));
    words.addAll(List.of("-f", shell.file("list", list)));
    return rows(find(words.toArray(String[]::new)));
  }

  private Result find(String... options) {
    List<String> words = new ArrayList<>(List.of("find"));
    words.addAll(List.of(options));
    return shell.feed(TEXT).run(words);
  }

  /** Each row from its ID on, with spaces between the fields. */
  private static String rows(Result result) {
    // These lists are mostly names, which draw one warning.
    assertThat(result.err().lines()).allMatch(line -> line.contains("also match inside longer"));
    return result.out().replaceAll("(?m)^([^\t]*\t){3}", "").replace('\t', ' ');
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }
}
