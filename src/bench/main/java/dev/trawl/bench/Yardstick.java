package dev.trawl.bench;

import static dev.trawl.bench.Question.READS;

import dev.trawl.datasets.Dataset;
import java.util.List;
import java.util.Optional;

/**
 * How a workload is run, and against whom.
 *
 * @param peers the one that the ratio refers to, then others that people would try
 */
record Yardstick(Question question, List<Peer> peers) {
  /** Empty for a workload that is generated, and not compared with any peer. */
  static Optional<Yardstick> of(Dataset dataset) {
    return switch (dataset) {
      case RANDOM -> of(Question.LINES, Peer.MD5SUM, Peer.GREP, Peer.RIPGREP, Peer.HYPERSCAN);
      case PHRASES, HOSTILE -> of(Question.LINES, Peer.GREP, Peer.RIPGREP, Peer.HYPERSCAN);
      case IOCS -> of(Question.OCCURRENCES, Peer.HYPERSCAN, Peer.GREP, Peer.RIPGREP);
      case READS -> of(Question.READS, Peer.BBDUK, Peer.SEQKIT);
      case WORDS, CHINESE -> of(Question.OCCURRENCES, Peer.HYPERSCAN);
      case SIGNATURES -> of(Question.RAW_OCCURRENCES, Peer.HYPERSCAN, Peer.GREP);
      case FEW -> of(Question.LINES, Peer.HYPERSCAN, Peer.RIPGREP, Peer.GREP);
      case URLS -> of(Question.UNLISTED_LINES, Peer.DUCKDB_ANTI_JOIN);
      case IDS -> of(Question.LINES_BY_WORD, Peer.DUCKDB_SEMI_JOIN);
      case COLUMN -> of(Question.ROWS_BY_KEY, Peer.DUCKDB_SEMI_JOIN);
      case SHARDS -> of(Question.OCCURRENCES_IN_FOLDER, Peer.IGZIP);
      case BAIT, HOST -> of(Question.READS_BY_KMER, Peer.BBDUK_OF_GENOME);
      case SCREEN -> of(Question.GUIDES, Peer.MD5SUM);
      case OFFTARGET -> of(Question.SITES, Peer.BOWTIE);
      case LONG, SPECIES, BARCODES -> Optional.empty();
    };
  }

  private static Optional<Yardstick> of(Question question, Peer... peers) {
    return Optional.of(new Yardstick(question, List.of(peers)));
  }
}
