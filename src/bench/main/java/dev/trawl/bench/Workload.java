package dev.trawl.bench;

import static dev.trawl.bench.Peer.GREP;
import static dev.trawl.bench.Peer.HYPERSCAN;
import static dev.trawl.bench.Peer.MD5SUM;
import static dev.trawl.bench.Peer.RIPGREP;
import static dev.trawl.bench.Peer.VECTORSCAN;
import static dev.trawl.bench.Question.LINES;
import static dev.trawl.bench.Question.OCCURRENCES;

import dev.trawl.datasets.Dataset;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What Trawl is asked about a dataset, and against whom. The first peer is the yardstick. */
enum Workload {
  RANDOM(Dataset.RANDOM, LINES, MD5SUM, GREP, RIPGREP, HYPERSCAN, VECTORSCAN),
  PHRASES(Dataset.PHRASES, LINES, GREP, RIPGREP, HYPERSCAN, VECTORSCAN),
  IOCS(Dataset.IOCS, OCCURRENCES, HYPERSCAN, VECTORSCAN, GREP, RIPGREP),
  WORDS(Dataset.WORDS, OCCURRENCES, HYPERSCAN, VECTORSCAN),
  CHINESE(Dataset.CHINESE, OCCURRENCES, HYPERSCAN, VECTORSCAN),
  LEFTMOST(Dataset.CHINESE, Question.LEFTMOST_MATCHES, MD5SUM, Peer.GREP_MATCHES),
  SIGNATURES(Dataset.SIGNATURES, Question.RAW_OCCURRENCES, HYPERSCAN, VECTORSCAN, GREP),
  FEW(Dataset.FEW, LINES, HYPERSCAN, VECTORSCAN, RIPGREP, GREP),
  COPY(Dataset.FEW, Question.COPIED_LINES, MD5SUM, Peer.RIPGREP_COPY, Peer.GREP_COPY),
  ROWS(Dataset.CHINESE, Question.WRITTEN_ROWS, Peer.MD5SUM_OF_ROWS),
  HOSTILE(Dataset.HOSTILE, LINES, GREP, RIPGREP, HYPERSCAN, VECTORSCAN),
  URLS(Dataset.URLS, Question.UNLISTED_LINES, Peer.DUCKDB_ANTI_JOIN, Peer.POLARS_ANTI_JOIN),
  IDS(Dataset.IDS, Question.LINES_BY_WORD, Peer.DUCKDB_SEMI_JOIN, Peer.POLARS_SEMI_JOIN),
  COLUMN(Dataset.IDS, Question.ROWS_BY_KEY, Peer.DUCKDB_SEMI_JOIN, Peer.POLARS_SEMI_JOIN),
  FEED(Dataset.FEED, Question.LINES_BY_INDICATOR, MD5SUM),
  SHARDS(Dataset.SHARDS, Question.OCCURRENCES_IN_FOLDER, Peer.IGZIP_OF_FOLDER),
  QUESTIONS(Dataset.QUESTIONS, Question.DOCUMENTS, Peer.IGZIP_OF_FOLDER),
  PARQUET(Dataset.SHARDS, Form.PARQUET, Question.OCCURRENCES_IN_FIELD, Peer.DUCKDB_OF_ONE_WORD),
  LZ4(Dataset.SHARDS, Form.LZ4, OCCURRENCES, Peer.LZ4),
  XZ(Dataset.SHARDS, Form.XZ, OCCURRENCES, Peer.XZ),
  PIPED(Dataset.SHARDS, Form.GZIP, Question.OCCURRENCES_IN_PIPE, Peer.IGZIP),
  READS(Dataset.READS, Question.READS, Peer.BBDUK, Peer.SEQKIT),
  BAIT(Dataset.BAIT, Question.READS_BY_KMER, Peer.BBDUK_OF_GENOME),
  HOST(Dataset.HOST, Question.READS_BY_KMER, Peer.BBDUK_OF_GENOME),
  LONG(Dataset.LONG, Question.READS_BY_FRACTION, MD5SUM),
  SPECIES(Dataset.SPECIES, Question.ASSIGNED_READS, Peer.SEAL),
  SCREEN(Dataset.SCREEN, Question.GUIDES, MD5SUM),
  OFFTARGET(Dataset.OFFTARGET, Question.SITES, Peer.BOWTIE),
  BARCODES(Dataset.BARCODES, Question.READS_BY_EDITS, MD5SUM);

  final Dataset dataset;
  final Form form;
  final Question question;

  @SuppressWarnings("ImmutableEnumChecker") // It is made by List.of.
  final List<Peer> peers;

  Workload(Dataset dataset, Question question, Peer... peers) {
    this(dataset, Form.GENERATED, question, peers);
  }

  Workload(Dataset dataset, Form form, Question question, Peer... peers) {
    this.dataset = dataset;
    this.form = form;
    this.question = question;
    this.peers = List.of(peers);
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  Path textIn(Path folder) {
    return Path.of(dataset.textIn(folder) + form.suffix);
  }

  /** A script on this workload's files, whose names need no quotes. */
  Invocation invoke(Script script, Path folder) {
    return new Invocation(script, folder)
        .with("LIST", dataset.patternsIn(folder).getFileName().toString())
        .with("TEXT", textIn(folder).getFileName().toString());
  }

  Invocation trawl(String options, Path folder) {
    return invoke(question.script.withOptions(options), folder);
  }
}
