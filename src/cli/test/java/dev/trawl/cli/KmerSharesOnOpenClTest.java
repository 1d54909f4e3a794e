package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares shares and coverage on a device with plain sets of K-mers. */
class KmerSharesOnOpenClTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {16, 21, 31})
  void sharesAndCoverageAreThoseOfPlainSets(int k) {
    Random random = new Random(k);
    String half = bases(random, 40);
    String reference = bases(random, 1500) + half + reversed(half) + bases(random, 7).repeat(200);
    Set<String> known = new HashSet<>(kmers(reference, k));
    Map<String, Integer> seen = new HashMap<>();
    StringBuilder reads = new StringBuilder();
    StringBuilder selected = new StringBuilder();
    for (int i = 0; i < 200; i++) {
      int start = random.nextInt(reference.length() - 150);
      String own = reference.substring(start, start + random.nextInt(150));
      String read = own + "N".repeat(random.nextInt(2)) + bases(random, k + random.nextInt(40));
      List<String> all = kmers(read, k);
      List<String> hits = all.stream().filter(known::contains).toList();
      hits.forEach(kmer -> seen.merge(kmer, 1, Integer::sum));
      String record = ">r" + i + "\n" + (random.nextBoolean() ? read : reversed(read)) + "\n";
      reads.append(record);
      selected.append(2 * hits.size() >= all.size() ? record : "");
    }
    Shell shell = new Shell(folder);
    shell.file("ref.fa", ">ref\n" + reference + "\n");
    shell.file("reads.fa", reads.toString());
    String job = " --backend opencl --engine lookup -k " + k + " -f @ref.fa @reads.fa";

    Shell.Result shares = shell.line("seq grep --stats --min-fraction 0.5" + job);
    assertThat(shares.out()).isNotEmpty().isEqualTo(selected.toString());
    assertThat(shares.err()).contains("\"onDevice\":[\"kmer-index\"]");
    assertThat(shell.line("seq count --coverage" + job).out())
        .startsWith(seen.size() + "\t" + known.size() + "\t");
  }

  /** Each K-mer, or its reverse complement if that sorts first. */
  private static List<String> kmers(String sequence, int k) {
    return IntStream.rangeClosed(0, sequence.length() - k)
        .mapToObj(at -> sequence.substring(at, at + k))
        .map(kmer -> kmer.compareTo(reversed(kmer)) < 0 ? kmer : reversed(kmer))
        .toList();
  }

  private static String reversed(String sequence) {
    StringBuilder other = new StringBuilder();
    sequence.chars().forEach(base -> other.append("TGCAN".charAt("ACGTN".indexOf(base))));
    return other.reverse().toString();
  }

  private static String bases(Random random, int count) {
    StringBuilder bases = new StringBuilder();
    random.ints(count, 0, 4).forEach(base -> bases.append("ACGT".charAt(base)));
    return bases.toString();
  }
}
