package dev.trawl.datasets;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The workloads of {@code trawl seq}. Short reads have one error in 200 bases. */
final class SequenceWorkloads {
  /** What lies on either side of a guide in the lentiCRISPR vectors. */
  private static final String PROMOTER_END = "TTGTGGAAAGGACGAAACACCG";

  private static final String SCAFFOLD_START = "GTTTTAGAGCTAGAAATAGCAAGTTAAAATAAG";
  private static final int GUIDE = 20;
  private static final int BARCODE = 24;
  private static final int BARCODE_EDITS = 3;
  private static final int CHROMOSOMES = 4;
  private static final int LINE = 60;
  private static final String BASES = "ACGT";
  private static final int KMER = 31;
  private static final int READ = 150;
  private static final int BASES_PER_ERROR = 200;

  private SequenceWorkloads() {}

  /** The K-mers of a contaminant, and reads of which one in a hundred comes from it. */
  static void contaminant(DatasetWriter writer) throws IOException {
    byte[] contaminant = writer.genome(Bacterium.V_CHOLERAE);
    for (int start : writer.distinct(writer.scaled(1_000_000), contaminant.length - KMER)) {
      writer.pattern(Arrays.copyOfRange(contaminant, start, start + KMER));
    }
    writeReads(writer, contaminant, 20_000, writer.genome(Bacterium.E_COLI));
  }

  /** A bacterium's genome, and reads of which nine in ten come from it. */
  static void bait(DatasetWriter writer) throws IOException {
    byte[] target = writer.genome(Bacterium.E_COLI);
    writeFasta(target, 1, writer::pattern);
    writeReads(writer, target, 1_800_000, writer.genome(Bacterium.V_CHOLERAE));
  }

  /** A genome with repeats, and reads of which half come from it. */
  static void host(DatasetWriter writer) throws IOException {
    writeReads(writer, writeHost(writer), 1_000_000, writer.genome(Bacterium.E_COLI));
  }

  /**
   * The same genome, and reads of 2 to 18 kb with 5% errors, of which every other comes from it.
   */
  static void longReads(DatasetWriter writer) throws IOException {
    List<byte[]> genomes = List.of(writeHost(writer), writer.genome(Bacterium.E_COLI));
    for (int number = 0; number < writer.scaled(50_000); number++) {
      byte[] genome = genomes.get(number % 2);
      int length = Math.min(genome.length - 1, writer.random.nextInt(2000, 18_001));
      writeRead(writer, number, edited(cut(genome, length, writer.random), 0.05, writer.random));
    }
    writer.answer("long", (writer.scaled(50_000) + 1) / 2);
  }

  /** Four bacteria's genomes, and reads from them in shares of 4, 3, 2 and 1. */
  static void species(DatasetWriter writer) throws IOException {
    List<byte[]> byShare = new ArrayList<>();
    int share = Bacterium.values().length;
    for (Bacterium bacterium : Bacterium.values()) {
      byte[] genome = writer.genome(bacterium);
      writeRecord(bacterium.name(), genome, 0, genome.length, writer::pattern);
      byShare.addAll(Collections.nCopies(share--, genome));
    }
    for (int number = 0; number < writer.scaled(2_000_000); number++) {
      byte[] read = cut(byShare.get(number % byShare.size()), READ, writer.random);
      writeRead(writer, number, mutated(read, BASES_PER_ERROR, writer.random));
    }
  }

  /** Barcodes, and reads with 8% errors, of which every other holds one somewhere. */
  static void barcodes(DatasetWriter writer) throws IOException {
    List<byte[]> barcodes = new ArrayList<>();
    for (int number = 0; number < 10_000; number++) {
      barcodes.add(uniform(writer.random, BARCODE));
      writeRecord("b" + number, barcodes.get(number), 0, BARCODE, writer::pattern);
    }
    int reads = writer.scaled(200_000);
    int legible = 0;
    for (int number = 0; number < reads; number++) {
      byte[] read = uniform(writer.random, 250);
      byte[] barcode = null;
      if (number % 2 == 0) {
        int at = writer.random.nextInt(read.length - BARCODE + 1);
        barcode = writer.pick(barcodes);
        System.arraycopy(barcode, 0, read, at, BARCODE);
      }
      read = edited(read, 0.08, writer.random);
      legible += barcode != null && fewestEdits(barcode, read) <= BARCODE_EDITS ? 1 : 0;
      writeRead(writer, number, read);
    }
    // Under one read in a hundred is as close to some barcode by chance.
    writer.answer("barcodes", legible, legible + reads / 100 + 10);
  }

  /** The least edit distance between a pattern and any piece of a read. */
  private static int fewestEdits(byte[] pattern, byte[] read) {
    int[] column = IntStream.rangeClosed(0, pattern.length).toArray();
    int fewest = pattern.length;
    for (byte base : read) {
      int diagonal = 0;
      for (int row = 1; row <= pattern.length; row++) {
        int aligned = diagonal + (pattern[row - 1] == base ? 0 : 1);
        diagonal = column[row];
        column[row] = Math.min(aligned, Math.min(column[row], column[row - 1]) + 1);
      }
      fewest = Math.min(fewest, column[pattern.length]);
    }
    return fewest;
  }

  /** Writes as the list, and returns, a genome in which a tenth is one family of repeats. */
  private static byte[] writeHost(DatasetWriter writer) throws IOException {
    SplittableRandom random = writer.random;
    byte[] host = uniform(random, Math.max(10 * READ, writer.scaled(100_000_000)));
    byte[] element = uniform(random, 300);
    for (int copies = host.length / 3000; copies > 0; copies--) {
      int at = random.nextInt(host.length - element.length);
      System.arraycopy(mutated(element.clone(), 10, random), 0, host, at, element.length);
    }
    for (int tandems = host.length / 10_000; tandems > 0; tandems--) {
      int start = random.nextInt(host.length - LINE);
      int period = random.nextInt(1, 5);
      for (int at = start + period; at < start + LINE; at++) {
        host[at] = host[at - period];
      }
    }
    writeFasta(host, CHROMOSOMES, writer::pattern);
    return host;
  }

  /** A library of guides, and reads that each hold one inside its vector. */
  static void screen(DatasetWriter writer) throws IOException {
    List<String> guides = new ArrayList<>();
    for (int number = 0; number < 100_000; number++) {
      guides.add(new String(uniform(writer.random, GUIDE), US_ASCII));
      writer.pattern(">g" + number + "\n" + guides.get(number));
    }
    int reads = writer.scaled(3_000_000);
    int legible = 0;
    for (int number = 0; number < reads; number++) {
      String guide = writer.pick(guides);
      byte[] read = (PROMOTER_END + guide + SCAFFOLD_START).getBytes(US_ASCII);
      writeRead(writer, number, mutated(read, BASES_PER_ERROR, writer.random));
      long mismatches =
          IntStream.range(0, GUIDE)
              .filter(at -> read[PROMOTER_END.length() + at] != guide.charAt(at))
              .count();
      legible += mismatches <= 1 ? 1 : 0;
    }
    // Under one read in a thousand is as close to another guide by chance.
    writer.answer("screen", legible, legible + reads / 1000 + 10);
  }

  /** A random genome, and guides that are cut from it. */
  static void offTarget(DatasetWriter writer) throws IOException {
    byte[] genome = uniform(writer.random, Math.max(10 * READ, writer.scaled(50_000_000)));
    for (int number = 0; number < 10_000; number++) {
      int start = writer.random.nextInt(genome.length - GUIDE);
      writer.pattern(">g" + number + "\n" + new String(genome, start, GUIDE, US_ASCII));
    }
    writeFasta(genome, CHROMOSOMES, writer::line);
  }

  private interface Lines {
    void write(byte[] line) throws IOException;
  }

  private static void writeFasta(byte[] bases, int records, Lines lines) throws IOException {
    for (long record = 0; record < records; record++) {
      int from = (int) (bases.length * record / records);
      int to = (int) (bases.length * (record + 1) / records);
      writeRecord("chr" + (record + 1), bases, from, to, lines);
    }
  }

  private static void writeRecord(String name, byte[] bases, int from, int to, Lines lines)
      throws IOException {
    lines.write((">" + name).getBytes(US_ASCII));
    for (int at = from; at < to; at += LINE) {
      lines.write(Arrays.copyOfRange(bases, at, Math.min(to, at + LINE)));
    }
  }

  /** Two million reads from either strand, this many of them from the first genome. */
  private static void writeReads(DatasetWriter writer, byte[] first, int fromFirst, byte[] second)
      throws IOException {
    int reads = writer.scaled(2_000_000);
    BitSet firsts = writer.subset(writer.scaled(fromFirst), reads);
    for (int number = 0; number < reads; number++) {
      byte[] read = cut(firsts.get(number) ? first : second, READ, writer.random);
      writeRead(writer, number, mutated(read, BASES_PER_ERROR, writer.random));
    }
  }

  /** A piece from any place, on either strand. */
  private static byte[] cut(byte[] genome, int length, SplittableRandom random) {
    int start = random.nextInt(genome.length - length);
    byte[] piece = Arrays.copyOfRange(genome, start, start + length);
    return random.nextBoolean() ? piece : RepetitiveBases.reverseComplement(piece);
  }

  private static void writeRead(DatasetWriter writer, int number, byte[] read) throws IOException {
    writer.line("@read" + number);
    writer.line(read);
    writer.line("+");
    writer.line(writer.bytes(read.length, '5', 'I'));
  }

  /** Replaces about one in so many bases by a random one, in place. */
  private static byte[] mutated(byte[] bases, int basesPerChange, SplittableRandom random) {
    for (int i = 0; i < bases.length; i++) {
      if (random.nextInt(basesPerChange) == 0) {
        bases[i] = (byte) BASES.charAt(random.nextInt(BASES.length()));
      }
    }
    return bases;
  }

  /** A copy in which this share of the bases is deleted, replaced or followed by an insertion. */
  private static byte[] edited(byte[] bases, double share, SplittableRandom random) {
    byte[] copy = new byte[2 * bases.length];
    int length = 0;
    for (byte base : bases) {
      double draw = 3 * random.nextDouble() / share;
      // Below 1 it is deleted, below 2 replaced, and below 3 kept before an inserted base.
      if (draw >= 2) {
        copy[length++] = base;
      }
      if (draw >= 1 && draw < 3) {
        copy[length++] = (byte) BASES.charAt(random.nextInt(BASES.length()));
      }
    }
    return Arrays.copyOf(copy, length);
  }

  private static byte[] uniform(SplittableRandom random, int length) {
    byte[] bases = new byte[length];
    RepetitiveBases.fillUniformly(random, bases, 0, length);
    return bases;
  }
}
