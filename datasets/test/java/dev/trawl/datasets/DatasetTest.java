package dev.trawl.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatasetTest {
  private static final double SCALE = 0.002;

  @TempDir Path folder;

  @Test
  void theSeedFixesEveryByte() throws IOException {
    assertThat(signatures("first", 1)).isEqualTo(signatures("again", 1));
    assertThat(signatures("first", 1)).isNotEqualTo(signatures("other", 2));
  }

  @Test
  void theRecordedAnswerIsTheNumberOfLinesThatMatch() throws IOException {
    Dataset.RANDOM.provide(folder, 1, SCALE);
    Set<String> patterns = new HashSet<>(Files.readAllLines(Dataset.RANDOM.patternsIn(folder)));
    long matching =
        Files.readAllLines(Dataset.RANDOM.textIn(folder)).stream()
            .filter(
                line ->
                    IntStream.rangeClosed(19, line.length())
                        .anyMatch(end -> patterns.contains(line.substring(end - 19, end))))
            .count();
    assertThat(matching).isEqualTo(2);
    assertThat(Dataset.RANDOM.answerIn(folder)).hasContent("2");
  }

  @Test
  void theGenomeHoldsEveryGuide() throws IOException {
    Dataset.OFFTARGET.provide(folder, 1, SCALE / 10);
    String genome = Files.readString(Dataset.OFFTARGET.textIn(folder)).replaceAll(">.*|\n", "");
    assertThat(Files.readAllLines(Dataset.OFFTARGET.patternsIn(folder)))
        .filteredOn(line -> !line.startsWith(">"))
        .hasSize(10_000)
        .allMatch(genome::contains);
  }

  private byte[] signatures(String name, long seed) throws IOException {
    Dataset.SIGNATURES.provide(folder.resolve(name), seed, SCALE);
    return Files.readAllBytes(Dataset.SIGNATURES.textIn(folder.resolve(name)));
  }
}
