package dev.trawl.cli.seq;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import dev.trawl.cli.Shell.Result;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several paired samples in one run. */
class PairedCountsTest {
  private static final String COUNT = "seq count --reads -f @genes.fa ";
  private static final String PAIRS = " @a1.fa @b1.fa --in2 @a2.fa --in2 @b2.fa";

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void setUp() {
    shell = new Shell(folder);
    shell.file("genes.fa", ">g\nAACC\n>h\nGAGA\n");
    shell.file("a1.fa", ">x 1:N:0\nAACC\n>y 1:N:0\nT\n");
    shell.file("a2.fa", ">x 2:N:0\nAACC\n>y 2:N:0\nAACC\n");
    shell.file("b1.fa", ">v/1\nAACC\n");
    shell.file("b2.fa", ">v/2\nGAGA\n");
  }

  @Test
  void eachSampleHasAColumn() {
    assertThat(shell.line(COUNT + "--table" + PAIRS).out()).endsWith("b1.fa\ng\t2\t1\nh\t0\t1\n");
    assertThat(shell.line(COUNT + PAIRS.trim())).isEqualTo(new Result(0, "3\tg\n1\th\n", ""));
  }

  @Test
  void shardsTakeWholeSamples() {
    String shard = COUNT + "--table --shard ";
    assertThat(shell.line(shard + "1/2" + PAIRS).out()).endsWith("a1.fa\ng\t2\nh\t0\n");
    assertThat(shell.line(shard + "2/2" + PAIRS).out()).endsWith("b1.fa\ng\t1\nh\t1\n");
  }

  @Test
  void aBadSampleGivesNoTable() {
    shell.file("a2.fa", ">x 2:N:0\nAACC\n");
    Result result = shell.line(COUNT + "--table" + PAIRS);
    assertThat(result.err()).contains("it has no mate");
    assertThat(result.out()).isEmpty();
    assertThat(result.status()).isEqualTo(2);
  }

  @Test
  void grepMixesNoSamples() {
    assertThat(shell.line("seq grep -e AACC" + PAIRS).err()).contains("need --output-dir");
  }

  @Test
  void filesOfMatesThatAreNamedAsSingleReadsDrawAWarning() {
    String grep = "seq grep -v -e AACC ";
    assertThat(shell.line(grep + "@a1.fa @a2.fa").err()).contains("a2.fa: ", "a1.fa, ", "--in2");
    assertThat(shell.line(grep + "--output-dir @clean @b1.fa @b2.fa").err()).contains("--in2");
    assertThat(shell.line(grep + "@a1.fa @b2.fa").err()).isEmpty();
  }
}
