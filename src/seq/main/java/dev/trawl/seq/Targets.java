package dev.trawl.seq;

import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.BedKernel;
import dev.trawl.internal.search.Matcher;
import dev.trawl.internal.search.Offer;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.Coverage;
import dev.trawl.seq.index.IndexResources;
import dev.trawl.seq.index.KmerIndex;
import dev.trawl.seq.index.Sequences;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What records are searched with: seeds for the core's engines, an index of K-mers, or both.
 *
 * @param seedsSuffice whether the seeds stand for all patterns, and not only for those that the
 *     index lacks
 * @param named whether matches will be told apart by their pattern, and not only counted
 */
public record Targets(Seeds seeds, @Nullable KmerIndex index, boolean seedsSuffice, boolean named) {
  /** The user's patterns. They have names if the targets are {@link #named}. */
  public Sequences patterns() {
    return probes().excerpts().patterns();
  }

  /** The name of the pattern that a match with this ID belongs to. */
  public byte[] nameOf(int id) {
    return probes().name(id);
  }

  /** Whether a match with this ID is on the reverse strand. */
  public static boolean isReversed(int id) {
    return Probes.isReversed(id);
  }

  /** The patterns' names, or null if the matches are of K-mers, whose IDs do not lead to them. */
  public BedKernel.@Nullable Names namesInBulk() {
    return probes().query().k() == 0 && patterns() instanceof PatternSequences whole
        ? whole.names()
        : null;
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
      PatternList list = PatternList.of(seeds, settings.threads());
      PatternSequences sequences = probes().sequences();
      boolean ofProteins = index == null && sequences.otherLetters() > sequences.bases() / 2;
      if (named || ofProteins || !probes().query().isExact()) {
        // They are built at the first hit, which may come after hours.
        SeedOrigins.requireRoom(probes().query(), list.count(), settings);
      }
      return new Searcher(list, offer(), options);
    }
    Seeds none =
        new Seeds(
            new Probes(new PatternSequencesBuilder(false, settings).build(), probes().query()));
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

  /** Empty counts for the patterns' K-mers. They must be exact. */
  public Coverage newCoverage(IndexResources resources) {
    long taken = index == null ? 0 : index.footprint();
    return new Coverage(new DistinctKmers(probes(), resources, taken));
  }

  public CountSink newCounter(Coverage coverage) {
    return CountSink.ofPieces(probes(), coverage);
  }

  Probes probes() {
    return seeds.probes();
  }

  private Offer offer() {
    ProbeVerifier verifier = ProbeVerifier.of(seeds);
    if (index == null) {
      return new Offer(List.of(), verifier, 0);
    }
    boolean bothStrands = probes().query().bothStrands();
    List<Matcher> kmers = List.of(new KmerMatcher(index, probes(), verifier, named));
    String reason =
        "the reference's K-mers are in an index of " + Sizes.describe(index.footprint());
    return seedsSuffice
        ? new Offer(kmers, List.of(), verifier, 0, 0, reason)
        : new Offer(List.of(), kmers, verifier, 0, index.kmers() * (bothStrands ? 2 : 1), reason);
  }
}
