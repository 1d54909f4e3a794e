package dev.trawl.bench;

import dev.trawl.datasets.Dataset;

/** How a workload's text is stored: as it was generated, or converted by the format's own tool. */
enum Form {
  GENERATED("", ""),
  LZ4(".lz4", joined("lz4")),
  /** With several threads, xz writes several blocks. */
  XZ(".xz", joined("xz -T2")),
  GZIP(".gz", joined("gzip -4")),
  PARQUET(
      ".parquet",
      "mkdir $NEW && "
          + Peer.DUCKDB
          + " \"$(for file in $SOURCE/*; do name=$(basename $file .jsonl.gz)\n"
          + "echo \"COPY (FROM '$file') TO '$NEW/$name.parquet';\"; done) SELECT 0\"");

  /** What is added to the name of the generated text. */
  final String suffix;

  /** Converts {@code $SOURCE} to {@code $NEW}. */
  final String recipe;

  Form(String suffix, String recipe) {
    this.suffix = suffix;
    this.recipe = recipe;
  }

  private static String joined(String compressor) {
    return "files=($SOURCE/*) && gzip -dc ${files[@]:0:%s} | %s >$NEW"
        .formatted(Dataset.JOINED_SHARDS, compressor);
  }
}
