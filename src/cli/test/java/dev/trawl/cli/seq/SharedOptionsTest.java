package dev.trawl.cli.seq;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import dev.trawl.cli.Shell.Result;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The options that {@code seq grep}, {@code locate} and {@code count} all have. */
class SharedOptionsTest {
  private static final String GUIDE = "AACCGTGATTCA";

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void setUp() {
    shell = new Shell(folder);
    shell.file("r.fa", ">a\nTT" + GUIDE + "CGG\n>b\nCCTTGAATCACGGTTGG\n>c\n" + GUIDE + "\n");
  }

  @ParameterizedTest
  @CsvSource({
    "--pam NGG, 2",
    "--pam AGG --pam CTT, 1",
    "--before TT, 1",
    "--before TT --pam5 CC, 2",
    "--region 1:12, 1",
    "--region=-15:-3, 2",
    "--region 3:14 --before TT --pam NGG, 1",
    "--region 4:-1 --before N, 1",
    "--region 3:-1 --edits 1 --pam NGG, 2",
    "--region 3:-1 -k 12 --min-fraction 0.25 --pam NGG, 2",
    "--seq-type protein, 2"
  })
  void theyChooseTheSameRecords(String options, int count) {
    String search = " " + options + " " + GUIDE + " @r.fa";
    assertThat(shell.line("seq grep -c" + search).out()).isEqualTo(count + "\n");
    assertThat(shell.line("seq count" + search).out()).isEqualTo(count + "\t" + GUIDE + "\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0:5", "5:4", "-1:-2", "5", "a:b", "1:2 --circular"})
  void aRegionThatMeansNothingIsRefused(String region) {
    Result result = shell.line("seq grep " + GUIDE + " @r.fa --region " + region);
    assertThat(result.err()).contains("--region");
    assertThat(result.status()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "--region 1:11, 11, a pattern of 12 cannot match",
    "--region -10:-1 --edits 1, 10, a pattern of 12 cannot match",
    "--region 500:-1 --before N, 0, a pattern of 12 cannot match",
    "--region 2:11 -k 11, 10, nothing can match with -k 11"
  })
  void aRegionWithNoRoomForAMatchDrawsAWarning(String options, int letters, String result) {
    assertThat(shell.line("seq count " + options + " " + GUIDE + " @r.fa").err())
        .endsWith(
            "--region has at most " + letters + " letters of any record, so " + result + "\n");
  }

  @Test
  void aRegionWithJustEnoughRoomDrawsNone() {
    assertThat(shell.line("seq count --region 1:11 --edits 1 " + GUIDE + " @r.fa").err()).isEmpty();
  }

  @Test
  void jsonRowsHaveThePamAndTheFile() {
    assertThat(
            shell
                .line("seq locate --json --pam NGG --pam5 NN --region 3:-3 " + GUIDE + " @r.fa")
                .out())
        .startsWith("{\"file\":\"" + folder + "/r.fa\",")
        .contains("\"start\":3,\"end\":14", "\"pam\":\"CGG\",\"pam5\":\"TT\"}")
        .contains("\"start\":4,\"end\":15", "\"pam\":\"AGG\",\"pam5\":\"CC\"}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"locate", "count", "count --table", "count -k 11 --coverage"})
  void rowsGoToAFile(String command) {
    String line = "seq " + command + " " + GUIDE + " @r.fa";
    assertThat(shell.line(line + " -o @rows")).isEqualTo(new Result(0, "", ""));
    assertThat(folder.resolve("rows")).content().isEqualTo(shell.line(line).out());
    assertThat(shell.line(line + " -o @r.fa").err()).contains("input file is also the output");
    assertThat(shell.line(line + " @missing -o @failed").status()).isEqualTo(2);
    assertThat(folder.resolve("failed")).doesNotExist();
  }

  @Test
  void theTypeOfSequenceOverridesTheGuess() {
    shell.file("p.fa", ">p\nEEEEGGTT\n");
    shell.file("p.fq", "@p\nU\n+\nI\n".repeat(9));
    assertThat(shell.line("seq grep -c AACC @p.fa").out()).isEqualTo("0\n");
    assertThat(shell.line("seq grep -c --seq-type dna AACC @p.fa").out()).isEqualTo("1\n");
    assertThat(shell.line("seq grep -c --seq-type protein T @p.fq").out()).isEqualTo("0\n");
  }

  @Test
  void idsThatWereNotFoundAreCountedOnce() {
    shell.file("ids", "a\nx\nA\na\ny\nx\n");
    shell.file("pairs.fa", ">p/1\nA\n>p/2\nA\n");
    assertThat(shell.line("seq grep -c --by-id -f @ids @r.fa").err())
        .contains("3 listed IDs were not found, such as x");
    assertThat(shell.line("seq grep -c --by-id -i -f @ids @r.fa").err()).contains("2 listed IDs");
    assertThat(
            shell.line("seq grep -c --by-id -e p -e p/1 -e p/2 -e p --interleaved @pairs.fa").err())
        .isEmpty();
  }
}
