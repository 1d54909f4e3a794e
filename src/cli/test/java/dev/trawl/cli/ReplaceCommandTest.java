package dev.trawl.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import dev.trawl.testing.Warcs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplaceCommandTest {
  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void start() {
    shell = new Shell(folder);
    shell.file("list", "name,kind\nAnn,first\nAnn Lee,\"full, \"\"name\"\"\"\nOslo,\n");
  }

  @Test
  void labelsAndMatchesStandInTheReplacement() {
    shell.file("a", "ANN LEE, ann and Anna in Oslo");
    shell.file("b", "none\n");
    String list = "-i -w -f @list --pattern-field name --label-field kind";
    shell.line("compile -o @stored " + list);
    for (String patterns : List.of(list, "--dict @stored")) {
      assertThat(shell.line("replace --with <{label}|{match}{x}> " + patterns + " @a @b"))
          .isEqualTo(
              new Result(
                  0,
                  "<full, \"name\"|ANN LEE{x}>, <first|ann{x}> and Anna in <|Oslo{x}>\nnone\n",
                  ""));
    }
    assertThat(shell.line("replace --with= Ann @b")).isEqualTo(new Result(1, "none\n", ""));
    assertWithholds("no pattern has a label", "replace --with {label} Ann @a");
    assertWithholds("give the replacement", "replace Ann @a");
  }

  @Test
  void allOfTheOriginalTextGoes() {
    assertThat(
            shell
                .feed(Shell.utf8("a CAFE\u0301 \n Ⱥ!"))
                .run("replace", "-i", "--normalize", "--with", "X", Shell.utf8("café ⱥ"))
                .out())
        .isEqualTo("a X!");
    assertThat(
            shell
                .feed("So: one, two; THREE four. one two")
                .run("replace", "--ngrams", "2", "--with", "[{match}]", "one two three four")
                .out())
        .isEqualTo("So: [one, two; THREE four]. [one two]");
  }

  @Test
  void allButTheChangedValuesStaysByteForByte() {
    assertThat(
            replaced(
                "--field t",
                "{\"t\" : \"\\u0041nn\", \"u\":\"Ann\"}\r\n\n {\"t\":[\"\\u00e9\",7,\"\\ud800Ann\"]}",
                "\"\n"))
        .isEqualTo(
            "{\"t\" : \"\\\"\\n\", \"u\":\"Ann\"}\r\n\n {\"t\":[\"\\u00e9\",\"\\\"\\n\",\"\\ud800\\\"\\n\"]}");
    assertThat(replaced("--field t", "Ann's\n\nt;Ann\r\n Ann ;Ann\r\n\r\n\"x Ann\";7", "a;b"))
        .isEqualTo("Ann's\n\nt;Ann\r\n\"a;b\";Ann\r\n\r\n\"x a;b\";7");
    assertThat(replaced("--field t", "t\nAnn\nx\n", "")).isEqualTo("t\n\"\"\nx\n");
    assertThat(replaced("--field t", "t\tu\nsay \"Ann\"\t1\n", "X"))
        .isEqualTo("t\tu\nsay \"X\"\t1\n");
    assertThat(replaced("--field t", "t,u\n\"a \\\"Ann\\\", b\",1\n", "\\"))
        .isEqualTo("t,u\n\"a \\\"\\\\\\\", b\",1\n");
    assertThat(replaced("--field t", "#fields\tt\tu\nAnn\t1\n#close\n", "a\tb"))
        .isEqualTo("#fields\tt\tu\na\\x09b\t1\n#close\n");
  }

  @Test
  void nothingThatWasNotSearchedIsWritten() throws IOException {
    shell.file("lines", "{\"t\":\"secret\",\"mail\":\"secret\"}\n".repeat(100_000));
    assertWithholds("no record has the field 'tt'", "replace --with X --field tt secret @lines");
    assertWithholds(
        "no record has the field 'male'", "replace --with X --field t --field male secret @lines");
    assertWithholds(
        "'male'", "replace --with X --field t --field male secret --output-dir @out @lines");
    assertWithholds(
        "not written", "replace --with X --field t --field male --shard 1/1 secret @lines");
    shell.file("cut", "{\"t\":\"secret\",\"mail\":\"secret\"}\n{\"t\":\"secret");
    assertWithholds(
        "line 2: malformed JSON", "replace --with X --field t --field male secret @cut");
    assertWithholds(
        "line 2: malformed JSON", "replace --with X --field t secret --output-dir @out @cut");
    assertThat(shell.line("replace --with X --format jsonl secret @cut").out())
        .isEqualTo("{\"t\":\"X\",\"mail\":\"X\"}\n");
    shell.file("table", "secret,b\nc,d\n");
    assertWithholds("looks like a header", "replace --with X --format csv secret @table");
    shell.file("wide", "secret\n".getBytes(UTF_16LE));
    assertWithholds("binary data", "replace --with X secret @wide");
    shell.file("packed", "7z\u00bc\u00af'\u001c secret");
    assertWithholds("7z", "replace -a --with X secret @packed");
    shell.file("wet", Warcs.conversion("secret"));
    assertWithholds("--format warc", "replace --with X secret @wet");
    assertThat(folder.resolve("out")).isEmptyDirectory();
  }

  @Test
  void aFieldMayFirstOccurInALaterInput() {
    shell.file("in/a", "{\"t\":\"Ann\"}\n");
    shell.file("in/b", "{\"u\":\"Ann\"}\n");
    assertThat(shell.line("replace -r --with X --field t --field u Ann @in"))
        .isEqualTo(new Result(0, "{\"t\":\"X\"}\n{\"u\":\"X\"}\n", ""));
  }

  @Test
  void copiesAreStoredAsTheirInputsAndStampedWithTheLabels() throws IOException {
    shell.file("in/a.gz", Warcs.gzip("Ann\nAnn Ann"));
    shell.file("in/b.wet", Warcs.conversion("by Ann"));
    String line =
        "replace -r --with {label} -f @list --pattern-field name --label-field kind --output-dir @out --skip-existing @in";
    assertThat(shell.line(line + " --summary -").out())
        .startsWith("{\"records\":3,\"selected\":3,");
    assertThat(Files.readAllBytes(folder.resolve("out/a.gz"))).startsWith(0x1f, 0x8b);
    assertThat(shell.line("grep first @out/a.gz").out()).isEqualTo("first\nfirst first\n");
    assertThat(folder.resolve("out/b.wet"))
        .content()
        .contains("Content-Length: 8\r\n")
        .endsWith("by first\r\n\r\n");
    shell.file("list", "name,kind\nAnn,new\nAnn Lee,x\nOslo,\n");
    shell.line(line);
    assertThat(shell.line("grep -c new @out/a.gz").out()).isEqualTo("2\n");
  }

  private String replaced(String options, String text, String with) {
    Result result = shell.feed(text).line("replace -e Ann -e 7 --with=" + with + " " + options);
    assertThat(result.err()).isEmpty();
    return result.out();
  }

  private void assertWithholds(String message, String line) {
    Result result = shell.line(line);
    assertThat(result.err()).contains(message);
    assertThat(result.out()).isEmpty();
    assertThat(result.status()).isEqualTo(2);
  }
}
