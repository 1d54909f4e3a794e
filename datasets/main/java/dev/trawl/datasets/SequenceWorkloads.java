package dev.trawl.datasets;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.zip.GZIPInputStream;

/** The workloads of {@code trawl seq}. Reads have one error in 200 bases. */
final class SequenceWorkloads {
  private static final Path GENOMES = Path.of("/usr/share/doc/ragout/examples");
  private static final String E_COLI = "E.Coli/references/MG1655-K12.fasta.gz";
  private static final String V_CHOLERAE = "V.Cholerae/references/O395.fasta.gz";

  /** What lies on either side of a guide in the lentiCRISPR vectors. */
  private static final String PROMOTER_END = "TTGTGGAAAGGACGAAACACCG";

  private static final String SCAFFOLD_START = "GTTTTAGAGCTAGAAATAGCAAGTTAAAATAAG";
  private static final int GUIDE = 20;
  private static final int CHROMOSOMES = 4;
  private static final int LINE = 60;
  private static final String BASES = "ACGT";
  private static final int KMER = 31;
  private static final int READ = 150;
  private static final int BASES_PER_ERROR = 200;

  private SequenceWorkloads() {}

  /** The K-mers of a contaminant, and reads of which one in a hundred comes from it. */
  static void contaminant(DatasetWriter writer) throws IOException {
    byte[] contaminant = genome(V_CHOLERAE);
    for (int start : writer.distinct(writer.scaled(1_000_000), contaminant.length - KMER)) {
      writer.pattern(Arrays.copyOfRange(contaminant, start, start + KMER));
    }
    writeReads(writer, contaminant, 20_000, genome(E_COLI));
  }

  /** A bacterium's genome, and reads of which nine in ten come from it. */
  static void bait(DatasetWriter writer) throws IOException {
    byte[] target = genome(E_COLI);
    writeFasta(target, 1, writer::pattern);
    writeReads(writer, target, 1_800_000, genome(V_CHOLERAE));
  }

  /** A genome in which a tenth is one family of repeats, and reads of which half come from it. */
  static void host(DatasetWriter writer) throws IOException {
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
    writeReads(writer, host, 1_000_000, genome(E_COLI));
  }

  /** A library of guides, and reads that each hold one inside its vector. */
  static void screen(DatasetWriter writer) throws IOException {
    List<String> guides = new ArrayList<>();
    for (int number = 0; number < 100_000; number++) {
      guides.add(new String(uniform(writer.random, GUIDE), US_ASCII));
      writer.pattern(">g" + number + "\n" + guides.get(number));
    }
    for (int number = 0; number < writer.scaled(3_000_000); number++) {
      byte[] read = (PROMOTER_END + writer.pick(guides) + SCAFFOLD_START).getBytes(US_ASCII);
      writeRead(writer, number, mutated(read, BASES_PER_ERROR, writer.random));
    }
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
      lines.write((">chr" + (record + 1)).getBytes(US_ASCII));
      int end = (int) (bases.length * (record + 1) / records);
      for (int at = (int) (bases.length * record / records); at < end; at += LINE) {
        lines.write(Arrays.copyOfRange(bases, at, Math.min(end, at + LINE)));
      }
    }
  }

  /** Two million reads from either strand, this many of them from the first genome. */
  private static void writeReads(DatasetWriter writer, byte[] first, int fromFirst, byte[] second)
      throws IOException {
    int reads = writer.scaled(2_000_000);
    BitSet firsts = writer.subset(writer.scaled(fromFirst), reads);
    for (int number = 0; number < reads; number++) {
      byte[] genome = firsts.get(number) ? first : second;
      int start = writer.random.nextInt(genome.length - READ);
      byte[] read = Arrays.copyOfRange(genome, start, start + READ);
      read = writer.random.nextBoolean() ? read : RepetitiveBases.reverseComplement(read);
      writeRead(writer, number, mutated(read, BASES_PER_ERROR, writer.random));
    }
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

  private static byte[] uniform(SplittableRandom random, int length) {
    byte[] bases = new byte[length];
    RepetitiveBases.fillUniformly(random, bases, 0, length);
    return bases;
  }

  private static byte[] genome(String file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(GENOMES.resolve(file)))) {
      return new String(in.readAllBytes(), US_ASCII)
          .toUpperCase(Locale.ROOT)
          .replaceAll(">.*|[^ACGT]", "")
          .getBytes(US_ASCII);
    }
  }
}
