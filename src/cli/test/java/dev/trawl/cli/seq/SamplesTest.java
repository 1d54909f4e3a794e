package dev.trawl.cli.seq;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import dev.trawl.cli.Shell.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code seq grep --output-dir}. */
class SamplesTest {
  private static final String GREP = "seq grep -v -f @host --output-dir @clean ";
  private static final String PAIRS = "@a1.fa @b1.fa --in2 @a2.fa --in2 @b2.fa";

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void setUp() {
    shell = new Shell(folder);
    shell.file("host", "AACC\n");
    shell.file("a1.fa", ">x\nAACC\n>y\nT\n>z\nG\n");
    shell.file("a2.fa", ">x\nT\n>y\nC\n>z\nAACC\n");
    shell.file("b1.fa", ">v\nG\n");
    shell.file("b2.fa", ">v\nA\n");
  }

  @Test
  void eachFileIsStoredAsItWasAndABadOneStopsNoOther() throws IOException {
    shell.line("seq grep -v GGGG @a1.fa -o @packed.fa.gz");
    shell.file("cut.fq", "@a\nT\n+\nI\n@long\n" + "T".repeat(300_000) + "\n+\nI\n");
    shell.file("long.fa", ">long\n" + "G".repeat(300_000) + "\n");
    shell.file("empty.fq", "");
    Result result =
        shell.line(
            GREP + "@cut.fq @long.fa @missing @empty.fq @packed.fa.gz --summary @clean/s.json");
    assertThat(result.err()).contains("cut.fq: record 2", "missing: ").hasLineCount(2);
    assertThat(result.status()).isEqualTo(2);
    assertThat(folder.resolve("clean").toFile().list())
        .containsExactlyInAnyOrder("long.fa", "empty.fq", "packed.fa.gz", "s.json", ".trawl.done");
    assertThat(folder.resolve("clean/long.fa")).hasSameBinaryContentAs(folder.resolve("long.fa"));
    assertThat(Files.readAllBytes(folder.resolve("clean/packed.fa.gz"))).startsWith(0x1f, 0x8b);
    assertThat(shell.line("seq grep -v GGGG @clean/packed.fa.gz").out())
        .isEqualTo(">y\nT\n>z\nG\n");
  }

  @Test
  void pairsAreKeptOrMadeAgainTogether() throws IOException {
    assertThat(shell.line(GREP + PAIRS)).isEqualTo(new Result(0, "", ""));
    assertThat(copy("a1.fa") + copy("a2.fa")).isEqualTo(">y\nT\n>y\nC\n");
    assertThat(copy("b1.fa") + copy("b2.fa")).isEqualTo(">v\nG\n>v\nA\n");

    shell.file("clean/a1.fa", "kept");
    shell.file("b2.fa", ">v\nAACC\n");
    assertThat(shell.line(GREP + "--skip-existing " + PAIRS).status()).isZero();
    assertThat(copy("a1.fa") + copy("b1.fa") + copy("b2.fa")).isEqualTo("kept");
    assertThat(shell.line(GREP + "--skip-existing " + PAIRS).status()).isZero();

    shell.file("host", "AACCG\n");
    shell.file("b2.fa", ">v\nA\n>w\nA\n");
    assertThat(shell.line(GREP + "--skip-existing " + PAIRS).err()).contains("it has no mate");
    assertThat(folder.resolve("clean/a1.fa")).hasSameBinaryContentAs(folder.resolve("a1.fa"));
  }

  @Test
  void shardsTakeWholePairs() {
    shell.line(GREP + "--shard 2/2 " + PAIRS);
    assertThat(folder.resolve("clean").toFile().list())
        .containsExactlyInAnyOrder("b1.fa", "b2.fa", ".trawl.done");
  }

  @ParameterizedTest
  @CsvSource({
    "@a1.fa @b1.fa --in2 @a2.fa, once for each file",
    "@a1.fa --in2 @other/a1.fa, would both be written",
    "@clean/in.fa, would replace the input",
    "@a1.fa --summary @clean/a1.fa, would replace the copy of",
    "@a1.fa --in2 @a2.fa --summary @other/../clean/a2.fa, would replace the copy of",
    "-, needs regular files",
    "-c @a1.fa, cannot go with --count"
  })
  void theGuardsOfACopyHold(String words, String cause) {
    shell.file("other/a1.fa", "");
    shell.file("clean/in.fa", "");
    Result result = shell.line(GREP + words);
    assertThat(result.err()).contains(cause);
    assertThat(result.status()).isEqualTo(2);
  }

  @Test
  void theSummaryOfATextSearchReplacesNoCopyAndNoList() {
    Result result = shell.line("grep T @a1.fa --output-dir @clean --summary @clean/a1.fa");
    assertThat(result.err()).contains("would replace the copy of");
    assertThat(shell.line("grep T @a1.fa --except @host --summary @host").err())
        .contains("is also the output");
    assertThat(result.status()).isEqualTo(2);
  }

  private String copy(String name) throws IOException {
    return Files.readString(folder.resolve("clean").resolve(name));
  }
}
