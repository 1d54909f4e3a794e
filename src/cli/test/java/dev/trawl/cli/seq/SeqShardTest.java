package dev.trawl.cli.seq;

import static dev.trawl.cli.seq.PairsAndFilesTest.read;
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

/** The options for workflow managers: {@code --shard} and {@code --exit-zero}. */
class SeqShardTest {
  @TempDir private Path folder;
  private Shell shell;
  private final List<String> files = new ArrayList<>();

  @BeforeEach
  void setUp() {
    shell = new Shell(folder);
    for (int hits = 1; hits <= 3; hits++) {
      String reads =
          read("a" + hits, "GATTACA").repeat(hits) + read("b0", "CCCCCCC").repeat(4 - hits);
      files.add(shell.file(hits + ".fq", reads));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"grep GATTACA", "grep -v GATTACA", "grep --by-id b0", "locate GATTACA"})
  void theOutputsInOrderAreOneRuns(String command) {
    for (int count : new int[] {1, 2, 3, 7}) {
      StringBuilder joined = new StringBuilder();
      for (int shard = 1; shard <= count; shard++) {
        Result result = seq(command + " --exit-zero --shard " + shard + "/" + count, files);
        assertThat(result.status()).isZero();
        joined.append(result.out());
      }
      assertThat(joined.toString()).isNotEmpty().isEqualTo(seq(command, files).out());
    }
  }

  @Test
  void aTableHasTheColumnsOfTheShardsOwnFiles() {
    assertThat(seq("count --table GATTACA --shard 2/2", files).out())
        .isEqualTo("name\t" + files.get(1) + "\t" + files.get(2) + "\nGATTACA\t2\t3\n");
    assertThat(seq("count GATTACA --shard 2/2", files).out()).isEqualTo("5\tGATTACA\n");
    assertThat(seq("count --table GATTACA --shard 1/9", files))
        .isEqualTo(new Result(1, "name\nGATTACA\n", ""));
  }

  @Test
  void matesGoToOneShard() {
    List<String> mates = List.of(files.get(2), "--in2", folder + "/./3.fq");
    assertThat(seq("grep -c GATTACA --shard 2/2", mates)).isEqualTo(new Result(0, "3\n", ""));
    assertThat(seq("grep -c GATTACA --shard 1/2", mates)).isEqualTo(new Result(1, "0\n", ""));
    assertThat(seq("count --table --reads GATTACA --shard 2/2", mates).out())
        .isEqualTo("name\t" + files.get(2) + "\nGATTACA\t3\n");
  }

  @Test
  void refusesWhatDependsOnOtherShards() {
    assertThat(seq("count --missing GATTACA --shard 1/2", files).err()).contains("--missing");
    assertThat(seq("grep GATTACA --shard 1/2", List.of()).err()).contains("regular files");
  }

  @ParameterizedTest
  @ValueSource(strings = {"grep", "grep -c", "grep --by-id", "locate", "count", "count --table"})
  void exitZeroChangesOnlyTheStatusOfFindingNothing(String command) {
    Result plain = seq(command + " ACGTACGT", files);
    assertThat(plain.status()).isEqualTo(1);
    assertThat(seq(command + " ACGTACGT --exit-zero", files))
        .isEqualTo(new Result(0, plain.out(), plain.err()));
    List<String> absent = List.of(folder.resolve("absent").toString());
    assertThat(seq(command + " ACGTACGT --exit-zero", absent).status()).isEqualTo(2);
  }

  private Result seq(String command, List<String> inputs) {
    List<String> words = new ArrayList<>(List.of(("seq " + command).split(" ", -1)));
    words.addAll(inputs);
    return shell.run(words);
  }
}
