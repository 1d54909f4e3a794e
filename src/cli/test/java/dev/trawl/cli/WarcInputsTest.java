package dev.trawl.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import dev.trawl.testing.Warcs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WarcInputsTest {
  private static final String LEAK =
      "one two three four five six seven eight nine ten eleven twelve thirteen";
  private static final String ENCODED =
      Warcs.response(
          "Server: hidden\r\nContent-Encoding: gzip\r\n",
          Warcs.gzip("-".repeat(900) + (LEAK + " ").repeat(30)));
  private static final String CLEAN = Warcs.conversion("a clean\npage");

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void start() {
    shell = new Shell(folder);
  }

  @Test
  void aCopyTakesWholeRecordsWithoutBeingTold() throws IOException {
    String wet = CLEAN + Warcs.conversion("title\n" + LEAK.replace(" six", "\nsix")) + CLEAN;
    shell.file("list", LEAK);
    shell.file("in/a.txt", "clean\n" + LEAK + "\n");
    shell.file("in/b.wet", wet);
    shell.file("in/c.txt", "WARC/1 is a format\n" + LEAK + "\n");
    shell.file("in/d.warc.gz", Warcs.gzip(ENCODED + wet));
    assertThat(shell.line("grep -r -v --ngrams 13 -f @list --output-dir @out @in"))
        .isEqualTo(new Result(0, "", ""));
    assertThat(folder.resolve("out/a.txt")).hasContent("clean\n");
    assertThat(folder.resolve("out/c.txt")).hasContent("WARC/1 is a format\n");
    assertThat(Files.readString(folder.resolve("out/b.wet"))).isEqualTo(CLEAN + CLEAN);
    byte[] members = Files.readAllBytes(folder.resolve("out/d.warc.gz"));
    try (InputStream half =
        new GZIPInputStream(new ByteArrayInputStream(members, 0, members.length / 2))) {
      assertThat(new String(half.readAllBytes(), ISO_8859_1)).isEqualTo(CLEAN);
    }

    shell.file("page", ENCODED + CLEAN);
    shell.line("grep -v hidden --output-dir @headers @page");
    assertThat(Files.readString(folder.resolve("headers/page"))).isEqualTo(CLEAN);
  }

  @Test
  void anEncodedBodyIsSearchedAsAFieldAndNamedAsLines() {
    shell.file("in", CLEAN + ENCODED);
    assertThat(shell.line("grep -m 1 --field body twelve @in"))
        .isEqualTo(new Result(0, ENCODED, ""));
    assertThat(shell.line("grep -c --format warc hidden @in").out()).isEqualTo("0\n");
    assertThat(shell.line("grep -c --field WARC-Target-URI site.test @in").out()).isEqualTo("2\n");
    assertThat(
            shell
                .run("grep", "-o", "--field", "body", (LEAK + " ").repeat(30), folder + "/in")
                .out())
        .isEqualTo((LEAK + " ").repeat(30) + "\n");
    assertThat(shell.line("find --field body one @in").out()).contains("\t2\t900\t903\t1\tone\n");
    assertThat(shell.line("grep --field text one @in").err()).contains("have 'body', 'WARC-Type'");

    Result lines = shell.line("grep twelve @in");
    assertThat(lines.out()).isEmpty();
    assertThat(lines.err()).contains("in: this WARC file has compressed or chunked bodies");
    shell.file("late", CLEAN.repeat(20_000) + ENCODED);
    assertThat(shell.line("grep -c twelve @late").err()).contains("late: this WARC file has");
    shell.file("wet", CLEAN);
    assertThat(shell.line("grep clean @wet")).isEqualTo(new Result(0, "a clean\n", ""));
  }

  @Test
  void aListMayBeAnArchive() {
    shell.file("list", Warcs.conversion("needle"));
    assertThat(
            shell
                .feed("a needle\n")
                .line("count -f @list --pattern-field body --label-field WARC-Target-URI")
                .out())
        .isEqualTo("1\tneedle\thttp://site.test/6\n");
  }
}
