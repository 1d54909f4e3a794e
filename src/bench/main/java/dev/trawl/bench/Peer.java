package dev.trawl.bench;

import dev.trawl.datasets.Dataset;
import java.io.BufferedWriter;
import java.io.File;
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
  BBDUK_OF_GENOME("BBDuk", Question.READS_BY_KMER),
  SEQKIT("seqkit", Question.READS),
  DUCKDB_ANTI_JOIN("DuckDB", Question.UNLISTED_LINES),
  DUCKDB_SEMI_JOIN("DuckDB", Question.ROWS_BY_KEY),
  IGZIP("igzip", null),
  BOWTIE("Bowtie", Question.SITES);

  private static final int CORES = Runtime.getRuntime().availableProcessors();

  final String title;

  /** What it counts; null for one that only reads the text. */
  final @Nullable Question question;

  Peer(String title, @Nullable Question question) {
    this.title = title;
    this.question = question;
  }

  Invocation on(Dataset dataset, Path folder) throws IOException, InterruptedException {
    String patterns = dataset.patternsIn(folder).toString();
    String text = dataset.textIn(folder).toString();
    return switch (this) {
      case MD5SUM -> Invocation.of("md5sum", text);
      case GREP -> Invocation.of("grep", "-aFcf", patterns, text);
      case RIPGREP -> Invocation.of("rg", "--no-config", "--include-zero", "-aFcf", patterns, text);
      case HYPERSCAN ->
          Invocation.of(Workspace.HOME.resolve("hyperscan-count").toString(), patterns, text);
      case BBDUK -> bbduk(asFasta(dataset.patternsIn(folder)), dataset.textIn(folder));
      case BBDUK_OF_GENOME ->
          bbduk(link("reference.fa", dataset.patternsIn(folder)), dataset.textIn(folder));
      case DUCKDB_ANTI_JOIN -> duckDb("ANTI", patterns, text);
      case DUCKDB_SEMI_JOIN -> duckDb("SEMI", patterns, text);
      case IGZIP ->
          Invocation.of(
              "sh",
              "-c",
              "find \"$0\" -type f -print0 | xargs -0 -n1 -P$1 igzip -t",
              text,
              "" + CORES);
      case BOWTIE -> bowtie(patterns, text);
      case SEQKIT -> Invocation.of("seqkit", "grep", "--count", "-s", "-f", patterns, text);
    };
  }

  /** BBDuk tells formats by the endings of names. */
  private static Invocation bbduk(Path fasta, Path reads) throws IOException {
    String in = "in=" + link("reads.fq", reads);
    return Invocation.of("bbduk.sh", "-Xmx8g", in, "ref=" + fasta, "k=31", "mm=f", "t=" + CORES)
        .answering("Contaminants:\\s+(\\d+) reads");
  }

  private static Path asFasta(Path kmers) throws IOException {
    Path fasta = Workspace.HOME.resolve("kmers.fa");
    try (BufferedWriter out = Files.newBufferedWriter(fasta)) {
      int number = 0;
      for (String kmer : Files.readAllLines(kmers)) {
        out.write(">" + ++number + "\n" + kmer + "\n");
      }
    }
    return fasta;
  }

  private static Path link(String name, Path file) throws IOException {
    Files.deleteIfExists(Workspace.HOME.resolve(name));
    return Files.createSymbolicLink(Workspace.HOME.resolve(name), file);
  }

  private static Invocation duckDb(String join, String patterns, String text) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes =
        System.getProperty("java.class.path")
            + File.pathSeparator
            + Workspace.HOME.resolve("duckdb_jdbc.jar");
    return Invocation.of(java, "-cp", classes, DuckDbJoin.class.getName(), join, patterns, text);
  }

  /** Its index is built beside the genome, once, and is not timed. */
  private static Invocation bowtie(String guides, String genome)
      throws IOException, InterruptedException {
    String index = genome + ".bowtie";
    Path done = Path.of(index + ".done");
    if (!Files.exists(done)) {
      ProcessBuilder build =
          new ProcessBuilder("bowtie-build", "-q", "--threads", "" + CORES, genome, index);
      if (build
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start()
              .waitFor()
          != 0) {
        throw new IOException(genome + ": bowtie-build failed");
      }
      Files.createFile(done);
    }
    return Invocation.of("bowtie", "-p" + CORES, "-a", "-v", "3", "-f", "-x", index, guides)
        .answering("\\t[+-]\\t");
  }
}
