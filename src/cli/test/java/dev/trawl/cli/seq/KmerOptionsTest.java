package dev.trawl.cli.seq;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import dev.trawl.cli.Shell.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Thresholds, coverage and K-mers that are left out, as the command line takes them. */
class KmerOptionsTest {
  @TempDir Path folder;

  private final SplittableRandom random = new SplittableRandom(1);
  private final String gene = bases(120);
  private Shell shell;

  /** Of the read's 100 K-mers, the gene has 7. */
  @BeforeEach
  void writeAGeneAndARead() throws IOException {
    shell = new Shell(folder);
    shell.file("GENE", ">gene\n" + gene + "\n");
    shell.file("READ", ">read\n" + gene.substring(0, 27) + "N" + bases(92) + "\n");
  }

  @Test
  void aShareThatIsJustMetIsEnough() {
    assertThat(out("seq grep -c -k 21 --min-fraction 0.07 -f GENE READ")).isEqualTo("1\n");
    assertThat(out("seq grep -c -k 21 --min-fraction .071 -f GENE READ")).isEqualTo("0\n");
    assertThat(out("seq count -k 21 --min-fraction 7e-2 -f GENE READ")).isEqualTo("7\tgene\n");
    assertThat(out("seq count -k 21 --min-hits 8 -f GENE READ")).isEmpty();
  }

  @Test
  void wholePatternsMeetAThresholdEachByItself() throws IOException {
    shell.file("READ", ">read\nAACCGAACCGGTTTTAG\n");
    assertThat(out("seq count -P --best -e AACC -e TTTTAG READ")).isEqualTo("1\tTTTTAG\n");
    assertThat(out("seq count -P --best --min-hits 2 -e AACC -e TTTTAG READ"))
        .isEqualTo("1\tAACC\n");
  }

  @Test
  void coverageHasARowForEveryPattern() {
    assertThat(out("seq count -k 21 --coverage -f GENE -e " + "AC".repeat(12) + " READ READ"))
        .isEqualTo("7\t100\t2\tgene\n0\t2\t0\t" + "AC".repeat(12) + "\n");
    assertThat(out("seq count -k 21 --coverage --json -f GENE READ"))
        .isEqualTo("{\"covered\":7,\"total\":100,\"depth\":1,\"name\":\"gene\"}\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"LIST", "FASTA", "WORDS", "INDEX"})
  void exceptionsComeInAnyFormAndAreStored(String form) throws IOException {
    shell.file("LIST", gene.substring(0, 23) + "\r\n");
    shell.file("FASTA", ">x\n" + gene.substring(0, 23).toLowerCase(Locale.ROOT) + "\n");
    run("compile -f LIST -o WORDS");
    run("seq compile -k 21 -f LIST -o INDEX");
    String row = "4\t97\t1\tgene\n";
    assertThat(out("seq count -k 21 --coverage -f GENE READ --except " + form)).isEqualTo(row);
    run("seq compile -k 21 -f GENE -o MASKED --except " + form);
    run("seq compile --dict MASKED -o AGAIN");
    assertThat(out("seq count --coverage --dict AGAIN READ")).isEqualTo(row);
    assertThat(out("seq count --engine nfa --dict AGAIN READ")).isEqualTo("4\tgene\n");
  }

  @Test
  void aPatternWithNoKmerLeftDrawsAWarning() {
    assertThat(run("seq grep -k 21 -f GENE --except GENE READ").err())
        .contains("1 of 1 patterns have only K-mers that --except");
    assertThat(run("seq grep -k 121 -e " + bases(130) + " --except GENE READ").err())
        .contains("GENE: 1 of 1 patterns are shorter than -k 121");
  }

  @ParameterizedTest
  @CsvSource({"count -k 31 --coverage, 6500000", "grep -k 11, 7000000", "count -k 65, 1000000"})
  void aJobThatCannotFitSaysWhatWould(String search, int length) throws IOException {
    shell.file("GENOME", ">genome\n" + bases(length) + gene + "\n");
    Result refused = run("seq " + search + " --memory 100M -f GENOME READ");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.out()).isEmpty();
    Matcher advice = Pattern.compile("give (--memory \\d+M)").matcher(refused.err());
    assertThat(advice.find()).as(refused.err()).isTrue();
    assertThat(run("seq " + search + " " + advice.group(1) + " -f GENOME GENE").status()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "seq grep --min-fraction 0.5 -f GENE READ | needs -k",
        "seq grep -k 21 --min-fraction 5 -f GENE READ | from 0 to 1",
        "seq grep -k 21 --min-fraction 5% -f GENE READ | from 0 to 1",
        "seq grep -k 21 --min-entropy NaN -f GENE READ | from 0 to 1",
        "seq grep -k 3 --min-entropy 0.5 -f GENE READ | -k 4 or more",
        "seq locate --except GENE -f GENE READ | needs -k",
        "seq grep -k 21 --except NONE -f GENE READ | NONE",
        "seq grep -k 31 --except INDEX -f GENE READ | compiled with -k 21",
        "seq grep -k 21 --except INDEX -f GENE READ -o INDEX | also the output",
        "seq compile -k 21 --except INDEX -f GENE -o INDEX | also the output",
        "seq count --coverage -f GENE READ | needs -k",
        "seq count -k 21 -m 1 --coverage -f GENE READ | neither -m nor -d",
        "seq count -k 21 --coverage --best -f GENE READ | cannot go with --best"
      })
  void misuseIsExplained(String words, String cause) {
    run("seq compile -k 21 -f GENE -o INDEX");
    Result result = run(words);
    assertThat(result.err()).contains(cause).hasLineCount(1);
    assertThat(result.status()).isEqualTo(2);
  }

  private String out(String line) {
    return run(line).out();
  }

  /** A word in capitals that is no sequence names a file of the folder. */
  private Result run(String line) {
    return shell.run(
        Stream.of(line.split(" ", -1))
            .map(
                word -> word.matches("(?![ACGT]+$)[A-Z]+") ? folder.resolve(word).toString() : word)
            .toList());
  }

  private String bases(int count) {
    StringBuilder bases = new StringBuilder();
    random.ints(count, 0, 4).forEach(base -> bases.append("ACGT".charAt(base)));
    return bases.toString();
  }
}
