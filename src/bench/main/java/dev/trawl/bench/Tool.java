package dev.trawl.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A program that Trawl is measured against. {@code bin/bench} puts each on the path. */
enum Tool {
  MD5SUM("md5sum", "md5sum --version"),
  GREP("GNU grep", "grep --version"),
  RIPGREP("ripgrep", "rg --version"),
  HYPERSCAN("Hyperscan", "hyperscan-count --version"),
  VECTORSCAN("Vectorscan", "vectorscan-count --version"),
  DUCKDB("DuckDB", Peer.DUCKDB + " 'SELECT version()' | tail -1"),
  POLARS("Polars", "polars-join --version"),
  BBDUK("BBDuk", "bbduk.sh -Xmx1g --version"),
  SEAL("Seal", "seal.sh -Xmx1g --version"),
  SEQKIT("seqkit", "seqkit version"),
  BOWTIE("Bowtie", "bowtie --version"),
  IGZIP("igzip", "igzip --version"),
  LZ4("lz4", "lz4 --version"),
  XZ("xz", "xz --version");

  private static final Pattern VERSION = Pattern.compile("\\d+(\\.\\d+)+");

  final String title;
  private final String versionCommand;

  Tool(String title, String versionCommand) {
    this.title = title;
    this.versionCommand = versionCommand;
  }

  /** Three come from conda-forge, and are left out on a machine without micromamba. */
  boolean installed() {
    boolean fromConda = this == RIPGREP || this == VECTORSCAN || this == POLARS;
    return !fromConda || Files.exists(Workspace.HOME.resolve("conda/complete"));
  }

  String version() throws IOException, InterruptedException {
    String printed = new Invocation(Script.of(versionCommand), Workspace.HOME).print();
    Matcher version = VERSION.matcher(printed);
    if (!version.find()) {
      throw new IOException(versionCommand + ": no version in " + printed);
    }
    return version.group();
  }
}
