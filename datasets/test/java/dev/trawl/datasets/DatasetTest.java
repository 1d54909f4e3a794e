package dev.trawl.datasets;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    assertThat(Answer.read(folder, "random")).contains(new Answer(2, 2));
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

  @Test
  void everyOtherLongReadComesFromTheHost() throws IOException {
    Dataset.HOST.provideMadeUp(folder, 1, SCALE);
    Dataset.LONG.provideMadeUp(folder, 1, SCALE);
    assertThat(Dataset.LONG.patternsIn(folder))
        .hasSameBinaryContentAs(Dataset.HOST.patternsIn(folder));

    Set<String> kmers = kmersOfList(Dataset.LONG, 31);
    List<String> reads = reads(Dataset.LONG);
    assertThat(reads).hasSize(100);
    for (int number = 0; number < reads.size(); number++) {
      String read = reads.get(number);
      assertThat(read.length()).isBetween(1900, 18_500);
      // With 5% errors, about a quarter of the 31-mers are whole.
      assertThat((double) hits(read, kmers, 31) / read.length())
          .isBetween(number % 2 == 0 ? 0.1 : 0, number % 2 == 0 ? 0.4 : 0);
    }
  }

  @Test
  void aFewOfTheBarcodesAreFreeOfErrors() throws IOException {
    Dataset.BARCODES.provideMadeUp(folder, 1, 0.01);
    Set<String> barcodes = new HashSet<>(Files.readAllLines(Dataset.BARCODES.patternsIn(folder)));

    // Of 1,000 planted barcodes, each base is wrong in about 7%.
    assertThat(reads(Dataset.BARCODES).stream().filter(read -> hits(read, barcodes, 24) > 0))
        .hasSizeBetween(120, 220);
  }

  @Test
  void theSpeciesHaveTheirShares() throws IOException {
    Dataset.SPECIES.provideMadeUp(folder, 1, 5e-6);
    String[] genomes =
        Files.readString(Dataset.SPECIES.patternsIn(folder)).replace("\n", "").split(">", -1);
    List<String> reads = reads(Dataset.SPECIES);

    assertThat(Stream.of(genomes).skip(1))
        .extracting(genome -> reads.stream().filter(read -> comesFrom(read, genome)).count())
        .containsExactly(4L, 3L, 2L, 1L);
  }

  /** Three pieces are tried, since one may hold an error. */
  private static boolean comesFrom(String read, String genome) {
    return Stream.of(read, reverseComplement(read))
        .flatMap(strand -> Stream.of(0, 50, 100).map(at -> strand.substring(at, at + 25)))
        .anyMatch(genome::contains);
  }

  private List<String> reads(Dataset dataset) throws IOException {
    List<String> lines = Files.readAllLines(dataset.textIn(folder));
    return IntStream.range(0, lines.size() / 4).mapToObj(read -> lines.get(4 * read + 1)).toList();
  }

  private Set<String> kmersOfList(Dataset dataset, int k) throws IOException {
    String bases = Files.readString(dataset.patternsIn(folder)).replaceAll(">.*|\n", "");
    return kmers(bases + reverseComplement(bases), k).collect(Collectors.toSet());
  }

  private static long hits(String read, Set<String> listed, int k) {
    return kmers(read, k).filter(listed::contains).count();
  }

  private static Stream<String> kmers(String bases, int k) {
    return IntStream.rangeClosed(k, bases.length()).mapToObj(end -> bases.substring(end - k, end));
  }

  private static String reverseComplement(String bases) {
    return new String(RepetitiveBases.reverseComplement(bases.getBytes(US_ASCII)), US_ASCII);
  }

  private byte[] signatures(String name, long seed) throws IOException {
    Dataset.SIGNATURES.provide(folder.resolve(name), seed, SCALE);
    return Files.readAllBytes(Dataset.SIGNATURES.textIn(folder.resolve(name)));
  }
}
