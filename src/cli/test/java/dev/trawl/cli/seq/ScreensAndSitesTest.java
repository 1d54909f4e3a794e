package dev.trawl.cli.seq;

import static dev.trawl.cli.Shell.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import dev.trawl.cli.Shell.Result;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScreensAndSitesTest {
  private static final String GUIDE = "ATTGCATGCCTAGGATCAGT";

  /** The guide, one base further along the vector. */
  private static final String SHIFTED = "TTGCATGCCTAGGATCAGTG";

  private Shell shell;
  private String library;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    shell = new Shell(folder);
    library =
        shell.file(
            "library.csv",
            "id,gene,seq\ng 1,A," + GUIDE + "\ng2,B," + SHIFTED + "\ng3,C,CCCCCCCCCCAAAAAAAAAA\n");
  }

  @Test
  void aTableHasEveryGuideAndAColumnForEachInput() {
    String first = shell.file("a.fq", read(GUIDE) + read(GUIDE.replace("CCT", "CAT")));
    String second = shell.file("b.fq", read(SHIFTED));
    String options = "count -P -m 1 --table --before CACCG --label-field id --label-field gene";
    assertThat(screen(options, first, second))
        .isEqualTo(
            new Result(
                0,
                "id\tgene\t" + first + "\t" + second + "\ng_1\tA\t2\t0\ng2\tB\t0\t1\ng3\tC\t0\t0\n",
                ""));
  }

  @Test
  void theBestGuideTakesAReadAndATieIsReported() {
    String reads = shell.file("a.fq", read(GUIDE) + read("C" + GUIDE.substring(1)));
    assertThat(screen("count -P -m 1 --label-field id", reads).out()).isEqualTo("2\tg 1\n2\tg2\n");
    Result best = screen("count -P -m 1 --best --label-field id", reads);
    assertThat(best.out()).isEqualTo("1\tg2\n");
    assertThat(best.err()).contains("1 record is a tie");
  }

  @Test
  void readsCountsAPairOnce() {
    String mates = shell.file("a.fq", read(GUIDE + "AA" + GUIDE + "A"));
    assertThat(screen("count --label-field id --in2", mates, mates).out()).isEqualTo("4\tg 1\n");
    assertThat(screen("count --label-field id --reads --in2", mates, mates).out())
        .isEqualTo("1\tg 1\n");
  }

  @Test
  void aSiteNeedsItsPamOnItsOwnStrand() {
    shell.feed(">c\nTTTA" + GUIDE + "AGGAACCT" + "ACTGATCCTAGGCATGCAAA" + "A" + GUIDE + "AGA\n");
    assertThat(seq("locate --bed -m 1 --pam NGG -e " + GUIDE).out())
        .isEqualTo("c\t4\t24\t" + GUIDE + "\t0\t+\nc\t32\t52\t" + GUIDE + "\t0\t-\n");
    shell.feed(">c\nTTTA" + GUIDE + "TTTT" + GUIDE + "\n");
    assertThat(seq("locate --bed --pam5 TTTV -e " + GUIDE).out())
        .startsWith("c\t4\t")
        .hasLineCount(1);
    assertThat(seq("locate --pam N-G -e ACGT").err()).contains("--pam needs bases");
  }

  @Test
  void aForgottenDashFIsRefused() {
    String reads = shell.file("a.fq", read(GUIDE));
    for (String name : List.of("phix.fa", shell.file("spike_in", ">x\nACGT\n"))) {
      Result result = shell.run("seq", "grep", "-v", name, reads);
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err()).contains(name, "-f");
    }
  }

  @Test
  void codesDrawAWarningWithoutDashDAndInosineMatchesAnyBase() {
    String gene = ">g\nAAGTGCCAGCAGCCAA\n";
    shell.feed(gene);
    assertThat(seq("grep -c GTGYCAGCMGCC").err()).contains("use -d").hasLineCount(1);
    shell.feed(gene);
    assertThat(seq("grep -c -d GTGICAGCAGCC")).isEqualTo(new Result(0, "1\n", ""));
    shell.feed(gene);
    assertThat(seq("grep -c -d GGCTGCTGiCAC")).isEqualTo(new Result(0, "1\n", ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ffbf", "dfa", "lookup"})
  void inAProteinUIsNotT(String engine) {
    String proteins = shell.file("p.fa", ">u\nMEEPLUQFIL\n>t\nMEEPLTQFIL\n");
    assertThat(seq("grep --engine " + engine + " PLTQF", proteins).out())
        .isEqualTo(">t\nMEEPLTQFIL\n");
    assertThat(seq("locate --engine " + engine + " pluqf", proteins).out())
        .endsWith("matched\nu\tpluqf\tpluqf\t+\t4\t8\tPLUQF\n");
    assertThat(seq("count --engine " + engine + " -m 1 ELUQF", proteins).out())
        .isEqualTo("1\tELUQF\n");
  }

  @Test
  void primersAreReadAsTheyArePrinted() {
    String table =
        utf8("Name\tPrimer\nF\t 5'-ATT GCA TGC-3' \nR\t5\u2032\u2013ACTGATCC\u20133\u2032\n");
    shell.feed(read(GUIDE));
    assertThat(seq("count --pattern-field primer --label-field name -f", shell.file("t", table)))
        .isEqualTo(new Result(0, "1\tF\n1\tR\n", ""));
    shell.feed(read(GUIDE));
    assertThat(seq("count -e 5'-ATTGCATGC-3'").out()).isEqualTo("1\tATTGCATGC\n");
    assertThat(seq("count -f", shell.file("t", table)).err()).contains("--pattern-field");
  }

  @Test
  void manySimilarReferencesGiveTheirHitsInChunks() {
    StringBuilder gene = new StringBuilder();
    new Random(1).ints(1500, 0, 4).forEach(base -> gene.append("ACGT".charAt(base)));
    String references = shell.file("r.fa", (">r\n" + gene + "\n").repeat(100));
    String reads = shell.file("g.fa", (">g\n" + gene + "\n").repeat(2));
    assertThat(seq("count -k 21 -f", references, reads).out()).isEqualTo("2960\tr\n".repeat(100));
    assertThat(seq("locate --bed -k 21 -f", references, reads).out().lines().count())
        .isEqualTo(296_000);
  }

  private static String read(String insert) {
    String bases = "CACCG" + insert + "GTTTT";
    return "@r\n" + bases + "\n+\n" + "I".repeat(bases.length()) + "\n";
  }

  private Result screen(String options, String... files) {
    List<String> rest = new ArrayList<>(List.of(files));
    rest.addAll(List.of("--pattern-field=seq", "-f", library));
    return seq(options, rest.toArray(String[]::new));
  }

  private Result seq(String options, String... files) {
    List<String> words = new ArrayList<>(List.of(("seq " + options).split(" ", -1)));
    words.addAll(List.of(files));
    return shell.run(words);
  }
}
