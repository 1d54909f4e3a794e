package dev.trawl.datasets;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A genome with repeats and gaps, reads that are cut from it without errors, and reads of random
 * bases. At scale 1 it has the size of a human's. A seed and a scale fix every byte.
 */
public record Genome(Path folder, long seed, double scale) {
  public static final int READ_LENGTH = 150;

  private static final int CHROMOSOMES = 24;
  private static final int LINE = 60;

  /** Chromosomes are made in pieces of whole lines. */
  private static final int LONGEST_PIECE = 100_000 * LINE;

  private static final byte[] QUALITIES =
      ("\n+\n" + "I".repeat(READ_LENGTH) + "\n").getBytes(US_ASCII);

  public long bases() {
    return CHROMOSOMES * chromosomeLength();
  }

  public int ownReads() {
    return scaled(2_000_000);
  }

  /** With more, one would soon share a 31-mer with the genome by chance. */
  public int foreignReads() {
    return scaled(200_000);
  }

  public Path reference() {
    return folder.resolve("genome.fa");
  }

  public Path ownReadsFile() {
    return folder.resolve("own.fq");
  }

  public Path foreignReadsFile() {
    return folder.resolve("foreign.fq");
  }

  public void write() throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    try (OutputStream fasta = open(reference());
        OutputStream reads = open(ownReadsFile())) {
      writeChromosomes(random, fasta, reads);
    }
    try (OutputStream reads = open(foreignReadsFile())) {
      byte[] read = new byte[READ_LENGTH];
      for (int number = 0; number < foreignReads(); number++) {
        RepetitiveBases.fillUniformly(random, read, 0, READ_LENGTH);
        writeRead(number, read, reads);
      }
    }
  }

  private void writeChromosomes(SplittableRandom random, OutputStream fasta, OutputStream reads)
      throws IOException {
    RepetitiveBases source = new RepetitiveBases(random);
    byte[] piece = new byte[LONGEST_PIECE];
    long written = 0;
    int number = 0;
    for (int chromosome = 1; chromosome <= CHROMOSOMES; chromosome++) {
      fasta.write((">chr" + chromosome + "\n").getBytes(US_ASCII));
      for (long left = chromosomeLength(); left > 0; left -= LONGEST_PIECE) {
        int count = (int) Math.min(left, LONGEST_PIECE);
        source.fill(piece, count);
        for (int at = 0; at < count; at += LINE) {
          fasta.write(piece, at, LINE);
          fasta.write('\n');
        }
        written += count;
        for (; number < ownReads() * written / bases(); number++) {
          int start = random.nextInt(count - READ_LENGTH + 1);
          byte[] read = Arrays.copyOfRange(piece, start, start + READ_LENGTH);
          writeRead(
              number, random.nextBoolean() ? read : RepetitiveBases.reverseComplement(read), reads);
        }
      }
    }
  }

  private static void writeRead(int number, byte[] bases, OutputStream out) throws IOException {
    out.write(("@read" + number + "\n").getBytes(US_ASCII));
    for (int at = 0; at < bases.length; at++) {
      bases[at] = (byte) Character.toUpperCase(bases[at]);
    }
    out.write(bases);
    out.write(QUALITIES);
  }

  /** Every piece is whole lines, and long enough for a read. */
  private long chromosomeLength() {
    return 10L * LINE * scaled(3.1e9 / CHROMOSOMES / (10 * LINE));
  }

  private int scaled(double full) {
    return Math.toIntExact(Math.max(1, Math.round(full * scale)));
  }

  private static OutputStream open(Path file) throws IOException {
    return new BufferedOutputStream(Files.newOutputStream(file), 1 << 20);
  }
}
