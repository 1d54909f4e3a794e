package dev.trawl.bench;

import static dev.trawl.bench.Question.ASSIGNED_READS;
import static dev.trawl.bench.Question.COPIED_LINES;
import static dev.trawl.bench.Question.LEFTMOST_MATCHES;
import static dev.trawl.bench.Question.RAW_LINES;
import static dev.trawl.bench.Question.RAW_OCCURRENCES;
import static dev.trawl.bench.Question.READS;
import static dev.trawl.bench.Question.READS_BY_KMER;
import static dev.trawl.bench.Question.ROWS_BY_KEY;
import static dev.trawl.bench.Question.SITES;
import static dev.trawl.bench.Question.UNLISTED_LINES;
import static dev.trawl.bench.Question.WRITTEN_ROWS;

import org.jspecify.annotations.Nullable;

/** A way to run a {@link Tool} on a workload. */
enum Peer {
  GREP(Tool.GREP, RAW_LINES, Script.of("grep -aFcf $LIST $TEXT")),
  GREP_COPY(Tool.GREP, COPIED_LINES, Script.intoFile("grep -aFvf $LIST $TEXT")),
  GREP_MATCHES(Tool.GREP, LEFTMOST_MATCHES, Script.of("grep -aFof $LIST $TEXT | wc -l")),
  RIPGREP(Tool.RIPGREP, RAW_LINES, Script.of(Peer.RG + " --include-zero -aFcf $LIST $TEXT")),
  RIPGREP_COPY(Tool.RIPGREP, COPIED_LINES, Script.intoFile(Peer.RG + " -aFvf $LIST $TEXT")),
  HYPERSCAN(Tool.HYPERSCAN, RAW_OCCURRENCES, Script.of("hyperscan-count $LIST $TEXT")),
  VECTORSCAN(Tool.VECTORSCAN, RAW_OCCURRENCES, Script.of("vectorscan-count $LIST $TEXT")),
  DUCKDB_ANTI_JOIN(Tool.DUCKDB, UNLISTED_LINES, duckDbJoin("ANTI")),
  DUCKDB_SEMI_JOIN(Tool.DUCKDB, ROWS_BY_KEY, duckDbJoin("SEMI")),
  POLARS_ANTI_JOIN(Tool.POLARS, UNLISTED_LINES, polarsJoin("anti")),
  POLARS_SEMI_JOIN(Tool.POLARS, ROWS_BY_KEY, polarsJoin("semi")),
  BBDUK(Tool.BBDUK, READS, bbduk("awk '{ print \">\" NR \"\\n\" $0 }' $LIST >$NEW")),
  BBDUK_OF_GENOME(Tool.BBDUK, READS_BY_KMER, bbduk("ln -s $LIST $NEW")),
  SEAL(
      Tool.SEAL,
      ASSIGNED_READS,
      bbTool("seal.sh", "ln -s $LIST $NEW")
          .withOptions("ambig=toss")
          .answering("Matched reads:\\s+(\\d+) reads")),
  SEQKIT(Tool.SEQKIT, READS, Script.of("seqkit grep -j $CORES --count -s -f $LIST $TEXT")),
  BOWTIE(
      Tool.BOWTIE,
      SITES,
      Script.of("bowtie -p$CORES -a -v 3 -f -x $TEXT.bowtie/index $LIST")
          .needing("$TEXT.bowtie", "mkdir $NEW && bowtie-build --threads $CORES $TEXT $NEW/index")
          .answering("\\t[+-]\\t")),
  MD5SUM(Tool.MD5SUM, null, Script.of("md5sum $TEXT")),
  MD5SUM_OF_ROWS(
      Tool.MD5SUM,
      null,
      Script.of("md5sum $TEXT.rows")
          .needing("$TEXT.rows", WRITTEN_ROWS.script.command() + " && mv out $NEW")),
  IGZIP(Tool.IGZIP, null, Script.of("igzip -t $TEXT")),
  IGZIP_OF_FOLDER(Tool.IGZIP, null, Script.of("ls $TEXT/* | xargs -n1 -P$CORES igzip -t")),
  LZ4(Tool.LZ4, null, Script.of("lz4 -t $TEXT")),
  XZ(Tool.XZ, null, Script.of("xz -T$CORES -t $TEXT")),
  DUCKDB_OF_ONE_WORD(
      Tool.DUCKDB,
      null,
      duckDb("SELECT count(*) FROM '$TEXT/*.parquet' WHERE contains(text, 'zzyzx')"));

  static final String DUCKDB = "java dev.trawl.bench.DuckDbQuery $CORES";

  /** It gets the 8 GB that BBDuk gets: on the longest lists it would take all of the machine's. */
  private static final String RG = "prlimit --data=8000000000 rg --no-config";

  final Tool tool;

  /** What it counts; null for one that reads the text and does not search it for the list. */
  final @Nullable Question question;

  @SuppressWarnings("ImmutableEnumChecker") // It is a record of strings.
  final Script script;

  Peer(Tool tool, @Nullable Question question, Script script) {
    this.tool = tool;
    this.question = question;
    this.script = script;
  }

  /** Every program that can use several threads on these files is told how many. */
  int threads(Host host) {
    return script.command().contains("$CORES") ? host.cores() : 1;
  }

  private static Script duckDb(String query) {
    return Script.of(DUCKDB + " \"" + query + "\"");
  }

  private static Script duckDbJoin(String kind) {
    String layout = "header = false, all_varchar = true";
    return duckDb(
        "SELECT count(*) FROM read_csv('$TEXT', %s) %s JOIN read_csv('$LIST', %1$s) USING (column0)"
            .formatted(layout, kind));
  }

  private static Script polarsJoin(String kind) {
    return Script.of("POLARS_MAX_THREADS=$CORES polars-join " + kind + " $LIST $TEXT");
  }

  private static Script bbduk(String makeFasta) {
    return bbTool("bbduk.sh", makeFasta).answering("Contaminants:\\s+(\\d+) reads");
  }

  /** These programs tell formats by the endings of names. */
  private static Script bbTool(String name, String makeFasta) {
    return Script.of(name + " -Xmx8g in=$TEXT.fq ref=$LIST.fa k=31 mm=f t=$CORES")
        .needing("$LIST.fa", makeFasta)
        .needing("$TEXT.fq", "ln -s $TEXT $NEW");
  }
}
