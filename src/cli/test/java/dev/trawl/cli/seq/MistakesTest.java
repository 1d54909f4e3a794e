package dev.trawl.cli.seq;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import dev.trawl.cli.Shell.Result;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A search that cannot find what its user meant says so. */
class MistakesTest {
  private static final String READ = "ACGTTGCAAGGCTTAACCGG";

  private Shell shell;
  private String reads;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    shell = new Shell(folder);
    reads = shell.file("a.fq", "@a\n" + READ + "\n+\n" + "I".repeat(READ.length()) + "\n");
  }

  @Test
  void aPatternLongerThanEveryRecordSuggestsKmers() {
    String genome = shell.file("phage.fa", ">phage\n" + READ.repeat(9) + "\n>adapter\nGGGGGG\n");
    assertThat(seq("grep -vc -f", genome, reads).err()).contains("20 letters", "180", "-k");
    assertThat(seq("grep -vc -k 21 -f", genome, reads).err()).contains("match with -k 21");
    assertThat(seq("grep -c -e", READ, reads)).isEqualTo(new Result(0, "1\n", ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"5'-FAM-ACGTTG-3'", "5'-ACGTTG-MGB-3'", "A*C*GTTG", "sequence"})
  void lettersThatAreNotBasesWarnInNucleotides(String pattern) {
    assertThat(seq("count -e", pattern, reads).err()).contains("not bases");
    assertThat(seq("count --raw -e", pattern, reads).err()).isEmpty();
  }

  @Test
  void aProteinWarnsOnlyInNucleotides() {
    String protein = shell.file("p.fa", ">p\nMEEPLQFILSDEKLLP\n");
    assertThat(seq("grep -c -k 11 -f", protein, reads).err()).contains("not bases");
    assertThat(seq("grep -c -k 11 -f", protein, protein)).isEqualTo(new Result(0, "1\n", ""));
  }

  @Test
  void hyphensAndStarsAmongAPrimersBasesAreDropped() {
    assertThat(seq("count -e", "5'-A*CG-TTG-CAA-GG-3'", reads))
        .isEqualTo(new Result(0, "1\tACGTTGCAAGG\n", ""));
  }

  @Test
  void anEmptyReferenceWarnsAtEverySearch() {
    String empty = shell.file("empty.fa", "");
    assertThat(seq("grep -vc -k 11 -f", empty, reads).err()).contains("no sequence");
    assertThat(seq("count --table -f", empty, reads).err()).contains("no sequence");
    assertThat(seq("compile -k 11 -f", empty, "-o", empty + ".trawl").err())
        .contains("no sequence");
    assertThat(seq("grep -vc --dict", empty + ".trawl", reads).err()).contains("no K-mer");
  }

  @Test
  void aTableKeepsItsColumnsWhateverItsLabelsHold() {
    String library = shell.file("l.csv", "id,gene,seq\ng1,\"a\tb\"," + READ + "\n,,CCCCC\n");
    String options = "count -P --table --pattern-field seq --label-field id --label-field gene -f";
    assertThat(seq(options, library, reads).out()).endsWith("\ng1\ta_b\t1\nNA\tNA\t0\n");
  }

  @Test
  void aByteOfACodePageIsNamed() {
    String library = shell.file("l.csv", "id,seq\ng1," + READ + "\u00a0\n");
    Result result = seq("count --pattern-field seq -f", library, reads);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("0xa0", "--pattern-encoding");
  }

  @Test
  void oneFileForBothMatesWarns() {
    assertThat(seq("grep -c -e ACGT --in2", reads, reads).err()).contains("the same file");
  }

  private Result seq(String options, String... rest) {
    List<String> words = new ArrayList<>(List.of(("seq " + options).split(" ", -1)));
    words.addAll(List.of(rest));
    return shell.run(words);
  }
}
