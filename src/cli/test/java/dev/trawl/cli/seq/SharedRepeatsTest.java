package dev.trawl.cli.seq;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A stored index of references whose shared K-mers have crowded minimizers. */
class SharedRepeatsTest {
  @TempDir Path folder;
  private final Random random = new Random(1);
  private final String element = bases(1200);
  private Shell shell;

  @BeforeEach
  void writeARead() {
    shell = new Shell(folder);
    shell.file("read.fa", ">read\n" + element.substring(0, 40) + "\n");
  }

  @Test
  void theLaterCopiesAreStoredAndOnlyCountingReadsThem() throws IOException {
    String unit = element.substring(0, 50);
    compile(List.of(unit.repeat(200), bases(90), bases(20) + unit, unit.repeat(3)));
    assertThat(shell.line("seq count --dict @index @read.fa").out())
        .isEqualTo("10\tr0\n10\tr2\n10\tr3\n");

    byte[] index = Files.readAllBytes(folder.resolve("index"));
    index[index.length - 1]++;
    shell.file("index", index);
    assertThat(shell.line("seq grep -c --dict @index @read.fa").out()).isEqualTo("1\n");
    assertThat(shell.line("seq count --dict @index @read.fa").err()).contains("is damaged");
  }

  @Test
  void hundredsOfSimilarReferencesKeepASmallIndexAndAllTheirCounts() {
    compile(Collections.nCopies(300, element));
    assertThat(folder.resolve("index").toFile().length()).isLessThan(150_000);
    assertThat(shell.line("seq count --dict @index @read.fa").out().lines())
        .hasSize(300)
        .allMatch(row -> row.startsWith("10\t"));
  }

  private void compile(List<String> references) {
    StringBuilder fasta = new StringBuilder();
    for (int i = 0; i < references.size(); i++) {
      fasta.append(">r" + i + "\n" + references.get(i) + "\n");
    }
    shell.file("references.fa", fasta.toString());
    assertThat(shell.line("seq compile -k 31 -f @references.fa -o @index").status()).isZero();
  }

  private String bases(int count) {
    return random.ints(count, 0, 4).mapToObj(i -> "ACGT".substring(i, i + 1)).collect(joining());
  }
}
