package dev.trawl.bench;

import dev.trawl.datasets.Dataset;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A program that Trawl is measured against. */
enum Peer {
  MD5SUM("md5sum", null),
  GREP("GNU grep", Question.RAW_LINES),
  RIPGREP("ripgrep", Question.RAW_LINES),
  HYPERSCAN("Hyperscan", Question.RAW_OCCURRENCES),
  BBDUK("BBDuk", Question.READS),
  SEQKIT("seqkit", Question.READS);

  final String title;

  /** What it counts; null for one that only reads the text. */
  final @Nullable Question question;

  Peer(String title, @Nullable Question question) {
    this.title = title;
    this.question = question;
  }

  Invocation on(Dataset dataset, Path folder) throws IOException {
    String patterns = dataset.patternsIn(folder).toString();
    String text = dataset.textIn(folder).toString();
    return switch (this) {
      case MD5SUM -> Invocation.of("md5sum", text);
      case GREP -> Invocation.of("grep", "-aFcf", patterns, text);
      case RIPGREP -> Invocation.of("rg", "--no-config", "--include-zero", "-aFcf", patterns, text);
      case HYPERSCAN ->
          Invocation.of(Workspace.HOME.resolve("hyperscan-count").toString(), patterns, text);
      case BBDUK -> bbduk(dataset.patternsIn(folder), dataset.textIn(folder));
      case SEQKIT -> Invocation.of("seqkit", "grep", "--count", "-s", "-f", patterns, text);
    };
  }

  /** BBDuk needs its k-mers as FASTA, and tells formats by the endings of names. */
  private static Invocation bbduk(Path kmers, Path reads) throws IOException {
    Path fasta = Workspace.HOME.resolve("kmers.fa");
    try (BufferedWriter out = Files.newBufferedWriter(fasta)) {
      int number = 0;
      for (String kmer : Files.readAllLines(kmers)) {
        out.write(">" + ++number + "\n" + kmer + "\n");
      }
    }
    Path fastq = Workspace.HOME.resolve("reads.fq");
    Files.deleteIfExists(fastq);
    Files.createSymbolicLink(fastq, reads);
    String threads = "t=" + Runtime.getRuntime().availableProcessors();
    return Invocation.of(
            "bbduk.sh", "-Xmx4g", "in=" + fastq, "ref=" + fasta, "k=31", "mm=f", threads)
        .answering("Contaminants:\\s+(\\d+) reads");
  }
}
