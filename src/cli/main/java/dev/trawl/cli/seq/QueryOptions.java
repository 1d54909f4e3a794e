package dev.trawl.cli.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.internal.sink.Threshold;
import dev.trawl.seq.Query;
import dev.trawl.seq.index.IndexFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options that say what counts as a match of a sequence. */
final class QueryOptions {
  static final Option K = new Option("-k, --kmer=K", "search for every K-mer of the patterns");
  static final Option SKIP_N =
      new Option("--skip-n", "leave out K-mers with a letter other than A, C, G, T or U");
  static final Option MIN_ENTROPY =
      new Option("--min-entropy=E", "leave out K-mers whose 3-mers' entropy, 0 to 1, is under E");
  static final Option EXCEPT =
      Option.repeatable("--except=FILE", "leave out the K-mers of a list, FASTA or index; repeats");
  static final Option MIN_HITS =
      new Option("--min-hits=N", "a record must match in N places (default: 1)");
  static final Option MIN_FRACTION =
      new Option("--min-fraction=F", "the share F, 0 to 1, of a record's K-mers must match");
  private static final Option DEGENERATE =
      new Option("-d, --degenerate", "read the patterns' IUPAC codes");
  private static final Option MISMATCHES =
      new Option("-m, --max-mismatch=N", "allow N substitutions");
  static final Option EDITS =
      new Option("--edits=N", "allow N substitutions, insertions and deletions in all");
  private static final Option FORWARD =
      new Option("-P, --only-positive-strand", "search the forward strand only");
  static final Option CIRCULAR = new Option("--circular", "let matches run round a record's end");

  /** Case never matters here, but seqkit's users are used to saying so. */
  static final Option IGNORE_CASE = new Option("-i, --ignore-case", "");

  static final List<Option> ALL =
      List.of(
          K,
          SKIP_N,
          MIN_ENTROPY,
          EXCEPT,
          DEGENERATE,
          MISMATCHES,
          EDITS,
          FORWARD,
          CIRCULAR,
          IGNORE_CASE);

  private QueryOptions() {}

  /** A {@code stored} index has its own K, and may leave out ambiguous K-mers unasked. */
  static Query query(Arguments arguments, @Nullable IndexFile stored) {
    long k = arguments.number(K, 1, stored == null ? 0 : stored.k());
    int edits = (int) Math.min(Integer.MAX_VALUE, arguments.number(EDITS, 0, 0));
    long substitutions = arguments.number(MISMATCHES, 0, edits);
    if (arguments.has(EDITS) && arguments.has(MISMATCHES)) {
      throw arguments.misuse("--edits counts substitutions too, so it cannot go with -m");
    }
    if (arguments.has(EDITS) && k > 0) {
      throw arguments.misuse(
          "--edits aligns whole patterns, so it cannot go with -k or an index of K-mers");
    }
    if (stored != null) {
      requireK(stored, k, "drop -k " + k);
    }

    if (k > Query.MAX_K) {
      throw arguments.misuse("-k can be at most " + Query.MAX_K);
    }
    if (k > 0 && substitutions >= k) {
      throw arguments.misuse("-m must be less than -k, or every K-mer would match everywhere");
    }
    Arguments.Given ofKmers = arguments.last(SKIP_N, MIN_ENTROPY, EXCEPT);
    if (k == 0 && ofKmers != null) {
      throw arguments.misuse(ofKmers.option().name() + " leaves out K-mers, so it needs -k");
    }
    if (k == 0 && arguments.has(MIN_FRACTION)) {
      throw arguments.misuse("--min-fraction is a share of K-mers, so it needs -k");
    }
    if (k < 4 && arguments.has(MIN_ENTROPY)) {
      throw arguments.misuse("--min-entropy compares a K-mer's 3-mers, so it needs -k 4 or more");
    }

    return new Query(
        (int) k,
        arguments.has(SKIP_N) || (stored != null && stored.skipsAmbiguous()),
        arguments.has(DEGENERATE),
        (int) Math.min(Integer.MAX_VALUE, substitutions),
        edits,
        !arguments.has(FORWARD),
        arguments.has(CIRCULAR),
        SiteOptions.flanks(arguments));
  }

  static void requireK(IndexFile stored, long k, String remedy) {
    if (k != stored.k()) {
      throw new TrawlException(
          stored.name()
              + ": the index was compiled with -k "
              + stored.k()
              + "; "
              + remedy
              + " or compile it again");
    }
  }

  static Threshold threshold(Arguments arguments, Query query) {
    int least = (int) Math.min(Integer.MAX_VALUE, arguments.number(MIN_HITS, 1, 1));
    // No K-mer lies in the margins of a region.
    int pieceLength = query.k() + 2 * query.flanks().margin();
    return new Threshold(least, arguments.share(MIN_FRACTION, 0), pieceLength);
  }
}
