package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** JSON as it is published, and records that are malformed. An apostrophe stands for a quote. */
class JsonInputsTest {
  private static final String TRAIL = "{'Records':[{'user':'ann'},{'user':'bob'},{'user':'cy'}]}";

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void start() {
    shell = new Shell(folder);
  }

  @Test
  void anArrayOnOneLineKeepsItsOtherElements() throws IOException {
    String array = "[{'text':'keep'},{'text':'secret'}]";
    assertThat(copy(array, "-v --field text secret")).isEqualTo("[{'text':'keep'}]");
    assertThat(copy(array + "\n", "--field text secret")).isEqualTo("[{'text':'secret'}]\n");
    assertThat(copy(array, "--field text absent")).isEqualTo("[]");
    assertThat(copy(array, "-m 1 --field text e")).isEqualTo("[{'text':'keep'}]");
    assertThat(out(array, "grep -b --field text secret")).isEqualTo("17:{'text':'secret'}\n");
    assertThat(out(array, "grep -o -b --field text cre")).isEqualTo("28:cre\n");
    assertThat(out(array, "grep -A 1 --field text keep"))
        .isEqualTo("{'text':'keep'}\n{'text':'secret'}\n");
    assertThat(out(array, "find --field text secret")).contains("\t2\t0\t6\t1\tsecret");
  }

  @Test
  void cloudTrailsEventsAreItsRecords() throws IOException {
    for (String options :
        List.of("--field user", "--field Records.user", "--records Records", "--format json")) {
      assertThat(out(TRAIL + "\n", "grep " + options + " bob"))
          .as(options)
          .isEqualTo("{'user':'bob'}\n");
      assertThat(copy(TRAIL + TRAIL, "-v " + options + " ann"))
          .isEqualTo("{'Records':[{'user':'bob'},{'user':'cy'}]}".repeat(2));
    }
    assertThat(run(TRAIL + "{'user':'ann'}", "grep --field user x").err())
        .contains("has no key 'Records'");
  }

  @Test
  void anotherWrapperIsUnwrappedOrNamed() throws IOException {
    String indented = "{\n 'v': 1,\n 'data': [\n  {'q': 'a'},\n  {'q': 'b'}\n ]\n}\n";
    assertThat(copy(indented, "-v --field data.q a"))
        .isEqualTo("{\n 'v': 1,\n 'data': [\n  {'q': 'b'}\n ]\n}\n");
    assertThat(run(indented, "grep --field q a").err())
        .contains("under 'data', name it with --records");
    assertThat(run(indented, "grep --records v a").err()).contains("the key 'v' holds no array");
    String line = indented.replace("\n", "");
    assertThat(run(line, "grep --field data.q a").err())
        .contains("one record; give --records data");
    assertThat(run(line, "grep -v --field data.q a --output-dir @doubt").status()).isEqualTo(2);
    assertThat(run(line + "\n" + line, "grep -c --field data.q a"))
        .isEqualTo(new Result(0, "2\n", ""));
  }

  @Test
  void valuesMayBeIndentedOrJoined() {
    assertThat(out("{\n 'a': 1\n}\n{\n 'a': 2\n}\n", "grep -n --field a 2"))
        .isEqualTo("4:{\n 'a': 2\n}\n");
    assertThat(out("{'a':1}{'a':2}", "grep --field a 2")).isEqualTo("{'a':2}\n");
    assertThat(out("['x', 12]\n['y']", "grep --format json 12")).isEqualTo("12\n");
  }

  @Test
  void linesThatAreArraysStayRecords() {
    String lines = "[{'a':1},{'a':2}]\n[{'a':3}]\n";
    assertThat(out(lines, "grep --field a 2")).isEqualTo("[{'a':1},{'a':2}]\n");
    assertThat(out("[{'a':1},{'a':2}]", "grep --format jsonl 2")).isEqualTo("[{'a':1},{'a':2}]\n");
  }

  @Test
  void aLineMayBeLongerThanTheLimitOnARecord() {
    String element = "{'a':'" + "x".repeat(1000) + "'},";
    String array = "[" + element.repeat(9000) + "{'a':'y'}]";
    assertThat(out(array, "grep --memory 32M --field a y")).isEqualTo("{'a':'y'}\n");
    assertThat(run(array + "\n[]\n", "grep --field a y").err())
        .contains("give the format, jsonl or json");
    assertThat(run("[{'a':'" + "x".repeat(9_000_000), "grep --memory 32M --field a y").err())
        .contains("in: line 1: a record is longer than");
    assertThat(run("[\n".repeat(5000), "grep --field a y").err())
        .contains("nested more than 1000 deep");
  }

  @Test
  void aListMayBeJsonToo() {
    shell.file("list", "{'items': [\n{'p':'ab','id':7},\n{'p':'cd','id':8}]}".replace('\'', '"'));
    for (String fields :
        List.of("items.p --label-field items.id", "p --label-field id --pattern-records items")) {
      assertThat(out("xcd\n", "count -f @list --pattern-field " + fields)).contains("1\tcd\t8\n");
    }
  }

  @Test
  void malformedRecordsAreSkippedOnRequest() throws IOException {
    skips(
        "{'a':1}\n{'a':'x\n{'a':2}\n{'a",
        "{'a':1}\n{'a':2}\n",
        "2 malformed records, the first on line 2");
    skips("{'a':\n{'a':1}\n{'a':2}\n", "{'a':1}\n{'a':2}\n", "1 malformed record, on line 1");
    skips("x'}\n{'a':1}\n", "{'a':1}\n", "1 malformed record, on line 1");
    skips(
        "[{'a':tru},\n{'a':1},{'a':01}]",
        "[\n{'a':1}]",
        "2 malformed records, the first on line 1");
    skips(
        "{\n'a':1}\n{\n'a':'x\n{\n'a':2}", "{\n'a':1}\n{\n'a':2}", "1 malformed record, on line 4");
    skips(
        "a,b\n1,'cut\n2,'whole'\n3,'cut",
        "a,b\n2,'whole'\n",
        "2 malformed records, the first on line 2");
    // Nothing shows where the next element starts.
    assertThat(run("[{'a':'x,{'a':1},{'a':2}]", "grep --skip-malformed --field a 1").status())
        .isEqualTo(2);
    assertThat(run("a\n", "grep --skip-malformed a").err()).contains("needs a field or a format");
  }

  private void skips(String input, String copy, String message) throws IOException {
    assertThat(run(input, "grep --field a absent").status()).as(input).isEqualTo(2);
    assertThat(run(input, "grep -c --skip-malformed --field a absent").err())
        .contains("in: skipped " + message)
        .hasLineCount(1);
    assertThat(copy(input, "-v --skip-malformed --field a absent")).isEqualTo(copy);
  }

  private Result run(String input, String line) {
    shell.file("in", input.replace('\'', '"'));
    return shell.line(line + " @in");
  }

  private String out(String input, String line) {
    Result result = run(input, line);
    assertThat(result.err()).as(line).isEmpty();
    return result.out().replace('"', '\'');
  }

  private String copy(String input, String options) throws IOException {
    Result result = run(input, "grep --output-dir @out " + options);
    assertThat(result.status()).as(result.err()).isLessThan(2);
    return Files.readString(folder.resolve("out/in")).replace('"', '\'');
  }
}
