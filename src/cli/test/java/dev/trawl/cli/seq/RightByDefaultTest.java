package dev.trawl.cli.seq;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import dev.trawl.cli.Shell.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A plain command line gives the right answer and valid files, or says why it may not. */
class RightByDefaultTest {
  private final Random random = new Random(1);
  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void start() {
    shell = new Shell(folder);
    shell.file("a.fq", fastq("a", "AACCGT"));
    shell.file("a.fa", ">a\nAACCGT\n");
  }

  @ParameterizedTest
  @CsvSource({
    "-c -o - @a.fq, the count and the records",
    "-c --unmatched - @a.fq, the count and the records",
    "-c --out2 @x @a.fq --in2 @a.fa, the count and the records",
    "-o @x.bam @a.fq, its name says BAM",
    "--unmatched @x.SAM.gz @a.fq, cannot end in .sam",
    "-o @x.fasta @a.fq, its name says FASTA",
    "-o @x.fq.gz @a.fa, its name says FASTQ",
    "-o @x @a.fq @a.fa, a.fa is FASTA",
    "-o @x @a.fq --in2 @a.fa, a.fa is FASTA",
    "-o @x.fq --out2 @x2.fq @a.fq --in2 @a.fa, its name says FASTQ"
  })
  void aCorruptOrMislabelledOutputIsRefused(String options, String cause) {
    Result result = shell.line("seq grep AACC " + options);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(cause);
    assertThat(result.out()).isEmpty();
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a.fq", "a.fa");
  }

  @Test
  void formatsMayDifferUnlessTheyShareAnOutput() {
    assertThat(shell.line("seq grep -c AACC @a.fq @a.fa")).isEqualTo(new Result(0, "2\n", ""));
    assertThat(shell.line("seq grep -c AACC @a.fq --in2 @a.fa -o @x.fq --out2 @x.fa"))
        .isEqualTo(new Result(0, "1\n", ""));
    Result mixed = shell.line("seq grep AACC @a.fq @a.fa");
    assertThat(mixed.status()).isEqualTo(2);
    assertThat(mixed.out()).isEqualTo(fastq("a", "AACCGT"));
  }

  @Test
  void aReadCountsForTheReferenceWithMostOfItsKmers() {
    String own = bases(100);
    String shared = own.substring(0, 30);
    shell.file("refs.fa", ">long\n" + shared + bases(500) + "\n>own\n" + own + "\n");
    shell.file("r.fq", fastq("a", own) + fastq("tie", shared));
    Result result = shell.line("seq count -k 21 --best -f @refs.fa @r.fq");
    assertThat(result.out()).isEqualTo("1\town\n");
    assertThat(result.err()).contains("1 record is a tie");
  }

  @ParameterizedTest
  @CsvSource({
    "a/1;a/2, true",
    "a 1:N:0;a 2:N:0, true",
    "a;a;b;b, true",
    "s.7.1;s.7.2;s.8.1;s.8.2, true",
    "x.1;x.2;x.3;x.4, false",
    "x_1;x_2, false",
    "a/1;b/1;c/1;d/1, false",
    "a;a;a;a, false"
  })
  void matesThatAreJudgedAloneWarn(String headers, boolean warns) {
    StringBuilder reads = new StringBuilder();
    for (String header : headers.split(";", -1)) {
      reads.append(fastq(header, "AACCGT"));
    }
    shell.file("r.fq", reads.toString());
    for (String command : List.of("grep -v", "count --reads")) {
      assertThat(shell.line("seq " + command + " AACC @a.fq @r.fq").err().contains("--interleaved"))
          .isEqualTo(warns);
    }
    assertThat(shell.line("seq count AACC @r.fq").err()).isEmpty();
  }

  @Test
  void aGenomeAsAWholePatternWarnsOnLongReads() {
    String phage = bases(48_000);
    shell.file("phage.fa", ">phage\n" + phage + "\n");
    shell.file("list.fa", ">phage\n" + phage + "\n>adapter\n" + phage.substring(0, 20) + "\n");
    for (int flank : new int[] {0, 40_000}) {
      shell.file("r.fq", fastq("a", phage.substring(0, 30_000) + bases(flank)));
      for (String list : List.of("@phage.fa", "@list.fa")) {
        assertThat(shell.line("seq grep -vc @r.fq -f " + list).err()).contains("48000", "-k");
      }
    }
    assertThat(shell.line("seq grep -c -f @phage.fa @phage.fa"))
        .isEqualTo(new Result(0, "1\n", ""));
  }

  @Test
  void codesWarnHoweverManyThereAre() {
    assertThat(shell.line("seq locate CCNNNNNNNGG @a.fa").err()).contains("use -d");
    assertThat(shell.line("seq locate NNNN @a.fa").err()).isEmpty();
    shell.file("p.fa", ">p\nMEEPLQFILSDMKVSRW\n");
    assertThat(shell.line("seq grep -c MKVSRW @p.fa")).isEqualTo(new Result(0, "1\n", ""));
  }

  @Test
  void anAlignmentsGapsWarn() {
    shell.file("aligned.fa", ">a\nAACCGT\n>b\nAA--CCGT\n");
    assertThat(shell.line("seq count AACC @aligned.fa").err())
        .contains("record 2 (b): it has gaps");
    assertThat(shell.line("seq count -k 4 -f @aligned.fa @a.fq").err())
        .contains("1 of 2 patterns have gaps");
    assertThat(shell.line("seq count -f @aligned.fa @a.fq").err()).contains("as in 'AA--CCGT'");
  }

  private String bases(int length) {
    StringBuilder bases = new StringBuilder();
    random.ints(length, 0, 4).forEach(base -> bases.append("ACGT".charAt(base)));
    return bases.toString();
  }

  private static String fastq(String header, String bases) {
    return "@" + header + "\n" + bases + "\n+\n" + "I".repeat(bases.length()) + "\n";
  }
}
