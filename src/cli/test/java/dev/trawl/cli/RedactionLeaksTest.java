package dev.trawl.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell.Result;
import dev.trawl.testing.Warcs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Accidents after which a listed name could stay in a copy. */
class RedactionLeaksTest {
  /** Enough for the vector kernels to read the table. */
  private static final int ROWS = 30_000;

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void start() {
    shell = new Shell(folder);
    shell.file("list", Shell.utf8("Ann\nZoë\n"));
  }

  @Test
  void aRowWhoseTextMayLieInAnotherColumnEndsItsTable() {
    for (String padding : List.of("", "x".repeat(70))) {
      String good = "id,text,more\n" + ("1,by Ann" + " " + padding + ",a\n").repeat(ROWS);
      for (String row :
          List.of(
              "2,hello, Ann,a\n",
              "2,hello, Ann,\n",
              "2,\"hello\", Ann,\"a\"\n",
              "2,hello\nAnn,a\n",
              "2,\"a 5\" disk\nAnn, b, c\nend\",a\n",
              "2,\"open\nAnn, b, c\n")) {
        shell.file("t", good + padding + row + "3,Ann,a\n");
        for (String options : List.of("--field text", "--field 2 --skip-malformed")) {
          Result result = replace(options + " @t");
          assertThat(result.err()).contains("line " + (ROWS + 2) + ": ", "another column");
          assertThat(result.status()).isEqualTo(2);
          assertThat(result.out()).isEqualTo(good.replace("Ann", "X"));
        }
        Result everyCell = replace("--format csv --skip-malformed @t");
        assertThat(everyCell.out()).doesNotContain("Ann").endsWith("3,X,a\n");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"-j1", "-j7", "-j2 -w", "-j2 --normalize", "-j7 --normalize"})
  void aCutFileIsCopiedExceptForWhatCouldStartAMatch(String options) throws IOException {
    for (String unit : List.of("by Ann\n", "by Ann, ")) {
      for (int units : new int[] {2000, 500_000}) {
        String text = unit.repeat(units);
        ByteArrayOutputStream cut = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(cut, true)) {
          gzip.write((text + "An").getBytes(ISO_8859_1));
          gzip.flush();
          shell.file("in.gz", cut.toByteArray());
        }
        Result result = replace(options + " @in.gz");
        String whole = text.replace("Ann", "X");
        assertThat(result.err()).contains("in.gz: the gzip data is cut short");
        assertThat(result.status()).isEqualTo(2);
        assertThat(whole.startsWith(result.out())).isTrue();
        assertThat(whole.length() - result.out().length()).isLessThan(200);
      }
    }
  }

  @Test
  void linesOfWordsMayDifferInLength() {
    shell.file("log", "Ann a b\nAnn c\n");
    assertThat(replace("--delimiter space --field 1 @log"))
        .isEqualTo(new Result(0, "X a b\nX c\n", ""));
  }

  @Test
  void anEncodingThatHidesAPatternFailsItsInput() {
    String wide = new String("Ann".getBytes(UTF_16LE), ISO_8859_1);
    assertRefuses("--field t", "id,t\n" + "1,x\n".repeat(ROWS) + "2," + wide + "\n", "binary data");
    assertRefuses("--field t", "{\"t\":\"A\\u0000n\\u0000n\\u0000\"}\n", "binary data");
    assertRefuses("--field body", Warcs.conversion(wide), "binary data");
    assertRefuses("--field t", "id,t\n1,Zoë\n", "a value is not UTF-8");
    assertRefuses("-i", "by Zoë\n", "this is not UTF-8");
    assertThat(replace("--encoding latin1 @in").out()).isEqualTo("by X\n");
    assertThat(shell.line("replace --with X -e by @in").out()).isEqualTo("X Zoë\n");
    shell.line("compile -f @list -o @stored");
    assertThat(shell.line("replace --with X --dict @stored @in").status()).isEqualTo(2);
    assertThat(shell.line(Shell.utf8("replace --with X -e Zoë @in")).status()).isEqualTo(2);
  }

  @Test
  void jsonIsNotTakenForPlainText() {
    for (String json : List.of("{\"t\":\"Zo\\u00eb\"}\n", "[\n  {\n    \"t\": \"by\\nAnn\"}]")) {
      assertRefuses("-w", json, "this is JSON");
      assertThat(replace("-w --format json @in").out()).contains("X\"}");
    }
    shell.file("log", "[1] {\"Ann\"}\n");
    assertThat(replace("@log")).isEqualTo(new Result(0, "[1] {\"X\"}\n", ""));
  }

  @Test
  void aRetryDoesNotAcceptCopiesThatWereMadeWithAMisspeltField() {
    shell.file("in/a", "{\"text\":\"x\",\"title\":\"Ann\"}\n");
    for (int run = 0; run < 2; run++) {
      Result result =
          shell.line(
              "grep -rv Ann --field text --field titel --output-dir @out --skip-existing @in");
      assertThat(result.err()).contains("no record has the field 'titel'");
      assertThat(result.status()).isEqualTo(2);
    }
  }

  private void assertRefuses(String options, String text, String message) {
    shell.file("in", text.getBytes(ISO_8859_1));
    Result result = replace(options + " --output-dir @out @in");
    assertThat(result.err()).contains(message);
    assertThat(result.status()).isEqualTo(2);
    assertThat(folder.resolve("out/in")).doesNotExist();
    assertThat(replace(options + " -a @in").status()).isEqualTo(1);
  }

  private Result replace(String options) {
    return shell.line("replace --with X -f @list " + options);
  }
}
