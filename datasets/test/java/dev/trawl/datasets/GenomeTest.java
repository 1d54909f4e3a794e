package dev.trawl.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GenomeTest {
  @TempDir Path folder;

  @Test
  void ownReadsComeFromEitherStrandOfAGenomeWithRepeats() throws IOException {
    Genome genome = new Genome(folder, 1, 0.0001);
    genome.write();
    String fasta = Files.readString(genome.reference());
    String bases = fasta.replaceAll(">.*|\n", "").toUpperCase(Locale.ROOT);
    assertThat(bases).hasSize((int) genome.bases()).matches("[ACGTN]*");

    List<String> lines = Files.readAllLines(genome.ownReadsFile());
    assertThat(lines).hasSize(4 * genome.ownReads());
    int forward = 0;
    for (int line = 1; line < lines.size(); line += 4) {
      boolean isForward = bases.contains(lines.get(line));
      assertThat(isForward || bases.contains(otherStrand(lines.get(line)))).isTrue();
      forward += isForward ? 1 : 0;
    }
    assertThat(forward).isBetween(70, 130);
    assertThat(Files.readAllLines(genome.foreignReadsFile())).hasSize(4 * genome.foreignReads());

    Map<String, Integer> copies = new HashMap<>();
    for (int at = 0; at + 18 <= bases.length(); at++) {
      copies.merge(bases.substring(at, at + 18), 1, Integer::sum);
    }
    assertThat(copies.values().stream().filter(count -> count >= 5).count()).isGreaterThan(500);

    genome.write();
    assertThat(genome.reference()).hasContent(fasta);
  }

  private static String otherStrand(String read) {
    StringBuilder other = new StringBuilder();
    read.chars().forEach(base -> other.append("TGCAN".charAt("ACGTN".indexOf(base))));
    return other.reverse().toString();
  }
}
