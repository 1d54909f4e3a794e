package dev.trawl.cli;

import static dev.trawl.cli.Shell.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import dev.trawl.testing.TableShapes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How tables are told and declared, as inputs and as lists. */
class TablesTest {
  private static final String DNS =
      "#separator \\x09\n#fields\tts\tquery\n#types\ttime\tstring\n1\t\"odd\n2\tbad.test\n3\tend\"\n#close\tx\n";
  private static final String HTTP =
      "#separator \\x09\n#fields\thost\tts\n#types\tstring\ttime\nbad.test\t4\n#close\ty\n";

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void openShell() {
    shell = new Shell(folder);
  }

  @Test
  void withoutANamedColumnNoRowIsATitle() throws IOException {
    String table = "ann@x.test,\nbob@x.test,\ncid@x.test,vip\n";
    assertThat(out(table, "grep -v --format csv zzz")).isEqualTo(table);
    assertThat(out(table, "grep --format csv ann")).isEqualTo("ann@x.test,\n");
    assertThat(copy(table, "-v --format csv zzz")).isEqualTo(table);
  }

  @Test
  void aCopyKeepsEveryLineThatDidNotMatch() throws IOException {
    String table = "sep=;\nStaff\n\nid;name\n1;Ann\n\n2;Bob\n\n";
    assertThat(copy(table, "-v --field name Ann")).isEqualTo(table.replace("1;Ann\n", ""));
    assertThat(copy(table, "--field name Ann")).isEqualTo("id;name\n1;Ann\n");
    assertThat(copy(DNS + HTTP, "-v --field query bad"))
        .isEqualTo(DNS.replace("2\tbad.test\n", "") + HTTP);
  }

  @Test
  void aFirstRowThatMatchesAndLooksLikeAHeaderNeedsAnOption() {
    String table = "ann,vip\nbob,new\n";
    assertThat(fails(table, "grep -v --format csv ann", "--header or --no-header")).isEmpty();
    assertThat(out(table, "grep -v --format csv --no-header ann")).isEqualTo("bob,new\n");
    assertThat(out(table, "grep -c --format csv --header ann")).isEqualTo("0\n");
    assertThat(out("1,2\n3,4\n", "grep --header --field 2 -e 2 -e 4")).isEqualTo("1,2\n3,4\n");
    assertThat(out("1,2\n3,4\n", "grep -c --header --field 2 -e 2 -e 4")).isEqualTo("1\n");
    fails(table, "grep --no-header --field ann x", "give its number");
    fails(table, "grep --header x", "--header is for tables");
    fails(table, "grep --header --no-header --format csv x", "cannot go with");
  }

  @Test
  void twoDelimitersThatFitEquallyNeedAnOption() {
    String table = "1,10.0.0.1;10.0.0.2\n";
    fails(table, "grep --field 2 10.0.0.1", "--delimiter");
    assertThat(out("1,\"a;b\"\n", "grep -cx --field 2 a;b")).isEqualTo("1\n");
    fails("7|Doe, J\n", "grep --field 2 Doe", "--delimiter");
    assertThat(out(table, "grep --field 2 --delimiter , 10.0.0.1")).isEqualTo(table);
    fails(
        "", "count -f " + shell.file("list", table) + " --pattern-field 2", "--pattern-delimiter");
    assertThat(patterns(table, "--indicators --pattern-field 2 --pattern-delimiter ;"))
        .containsExactly("10.0.0.2");
  }

  @Test
  void barsAndAnyNamedDelimiterDivideCells() {
    assertThat(out("7|Ann\n", "grep -x --field 1 7")).isEqualTo("7|Ann\n");
    assertThat(patterns("id|name\n7|Ann\n", "--pattern-field name")).containsExactly("Ann");
    assertThat(out("  7 \t \"A n\"  x \r\n", "grep -o --delimiter space --field 2 A"))
        .isEqualTo("A\n");
    assertThat(patterns(utf8("7§¦Ann\n"), "--pattern-field 2 --pattern-delimiter " + utf8("¦")))
        .containsExactly("Ann");
    assertThat(out("a,b\tc\n", "grep -cx --delimiter tab --no-header a,b")).isEqualTo("1\n");
    fails("", "grep --delimiter ab x", "--delimiter needs one character");
  }

  @Test
  void aListsHeaderCanBeDeclared() {
    String list = "id,name\n7,Ann\n";
    assertThat(patterns(list, "--pattern-field 2")).containsExactly("name", "Ann");
    assertThat(patterns(list, "--pattern-field 2 --pattern-header")).containsExactly("Ann");
    assertThat(patterns(list, "--pattern-field 2 --header")).containsExactly("Ann");
    assertThat(patterns("# " + list, "--pattern-field 2 --header")).containsExactly("Ann");
    assertThat(patterns("# feed\n" + list, "--pattern-field 2 --header")).containsExactly("Ann");
  }

  @Test
  void w3cLogsAreReadByTheirHeader() {
    String iis =
        "#Version: 1.0\r\n#Fields: date c-ip cs(UA)\r\n2024 10.0.0.1 \"a,b\r\n#Date: x\r\n";
    String front = "#Version: 1.0\n#Fields: c-ip date\n10.0.0.2\t2024 May\n";
    String proxy = "#Fields: cs(UA) c-ip\n\"a b\" 10.0.0.3\n";
    assertThat(out(iis + front + proxy, "grep -o --field c-ip -e 0.1 -e 0.2 -e 0.3 -e 2024"))
        .isEqualTo("0.1\n0.2\n0.3\n");
    assertThat(patterns(iis + front + proxy, "--indicators --pattern-field c-ip"))
        .containsExactly("10.0.0.1", "10.0.0.2", "10.0.0.3");
    assertThat(patterns("#Fields: see below\nid,name\n7,Ann\n", "--pattern-field name"))
        .containsExactly("Ann");
  }

  @Test
  void eachFieldsLineOfZeekAppliesToWhatFollows() {
    assertThat(out(DNS + HTTP, "grep -vc --field ts zzz")).isEqualTo("4\n");
    assertThat(patterns(DNS + HTTP, "--pattern-field ts")).containsExactly("1", "2", "3", "4");
    assertThat(out(HTTP + DNS, "grep -n --field query bad"))
        .isEqualTo("7:#fields\tts\tquery\n10:2\tbad.test\n");
    fails(DNS + HTTP, "grep --field uid x", "no column is named 'uid'");
  }

  @Test
  void eachMemberOfAZipHasItsOwnHeader() throws IOException {
    String zip = TableShapes.zip(List.of("id,name\n1,Ann", "name;id\nBob;2\n"));
    for (String input : List.of("-", shell.file("tables.zip", zip))) {
      assertThat(out(zip, "grep -n --field name Bob " + input)).isEqualTo("3:name;id\n4:Bob;2\n");
    }
    assertThat(patterns(zip, "--pattern-field name")).containsExactly("Ann", "Bob");
    assertThat(patterns(TableShapes.zip(List.of("name\nCid\n", zip)), "--pattern-field name"))
        .containsExactly("Cid", "Ann", "Bob");
    fails(
        TableShapes.zip(List.of("id,name\n1,Ann\n", "a,b\n")),
        "grep --field name x",
        "in the member that starts on line 3: no column is named 'name'");
  }

  @Test
  void aHeaderWithOneNameFewerIsRefused() {
    for (String table : List.of("a\tb\nr1\tx\ty\n", "\"a\",\"b\"\n\"1\",x,y\n", "a\nr1\tx\n")) {
      fails(table, "grep --field a x", "by number, with --header");
      assertThat(out(table, "grep -cx --header --field 2 x")).isEqualTo("1\n");
      fails("", "count --pattern-field a -f " + shell.file("list", table), "--pattern-header");
    }
    assertThat(out("a,b\nx,y,\n", "grep -c --header --field a x")).isEqualTo("1\n");
  }

  @Test
  void spacesAroundAnUnquotedCellDoNotCount() {
    String table = "1, Ann \n2,Ann\n3,\" Ann\"\n4,  Ann\r\n";
    assertThat(out(table, "grep -cx --field 2 Ann")).isEqualTo("3\n");
    assertThat(patterns("1,x\n2,  Ann \r\n", "--pattern-field 2")).containsExactly("x", "Ann");
  }

  @Test
  void anInputNeedsOneFieldAndTheRunEach() {
    String logs = shell.file("dns", DNS) + " " + shell.file("http", HTTP);
    String others =
        shell.file("a", "id,query\n1,bad\n") + " " + shell.file("b", "{\"host\":\"bad\"}\n");
    for (String files : List.of(logs, others)) {
      assertThat(out("", "grep -hc --field query --field host bad " + files)).isEqualTo("1\n1\n");
      fails("", "grep -c --field query --field host --field hots x " + files, "'hots'");
      fails("", "grep -c --field query x " + files, "'query'");
    }
    fails("id,query\n1,x\n2,x\n", "grep -m1 --field query --field hots x", "'hots'");
  }

  /** The patterns that a list gives, in order, if each occurs in the list's own text. */
  private List<String> patterns(String list, String options) {
    String text = list + "\nAnn Bob Cid\n";
    String command = "count -f " + shell.file("list", list) + " " + options;
    return out(list.startsWith("PK") ? "Ann Bob Cid" : text, command)
        .lines()
        .map(row -> row.split("\t", -1)[1])
        .toList();
  }

  private String copy(String table, String options) throws IOException {
    Path copies = Files.createTempDirectory(folder, "copies");
    shell.file("in/table", table);
    out("", "grep -r --output-dir " + copies + " " + options + " " + folder.resolve("in"));
    return Files.readString(copies.resolve("table"));
  }

  private String fails(String input, String command, String message) {
    Result result = shell.feed(input).run(command.split(" ", -1));
    assertThat(result.status()).as(command).isEqualTo(2);
    assertThat(result.err()).as(command).contains(message).hasLineCount(1);
    return result.out();
  }

  private String out(String input, String command) {
    Result result = shell.feed(input).run(command.split(" ", -1));
    assertThat(result.err()).as(command).isEmpty();
    return result.out();
  }
}
