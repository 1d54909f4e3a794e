package dev.trawl.cli.seq;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** BED is written in blocks and the table a hit at a time, so each checks the other. */
class BedRowsTest {
  @TempDir static Path folder;
  private static Shell shell;

  @BeforeAll
  static void writeFiles() {
    shell = new Shell(folder);
    Random random = new Random(1);
    StringBuilder genome = new StringBuilder();
    // With the least memory the long record takes three batches, whose rows overflow their drafts.
    for (int length : new int[] {40, 300_000, 0, 700, 9000}) {
      genome.append(">chr\\").append(length).append(" its description\n");
      // In a circle, a hit here has its flank at the other end.
      genome.append(length > 0 ? "ACGTA" : "");
      random.ints(length, 0, 4).forEach(base -> genome.append("ACGT".charAt(base)));
      genome.append('\n');
    }
    shell.file("genome.fa", genome.toString());
    shell.file("unnamed", "ACGT\nacgta\nTTG\n");
    shell.file(
        "named.fa",
        ">" + "x".repeat(200) + "\nACG\n>a\\b\tc\nACGTA\n>\nGGATC\n>copy\nACG\n>plain\nTTGAC\n");
    shell.file("guides.fa", ">one\nGATTACACGT\n>two\nCCATGGATCA\n>three\nGATTACACGA\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-f @unnamed",
        "-f @named.fa",
        "-f @named.fa --engine dfa",
        "-f @named.fa --circular --pam5 NN",
        "-f @named.fa --region 100:-200",
        "-f @guides.fa -k 4",
        "-f @guides.fa -m 2 --engine lookup",
        "-f @guides.fa -m 2 --engine lookup -P",
        "-f @guides.fa --edits 2"
      })
  void hasTheHitsOfTheTable(String options) {
    String line = "seq locate @genome.fa --memory 100M --threads 3 " + options;
    Shell.Result table = shell.line(line);
    assertThat(table.out().length()).as(table.err()).isGreaterThan(10_000);
    String expected = table.out().lines().skip(1).map(BedRowsTest::asBed).collect(joining());
    assertThat(shell.line(line + " --bed").out().equals(expected)).as("the same rows").isTrue();
  }

  private static String asBed(String row) {
    String[] cells = row.split("\t", -1);
    String start = String.valueOf(Long.parseLong(cells[4]) - 1);
    return String.join("\t", cells[0], start, cells[5], cells[1], "0", cells[3]) + '\n';
  }
}
