package dev.trawl.seq;

import dev.trawl.Engine;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.seq.index.KmerIndex;
import dev.trawl.seq.index.ReferenceUnpacker;
import org.jspecify.annotations.Nullable;

/**
 * What records are searched with: seeds for the core's engines, an index of K-mers, or both. An
 * index tells only how many K-mers a record has, so it serves a {@link RecordFilter} alone.
 *
 * @param seedsSuffice whether the seeds stand for all patterns, and not only for those that the
 *     index lacks
 */
public record Targets(Seeds seeds, @Nullable KmerIndex index, boolean seedsSuffice) {
  public static Targets of(PatternSequences sequences, Query query) {
    return new Targets(new Seeds(sequences, query), null, true);
  }

  /** The core's statistics, which know only of the seeds, with the index's part added. */
  public Searcher.Statistics describe(Searcher.Statistics core) {
    if (index == null) {
      return core;
    }
    long kmers = index.kmers() * (seeds.probes().query().bothStrands() ? 2 : 1);
    String reason =
        "the reference's K-mers are in an index of " + Sizes.describe(index.footprint());
    return new Searcher.Statistics(
        core.backend(),
        seedsSuffice ? core.engine() : Engine.LOOKUP,
        seedsSuffice ? reason + ", which is left for the filter while few records match" : reason,
        seedsSuffice ? core.patterns() : core.patterns() + kmers,
        seedsSuffice ? core.survivingPatterns() : core.survivingPatterns() + kmers,
        core.bytes(),
        core.survivingBytes(),
        core.rounds(),
        core.scanStart());
  }

  /** The index, and seeds for the K-mers of its reference that have an ambiguous letter. */
  public static Targets of(KmerIndex index, Query query, Settings settings) {
    PatternSequencesBuilder rest = new PatternSequencesBuilder(false, settings);
    ReferenceUnpacker.copyAmbiguousKmers(index.reference(), index.k(), rest);
    return new Targets(new Seeds(rest.build(), query.withK(index.k())), index, false);
  }
}
