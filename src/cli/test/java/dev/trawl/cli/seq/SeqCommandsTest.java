package dev.trawl.cli.seq;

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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeqCommandsTest {
  private static final String HEADER = "seqID\tpatternName\tpattern\tstrand\tstart\tend\tmatched\n";
  private static final String GENOME = ">one GGGG\nccGAAT\nUCaacc\n>two\nGGTTAG\n";

  private Shell shell;
  private String genome;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    shell = new Shell(folder);
    genome = shell.file("genome.fa", GENOME);
  }

  @Test
  void locatePrintsBothStrandsOfAPalindromeAndEachNameOfADuplicate() {
    String patterns = shell.file("p.fa", ">Eco RI\tsite\nGAA\nuuc\n>a\nAACC\n>empty\n>b\nAACC\n");
    assertThat(shell.run("seq", "locate", "-f", patterns, genome))
        .isEqualTo(
            printed(
                HEADER
                    + """
                    one\tEco RI site\tGAAuuc\t+\t3\t8\tGAATTC
                    one\tEco RI site\tGAAuuc\t-\t3\t8\tGAATTC
                    one\ta\tAACC\t+\t9\t12\tAACC
                    one\tb\tAACC\t+\t9\t12\tAACC
                    two\ta\tAACC\t-\t1\t4\tAACC
                    two\tb\tAACC\t-\t1\t4\tAACC
                    """));
  }

  @Test
  void locatePrintsBedAndJson() {
    assertThat(seq("locate --bed --circular -P AGGG"))
        .isEqualTo(printed("two\t4\t8\tAGGG\t0\t+\n"));
    assertThat(seq("locate --json -d -m 1 -e CTRAGC").out())
        .contains(
            "genome.fa\",\"seqID\":\"two\",\"patternName\":\"CTRAGC\",\"pattern\":\"CTRAGC\",\"strand\":\"-\","
                + "\"start\":1,\"end\":6,\"matched\":\"CTAACC\",\"mismatches\":1}\n");
    assertThat(seq("locate -e GGGG")).isEqualTo(new Result(1, HEADER, ""));
  }

  @Test
  void countNamesThePatternsThatOccurOrAreMissing() {
    assertThat(seq("count -e GGGG -e aacc")).isEqualTo(printed("2\taacc\n"));
    assertThat(seq("count -e GGGG -e aacc --missing")).isEqualTo(printed("GGGG\n"));
    assertThat(seq("count -e aacc --missing")).isEqualTo(new Result(1, "", ""));
    assertThat(seq("count -P -e aacc --json"))
        .isEqualTo(printed("{\"count\":1,\"name\":\"aacc\"}\n"));
    assertThat(seq("count -k 5 -e CGAATTC")).isEqualTo(printed("5\tCGAATTC\n"));
  }

  @Test
  void grepPrintsRecordsUnchanged() {
    assertThat(seq("grep -e AACC")).isEqualTo(printed(GENOME));
    assertThat(seq("grep -P -v -e AACC")).isEqualTo(printed(">two\nGGTTAG\n"));
    assertThat(seq("grep -c --min-hits 2 -e AACC -e GAATTC")).isEqualTo(printed("1\n"));
    assertThat(seq("grep -c --min-hits 2 -e GAATTC")).isEqualTo(new Result(1, "0\n", ""));
    assertThat(shell.feed(GENOME).run("seq", "grep", "CTAA")).isEqualTo(printed(">two\nGGTTAG\n"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\n GGGG \r\n\r\nCTAA",
        "GGGG\rCTAA\r",
        "\u00ef\u00bb\u00bf>p\nCT\nAA",
        "@p\nCTAA\n+\nIIII\n"
      })
  void patternsComePlainOrAsRecords(String list) {
    assertThat(shell.feed(list).run("seq", "grep", "-c", "-f", "-", genome))
        .isEqualTo(printed("1\n"));
  }

  @Test
  void anEmptyListMatchesNothing() {
    String empty = shell.file("empty", "");
    assertThat(shell.run("seq", "grep", "-v", "-k", "3", "-f", empty, genome).out())
        .isEqualTo(GENOME);
  }

  @Test
  void proteinIsSearchedForwardOnly() {
    String protein = shell.file("p.faa", ">p\nMELPFQTTGCIL*\n");
    assertThat(shell.run("seq", "count", "-e", "GCAA", "-e", "ttgc", "-e", "IL*", protein))
        .isEqualTo(printed("1\tttgc\n1\tIL*\n"));
    assertThat(shell.run("seq", "grep", "-c", "GCAA", protein).out()).isEqualTo("0\n");
  }

  @Test
  void manyCodesDoNotMultiplyTheSeeds() {
    String pattern = "GG" + "N".repeat(200) + "RYRYRYRYRYRYRYRYRYRYRYRYRYRYRY";
    String text = shell.file("t.fa", ">t\nGG" + "C".repeat(200) + "AC".repeat(15));
    Result result = shell.run("seq", "count", "-P", "-d", "--stats", pattern, text);
    assertThat(result.out()).isEqualTo("1\t" + pattern + "\n");
    assertThat(result.err()).containsPattern("\"patterns\":\\d\\d?,");
  }

  @Test
  void kmersWithAmbiguousLettersMatchBesideThoseOfTheIndex() {
    String left = "GATTACAGGCTTAACG";
    String right = "CCATGAGTTCAGGTAC";
    String reference =
        shell.file("r.fa", ">a\n" + left + "N".repeat(40) + right + "R\n>b\nN" + left + "\n");
    String reads =
        shell.file(
            "q.fa",
            ">1\n"
                + "N".repeat(12)
                + "\n>2\nTTAACGNNNNNN\n>3\nYGTACCTGAACT\n>4\nGATTACAGGCTT\n>5\nTTAACGAAAAAA\n>6\nGGTACRNGATTA\n");
    assertThat(shell.run("seq", "grep", "-v", "-k", "12", "-f", reference, reads))
        .isEqualTo(printed(">5\nTTAACGAAAAAA\n>6\nGGTACRNGATTA\n"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "GATTACAGATTACA\n"})
  void aLongListIsIndexedOnlyIfItsPatternsHaveOneLength(String last) {
    Random random = new Random(1);
    StringBuilder list = new StringBuilder();
    for (int i = 0; i < 20_000 * 21; i++) {
      list.append(i % 21 == 20 ? '\n' : "ACGT".charAt(random.nextInt(4)));
    }
    String across = list.substring(10, 20) + list.substring(21, 31);
    String reads =
        ">1\n"
            + list.substring(0, 20)
            + "\n>2\n"
            + list.substring(list.length() - 21)
            + ">3\n"
            + across
            + "\n>4\nGATTACAGATTACA\n";
    Result result =
        shell.run(
            "seq",
            "grep",
            "-c",
            "--stats",
            "-f",
            shell.file("list", list + last),
            shell.file("q.fa", reads));
    assertThat(result.out()).isEqualTo(last.isEmpty() ? "2\n" : "3\n");
    assertThat(result.err().contains("in an index of")).isEqualTo(last.isEmpty());
  }

  @Test
  void aRepeatCountsOnceAtEachPlace() {
    String repeat = shell.file("a.fa", ">a\n" + "A".repeat(50_000));
    assertThat(shell.run("seq", "count", "-k", "31", "-f", repeat, repeat))
        .isEqualTo(printed("49970\ta\n"));
  }

  @Test
  void warnsOfPatternsWithNoKmer() {
    assertThat(seq("grep -k 6 -e AACC -e GGTTAG").err())
        .contains("1 of 2 patterns are shorter than -k 6");
  }

  @Test
  void printsWhatPrecedesAMalformedRecord() {
    String reads = shell.file("r.fq", "@a\nAACC\n+\nIIII\n@b\nAACC\n+\nII");
    Result result = shell.run("seq", "grep", "AACC", reads);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.out()).isEqualTo("@a\nAACC\n+\nIIII\n");
    assertThat(result.err()).startsWith("trawl: " + reads + ": record 2 (b): the file ends");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "grep -e ACGT,GGCC|',' cannot be part of a sequence",
        "grep --pattern=|the pattern is empty",
        "grep -d -e PEPTIDE|'P' is no IUPAC code",
        "grep -m 4 -e ACGT|matches everywhere",
        "grep -k 3 -m 3 -e ACGT|-m must be less than -k",
        "grep -k 0 -e ACGT|--kmer needs a number from 1 up",
        "grep --out2 x -e ACGT|--out2 needs --in2",
        "grep --in2 x --interleaved -e ACGT|cannot go together",
        "grep -f absent|absent: No such file",
        "count -e ACGT absent|absent: No such file",
        "locate --bed --json -e ACGT|cannot go together"
      })
  void refusesInOneLine(String words, String message) {
    Result result = seq(words);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
  }

  @Test
  void namesTheLineOfABadPatternAndTheLimitOfAList() {
    String table = shell.file("t.tsv", "ACGT\n".repeat(20_000) + "ACGT\tname\n");
    assertThat(shell.run("seq", "count", "-f", table, genome).err())
        .contains("t.tsv:20001: the byte 0x09");
    String many = shell.file("many", ("ACGT".repeat(25) + "\n").repeat(70_000));
    assertThat(shell.run("seq", "count", "--memory", "100M", "-f", many, genome).err())
        .contains("--memory");
  }

  private Result seq(String words) {
    List<String> all = new ArrayList<>(List.of(("seq " + words).split(" ", -1)));
    all.add(genome);
    return shell.run(all);
  }

  private static Result printed(String out) {
    return new Result(0, out, "");
  }
}
