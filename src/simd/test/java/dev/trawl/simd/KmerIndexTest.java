package dev.trawl.simd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.TrawlException;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.kernel.JavaSequenceKernels;
import dev.trawl.internal.kernel.RunCounter;
import dev.trawl.seq.index.IndexFile;
import dev.trawl.seq.index.IndexFileWriter;
import dev.trawl.seq.index.IndexResources;
import dev.trawl.seq.index.KmerIndex;
import dev.trawl.seq.index.KmerScanner;
import dev.trawl.seq.index.PackedReference;
import dev.trawl.seq.index.Ranges;
import dev.trawl.seq.index.ReferencePacker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The index of K-mers, on the vector kernels and on their Java forms, against a plain set. */
class KmerIndexTest extends Comparison {
  @TempDir Path folder;

  @Test
  void everyLengthAgreesWithASet() {
    for (int k = KmerIndex.SHORTEST_K; k <= KmerIndex.LONGEST_K; k++) {
      int length = k;

      compareSlow(k, data -> check(data, length, 6, 1L << 30));
    }
  }

  @Test
  void aReferenceOfSeveralBlocksIsBuiltInSeveralPasses() {
    compareSlow("passes", data -> check(data, 11, 300, 4 << 20));
  }

  /**
   * Following a read gives a lower bound, so one more than its true count must never be reached.
   */
  @Test
  void longNoisyReadsAreSettledExactly() {
    compare("long", this::checkLongReads);
  }

  private void checkLongReads(Seeded data) {
    int k = data.between(11, 40);
    String element = bases(data, 90);
    String genome =
        bases(data, 9000) + sequence(data, element) + family(data, element) + bases(data, 9000);
    List<String> reference = List.of(genome.substring(0, 6000), genome.substring(6000));
    Ranges.Builder leftOut = new Ranges.Builder();
    for (int ranges = 100 * data.between(0, 1); ranges > 0; ranges--) {
      int start = data.between(0, 5900);
      leftOut.add(start, start + data.between(1, 50));
    }
    IndexResources vector = new IndexResources(kernels.sequences(), 1, 1L << 30, true);
    KmerIndex index = index(reference, k, vector).without(leftOut.build(genome.length()));
    KmerScanner scanner = new KmerScanner(index);
    for (int i = 0; i < 60; i++) {
      StringBuilder read = new StringBuilder();
      int errorsIn = data.between(15, 400);
      for (int at = data.between(0, genome.length() - 1);
          at < genome.length() && read.length() < 7000;
          at++) {
        read.append(
            switch (data.between(0, 3 * errorsIn)) {
              case 0 -> "";
              case 1 -> genome.charAt(at) + bases(data, 1);
              case 2 -> data.between(0, 20) == 0 ? "N" : bases(data, 1);
              default -> genome.charAt(at);
            });
      }
      String text = i % 2 == 0 ? read.toString() : reverseComplement(read.toString());
      byte[] padded = (text + "A".repeat(FilterScanner.PADDING)).getBytes(ISO_8859_1);
      RunCounter.Reads reads =
          new RunCounter.Reads(padded, new int[] {text.length()}, new boolean[1]);
      int all = count(scanner, reads, Integer.MAX_VALUE)[0];
      assertThat(count(scanner, reads, all + 1)[0]).isEqualTo(all);
      assertThat(count(scanner, reads, all / 4 + 1)[0]).isBetween(Math.min(all, all / 4 + 1), all);
    }
  }

  /** The checksums cannot vouch for a file that was made to pass them. */
  @Test
  void noWordOfAStoredIndexLeadsOutsideIt() {
    compare("forged", this::searchForgeries);
  }

  private void searchForgeries(Seeded data) {
    String element = bases(data, 90);
    List<String> reference = List.of(sequence(data, element), family(data, element));
    String text = String.join("", reference);
    byte[] padded = (text + "A".repeat(FilterScanner.PADDING)).getBytes(ISO_8859_1);
    RunCounter.Reads reads =
        new RunCounter.Reads(padded, new int[] {text.length()}, new boolean[1]);
    IndexResources vector = new IndexResources(kernels.sequences(), 1, 1L << 30, true);
    IndexResources plain = new IndexResources(JavaSequenceKernels.INSTANCE, 1, 1L << 30, true);
    Path file = stored(reference, data.between(11, 64), vector);
    int searched = 0;
    for (int round = 0; round < 60; round++) {
      Path forged = Forger.forge(file, data);
      try {
        assertThat(count(new KmerScanner(open(forged, vector)), reads, Integer.MAX_VALUE)[0])
            .isBetween(0, text.length());
        assertThat(count(new KmerScanner(open(forged, plain)), reads, Integer.MAX_VALUE)[0])
            .isBetween(0, text.length());
        KmerScanner scanner = new KmerScanner(open(forged, vector));
        assertThat(count(scanner, reads, 1000)[0]).isBetween(0, text.length());
        for (int from = 0; from < text.length(); ) {
          from =
              scanner.list(
                  reads,
                  from,
                  hits -> assertThat(hits.lowestOffset(0)).isBetween(0L, (long) text.length()));
        }
        IndexFile.open(forged, 1).copyTo(new ReferencePacker(plain));
        searched++;
      } catch (TrawlException refused) {
        assertThat(refused)
            .hasMessageContaining("the index is damaged")
            .message()
            .doesNotContain("checksum");
      }
    }
    assertThat(searched).isBetween(10, 59);
  }

  private Path stored(List<String> reference, int k, IndexResources resources) {
    Path file = folder.resolve("index.trawl");
    new IndexFileWriter(packed(reference, resources), k, false, Ranges.NONE, resources).write(file);
    return file;
  }

  private static KmerIndex open(Path file, IndexResources resources) {
    return IndexFile.open(file, 2).index(resources, Assertions::fail);
  }

  private void check(Seeded data, int k, int sequences, long memory) {
    List<String> reference = new ArrayList<>();
    String element = bases(data, 90);
    for (int i = 0; i < sequences; i++) {
      reference.add(sequence(data, element));
    }
    reference.add(family(data, element));
    Set<String> kmers = new HashSet<>();
    for (String sequence : reference) {
      for (int at = 0; at + k <= sequence.length(); at++) {
        kmers.add(sequence.substring(at, at + k));
      }
    }
    kmers.removeIf(kmer -> kmer.contains("N"));
    StringBuilder text = new StringBuilder();
    int[] limits = new int[Math.min(900, 50 * sequences)];
    boolean[] forwardOnly = new boolean[limits.length];
    int[] expected = new int[limits.length];
    String joined = String.join("", reference);
    for (int i = 0; i < limits.length; i++) {
      String read = read(data, joined);
      forwardOnly[i] = data.between(0, 3) == 0;
      expected[i] = count(read, k, kmers, forwardOnly[i]);
      limits[i] = text.append(read).length();
      text.append('\n');
    }
    assertThat(Arrays.stream(expected).max().orElseThrow()).isPositive();
    byte[] padded = (text + "A".repeat(FilterScanner.PADDING)).getBytes(ISO_8859_1);
    RunCounter.Reads reads = new RunCounter.Reads(padded, limits, forwardOnly);
    IndexResources vector = new IndexResources(kernels.sequences(), 2, memory, true);
    IndexResources plain = new IndexResources(JavaSequenceKernels.INSTANCE, 2, memory, true);
    KmerIndex built = index(reference, k, vector);
    Path file = stored(reference, k, vector);
    for (KmerIndex index :
        List.of(built, index(reference, k, plain), open(file, vector), open(file, plain))) {
      KmerScanner scanner = new KmerScanner(index);
      assertThat(count(scanner, reads, Integer.MAX_VALUE)).isEqualTo(expected);
      int enough = data.between(1, 3);
      assertThat(atMost(enough, count(scanner, reads, enough))).isEqualTo(atMost(enough, expected));
    }
  }

  private static KmerIndex index(List<String> reference, int k, IndexResources resources) {
    return KmerIndex.build(packed(reference, resources), k, resources);
  }

  private static PackedReference packed(List<String> reference, IndexResources resources) {
    ReferencePacker packer = new ReferencePacker(resources);
    for (String sequence : reference) {
      packer.add(sequence.getBytes(ISO_8859_1), 0, sequence.length());
      packer.end(new byte[0], 0, 0);
    }
    return packer.build();
  }

  /** Random bases, diverged copies of the element, tandem repeats, palindromes and gaps. */
  static String sequence(Seeded data, String element) {
    StringBuilder sequence = new StringBuilder(bases(data, data.between(1, 80)));
    for (int pieces = data.between(0, 25); pieces > 0; pieces--) {
      String random = bases(data, data.between(1, 70));
      sequence.append(
          switch (data.between(0, 9)) {
            case 0 -> random;
            case 1 -> bases(data, data.between(1, 3)).repeat(data.between(10, 60));
            case 2 -> random + reverseComplement(random);
            case 3 -> "N".repeat(data.between(1, 70));
            case 4, 5 -> reverseComplement(mutated(data, element));
            default -> mutated(data, element);
          });
    }
    return sequence.toString();
  }

  /** So many diverged copies that their minimizers are crowded. */
  static String family(Seeded data, String element) {
    StringBuilder copies = new StringBuilder();
    for (int copy = 0; copy < 300; copy++) {
      copies.append(mutated(data, element.substring(0, 70)));
    }
    return copies.toString();
  }

  /** Some reads are shorter than K, and some run from one sequence into the next. */
  static String read(Seeded data, String reference) {
    int start = data.between(0, reference.length() - 1);
    String read =
        reference.substring(start, Math.min(reference.length(), start + data.between(0, 200)));
    read = data.between(0, 1) == 0 ? read : mutated(data, read);
    read = data.between(0, 3) == 0 ? read.replace('N', 'A') : read;
    return data.between(0, 1) == 0 ? read : reverseComplement(read);
  }

  static String mutated(Seeded data, String sequence) {
    char[] letters = sequence.toCharArray();
    for (int changes = letters.length / 40; changes > 0; changes--) {
      letters[data.between(0, letters.length - 1)] = "ACGTACGTACGTN".charAt(data.between(0, 12));
    }
    return new String(letters);
  }

  private static int count(String read, int k, Set<String> kmers, boolean forwardOnly) {
    String other = reverseComplement(read);
    int count = 0;
    for (int at = 0, end = read.length(); at + k <= read.length(); at++, end--) {
      count +=
          kmers.contains(read.substring(at, at + k))
                  || (!forwardOnly && kmers.contains(other.substring(end - k, end)))
              ? 1
              : 0;
    }
    return count;
  }

  private static int[] atMost(int most, int[] counts) {
    return Arrays.stream(counts).map(count -> Math.min(most, count)).toArray();
  }

  static String bases(Seeded data, int length) {
    return new String(data.text(length, "A", "C", "G", "T"), 0, length, ISO_8859_1);
  }

  static String reverseComplement(String sequence) {
    StringBuilder other = new StringBuilder();
    for (int at = sequence.length() - 1; at >= 0; at--) {
      other.append("TGCAN".charAt("ACGTN".indexOf(sequence.charAt(at))));
    }
    return other.toString();
  }

  private static int[] count(KmerScanner scanner, RunCounter.Reads reads, int enough) {
    int[] counts = new int[reads.limits().length];
    scanner.count(reads, counts, enough);
    return counts;
  }
}
