package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.search.Matcher;
import dev.trawl.internal.search.Offer;
import dev.trawl.internal.search.Verifier;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.seq.index.KmerIndex;
import dev.trawl.seq.index.ReferenceUnpacker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What records are searched with: seeds for the core's engines, an index of K-mers, or both. That
 * index tells only how many K-mers a sequence has, so it serves only to select records.
 *
 * @param seedsSuffice whether the seeds stand for all patterns, and not only for those that the
 *     index lacks
 */
public record Targets(Seeds seeds, @Nullable KmerIndex index, boolean seedsSuffice) {
  public static Targets of(PatternSequences sequences, Query query) {
    return new Targets(new Seeds(sequences, query), null, true);
  }

  /** The index, and seeds for the K-mers of its reference that have an ambiguous letter. */
  public static Targets of(KmerIndex index, Query query, Settings settings) {
    PatternSequencesBuilder rest = new PatternSequencesBuilder(false, settings);
    try {
      if (!query.skipsAmbiguous()) {
        ReferenceUnpacker.copyAmbiguousKmers(index.reference(), index.k(), rest);
      }
    } catch (TrawlException tooMany) {
      throw new TrawlException(
          "too many K-mers of the reference have a letter other than A, C, G or T;"
              + " leave them out with -k and --skip-n, or raise --memory",
          tooMany);
    }
    return new Targets(new Seeds(rest.build(), query.withK(index.k())), index, false);
  }

  /**
   * A searcher whose planner is offered the matchers that suit a text of this size. If an index for
   * mismatches would be faster than the seeds, the list is left empty, so that no tables are built
   * for them.
   */
  public Searcher searcher(long textBases, Searcher.Options options) {
    Settings settings = options.settings();
    MismatchIndex mismatches = MismatchIndex.of(seeds, textBases, settings);
    if (mismatches == null) {
      return new Searcher(PatternList.of(seeds, settings.threads()), offer(), options);
    }
    Seeds none = new Seeds(new PatternSequencesBuilder(false, settings).build(), probes().query());
    long indexed = mismatches.windowTables().checks().length;
    Offer offer =
        new Offer(
            List.of(mismatches),
            List.of(),
            null,
            mismatches.verifier().reach(),
            indexed,
            mismatches.reason());
    return new Searcher(PatternList.of(none, 1), offer, options);
  }

  /** An empty table of counts with a row for each pattern. */
  public CountSink newCounter(CountSink.Unit unit, int columns) {
    return CountSink.ofRows(probes(), unit, columns);
  }

  Probes probes() {
    return seeds.probes();
  }

  private Offer offer() {
    Verifier verifier = ProbeVerifier.of(seeds);
    if (index == null) {
      return new Offer(List.of(), verifier, 0);
    }
    boolean bothStrands = probes().query().bothStrands();
    List<Matcher> kmers = List.of(new KmerMatcher(index, bothStrands));
    String reason =
        "the reference's K-mers are in an index of " + Sizes.describe(index.footprint());
    return seedsSuffice
        ? new Offer(kmers, List.of(), verifier, 0, 0, reason)
        : new Offer(List.of(), kmers, verifier, 0, index.kmers() * (bothStrands ? 2 : 1), reason);
  }
}
