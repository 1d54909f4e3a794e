package dev.trawl.cli.seq;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import dev.trawl.cli.Shell.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EditsTest {
  private static final String BARCODE = "ATTGCATGCCTAGGATCAGT";

  private Shell shell;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    shell = new Shell(folder);
  }

  @Test
  void theManualsSitesWithBulgesAreWhatItsCommandPrints() throws IOException {
    List<String> example =
        Files.readAllLines(Path.of("../../docs/seq.md")).stream()
            .dropWhile(line -> !line.startsWith("$ trawl seq locate --edits"))
            .takeWhile(line -> !line.equals("```"))
            .toList();
    String command =
        example.get(0).replace("$ trawl seq ", "").replace("datasets", "../../datasets");
    assertThat(seq(command).out().replace("../../", "").lines())
        .isNotEmpty()
        .isEqualTo(example.subList(1, example.size()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lookup", "dfa"})
  void aSiteGivesOneRowAndPrefersASubstitutionToAGap(String engine) {
    // The last base is wrong, and the one after it would fit.
    String reads = shell.file("r.fa", ">r\nCCCC" + BARCODE.substring(0, 19) + "ATCC\n");
    assertThat(
            seq("locate --json --edits 3 --engine " + engine + " " + BARCODE + " " + reads).out())
        .hasLineCount(1)
        .contains("\"start\":5,\"end\":24", "\"edits\":1,\"cigar\":\"19=1X\"");
  }

  @Test
  void noEditsIsAnExactSearchWithTheSameFields() {
    String reads = shell.file("r.fa", ">r\nAAAAA\n");
    assertThat(seq("locate --json --edits 0 AAAA " + reads).out().lines())
        .hasSize(2)
        .allMatch(row -> row.endsWith("\"edits\":0,\"cigar\":\"4=\"}"));
  }

  @Test
  void theBestPatternIsNotTheOneWithTheLongerMatch() {
    String inserted = BARCODE.substring(0, 10) + "A" + BARCODE.substring(10);
    String other = "GGCATTACGACTTGACGTCA";
    String reads = shell.file("r.fa", ">r\n" + inserted + other.replace("TTA", "TCA") + "\n");
    Result result = seq("count --best --edits 2 -e " + BARCODE + " -e " + other + " " + reads);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains("1 record is a tie");
  }

  @Test
  void aLongPatternIsFoundWithManyEdits() {
    StringBuilder gene = new StringBuilder(bases(new Random(1), 3000));
    String pattern = gene.substring(500, 2500);
    for (int at = 2450; at > 500; at -= 50) {
      gene.replace(at, at + at / 50 % 2, at % 100 == 0 ? "N" : "");
    }
    String reads = shell.file("r.fa", ">r\n" + gene + "\n");
    assertThat(seq("locate --json --edits 60 " + pattern + " " + reads).out())
        .hasLineCount(1)
        .contains("\"start\":501,\"end\":2499", "\"edits\":39");
    assertThat(seq("grep -c --edits 38 " + pattern + " " + reads).out()).isEqualTo("0\n");
  }

  /** The edits crowd into a part of each read, so that it is often a late segment that finds it. */
  @ParameterizedTest
  @ValueSource(ints = {12, 16, 25})
  void theSegmentsOfALongPatternFindWhatSeedsDo(int edits) {
    Random random = new Random(edits);
    String pattern = bases(random, 150);
    StringBuilder reads = new StringBuilder();
    for (int i = 0; i < 200; i++) {
      StringBuilder read = new StringBuilder(pattern);
      int crowded = 30 + random.nextInt(90);
      for (int edit = 0; edit < edits; edit++) {
        int at = random.nextInt(crowded);
        read.replace(at, at + random.nextInt(2), bases(random, random.nextInt(2)));
      }
      reads.append(">r\n").append(bases(random, i % 20)).append(read).append('\n');
    }
    String search =
        " --edits " + edits + " " + pattern + " " + shell.file("r.fa", reads.toString());
    Result indexed = seq("locate --json --stats --engine lookup" + search);
    assertThat(indexed.err()).contains("segments");
    assertThat(indexed.out())
        .hasLineCount(200)
        .isEqualTo(seq("locate --json --engine dfa" + search).out());
  }

  @Test
  void aProteinsUIsNotT() {
    String proteins = shell.file("p.fa", ">p\nMEEPQLFIUKLWPEQ\n");
    assertThat(seq("locate --json --edits 2 PQLFITKWPE " + proteins).out())
        .hasLineCount(1)
        .contains("\"edits\":2,\"cigar\":\"5=1X1=1D3=\"");
  }

  @ParameterizedTest
  @CsvSource({
    "--edits 8 " + BARCODE + ", nearly everywhere; it allows at most --edits 7",
    "--edits 99999999999 " + BARCODE + ", nearly everywhere",
    "--edits 2 -d ACGTNNNNNNNNNNNN, it allows at most --edits 1",
    "--edits 1 -m 1 " + BARCODE + ", cannot go with -m",
    "--edits 1 -k 12 " + BARCODE + ", cannot go with -k",
    "--edits 1 --by-id r1, cannot go with --edits"
  })
  void whatMakesNoSenseIsRefused(String options, String message) {
    Result result = seq("grep " + options + " " + shell.file("r.fa", ">r\nACGT\n"));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }

  private static String bases(Random random, int length) {
    StringBuilder bases = new StringBuilder();
    random.ints(length, 0, 4).forEach(base -> bases.append("ACGT".charAt(base)));
    return bases.toString();
  }

  private Result seq(String line) {
    return shell.run(List.of(("seq " + line).split(" ", -1)));
  }
}
