package dev.trawl.cli.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.seq.Flanks;
import dev.trawl.seq.Query;
import dev.trawl.seq.index.IndexFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options that say what counts as a match of a sequence. */
final class QueryOptions {
  static final Option K = new Option("-k, --kmer=K", "search for every K-mer of the patterns");
  static final Option SKIP_N =
      new Option("--skip-n", "leave out K-mers with a letter other than A, C, G, T or U");
  private static final Option DEGENERATE =
      new Option("-d, --degenerate", "read the patterns' IUPAC codes");
  private static final Option MISMATCHES =
      new Option("-m, --max-mismatch=N", "allow N substitutions");
  static final Option EDITS =
      new Option("--edits=N", "allow N substitutions, insertions and deletions in all");
  private static final Option FORWARD =
      new Option("-P, --only-positive-strand", "search the forward strand only");
  private static final Option CIRCULAR =
      new Option("--circular", "let matches run round a record's end");

  /** Case never matters here, but seqkit's users are used to saying so. */
  static final Option IGNORE_CASE = new Option("-i, --ignore-case", "");

  static final List<Option> ALL =
      List.of(K, SKIP_N, DEGENERATE, MISMATCHES, EDITS, FORWARD, CIRCULAR, IGNORE_CASE);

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
    if (stored != null && k != stored.k()) {
      throw new TrawlException(
          stored.name()
              + ": the index was compiled with -k "
              + stored.k()
              + "; drop -k "
              + k
              + " or compile it again");
    }
    if (k > Query.MAX_K) {
      throw arguments.misuse("-k can be at most " + Query.MAX_K);
    }
    if (k > 0 && substitutions >= k) {
      throw arguments.misuse("-m must be less than -k, or every K-mer would match everywhere");
    }
    if (k == 0 && arguments.has(SKIP_N)) {
      throw arguments.misuse("--skip-n leaves out K-mers, so it needs -k");
    }
    return new Query(
        (int) k,
        arguments.has(SKIP_N) || (stored != null && stored.skipsAmbiguous()),
        arguments.has(DEGENERATE),
        (int) Math.min(Integer.MAX_VALUE, substitutions),
        edits,
        !arguments.has(FORWARD),
        arguments.has(CIRCULAR),
        Flanks.NONE);
  }
}
