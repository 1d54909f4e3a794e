package dev.trawl.seq;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.SearchState;
import dev.trawl.seq.index.KmerIndex;
import org.jspecify.annotations.Nullable;

/** Turns the core's matches of seeds into hits of probes. Thread-safe. */
final class ProbeVerifier {
  /** A repetitive K-mer gives the same hit many times, so long lists are deduplicated early. */
  private static final int FIRST_DEDUPLICATION = 1 << 16;

  private final Seeds seeds;
  private final Probes probes;
  private final SearchState search;
  private final @Nullable KmerCounter kmers;
  private volatile @Nullable SeedOrigins origins;

  /** Receives a verified hit, perhaps not for the first time, and says whether to go on. */
  private interface Visitor {
    boolean hit(int start, int probe);
  }

  /** A record is settled once it has {@code enough} matches. */
  ProbeVerifier(Targets targets, SearchState search, int enough) {
    this.seeds = targets.seeds();
    KmerIndex index = targets.index();
    this.kmers = index == null ? null : new KmerCounter(index, targets.seedsSuffice(), enough);
    this.probes = seeds.probes();
    this.search = search;
  }

  /** Searches a batch with the index, if there is one, before the core looks for the seeds. */
  void prepare(RecordBatch batch) {
    batch.letters = batch.text.size();
    batch.needsSeeds = probes.limit() > 0;
    if (kmers != null) {
      kmers.search(batch);
    }
  }

  SearchState search() {
    return search;
  }

  Probes probes() {
    return probes;
  }

  /** Where a hit starts in its batch's text. */
  static int startOf(long hit) {
    return (int) (hit >>> 32);
  }

  static int probeOf(long hit) {
    return (int) hit;
  }

  /** A batch's hits, by start and then by probe; one for each pattern, strand and start. */
  LongList hits(RecordBatch batch, Matches matches) {
    LongList hits = new LongList();
    Visitor collector =
        new Visitor() {
          private int deduplicateAt = FIRST_DEDUPLICATION;

          @Override
          public boolean hit(int start, int probe) {
            hits.add((long) start << 32 | probe);
            if (hits.size() == deduplicateAt) {
              deduplicate(hits);
              deduplicateAt = Math.max(deduplicateAt, 2 * hits.size());
            }
            return true;
          }
        };
    for (int part = 0; part < batch.parts() && batch.needsSeeds; part++) {
      verify(batch, part, matches, collector);
    }
    deduplicate(hits);
    return hits;
  }

  /** For each part, how many ranges of it match a probe. Counting may stop at {@code enough}. */
  int[] countMatches(RecordBatch batch, Matches matches, int enough) {
    boolean certain = probes.query().isExact();
    int[] counts = batch.kmerCounts != null ? batch.kmerCounts : new int[batch.parts()];
    RangeCounter counter = new RangeCounter(enough);
    for (int part = 0; part < batch.parts() && batch.needsSeeds; part++) {
      if (certain && !batch.has(part, RecordBatch.PROTEIN)) {
        // Every match of a seed is a match of a probe, so it needs no verifying.
        matches.enter(batch.start(part), batch.start(part), batch.end(part), batch.ceiling(part));
        while (counts[part] < enough && matches.next()) {
          counts[part]++;
        }
      } else {
        verify(batch, part, matches, counter);
        counts[part] += counter.take();
      }
    }
    if (kmers != null) {
      kmers.observe(batch, counts);
    }
    return counts;
  }

  /** Counts distinct ranges of text, and stops soon after there are enough. */
  private final class RangeCounter implements Visitor {
    private final LongList ranges = new LongList();
    private final int enough;
    private long deduplicateAt;

    RangeCounter(int enough) {
      this.enough = enough;
      this.deduplicateAt = enough;
    }

    @Override
    public boolean hit(int start, int probe) {
      ranges.add((long) start << 32 | probes.length(probe));
      if (ranges.size() < deduplicateAt) {
        return true;
      }
      deduplicateAt = 2L * enough;
      return distinct() < enough;
    }

    int take() {
      int count = distinct();
      ranges.clear();
      deduplicateAt = enough;
      return count;
    }

    private int distinct() {
      if (ranges.size() > 1) {
        ranges.sortDistinct();
      }
      return ranges.size();
    }
  }

  private void verify(RecordBatch batch, int part, Matches matches, Visitor visitor) {
    byte[] text = batch.text();
    int floor = batch.start(part);
    int end = batch.end(part);
    int ceiling = batch.ceiling(part);
    boolean forwardOnly = batch.has(part, RecordBatch.PROTEIN);
    matches.enter(floor, floor, ceiling, ceiling);
    while (matches.next()) {
      SeedOrigins chains = origins();
      for (int seed = matches.id(); seed != SeedOrigins.END; seed = chains.next(seed)) {
        int probe = chains.probe(seed);
        int start = matches.start() - chains.offset(seed);
        if (start >= floor
            && start < end
            && probes.length(probe) <= ceiling - start
            && !(forwardOnly && Probes.isReversed(probe))
            && probes.matches(probe, text, start)
            && !visitor.hit(start, probe)) {
          return;
        }
      }
    }
  }

  /** Sorts hits, and of a pattern's K-mers at one start and on one strand keeps the first. */
  private void deduplicate(LongList hits) {
    hits.sortDistinct();
    if (probes.query().k() == 0) {
      return;
    }
    int kept = 0;
    long[] latest = {-1, -1};
    for (int i = 0; i < hits.size(); i++) {
      long hit = hits.get(i);
      int strand = probeOf(hit) & 1;
      long place = (long) startOf(hit) << 32 | probes.pattern(probeOf(hit));
      if (place != latest[strand]) {
        latest[strand] = place;
        hits.set(kept++, hit);
      }
    }
    hits.truncate(kept);
  }

  /** Built when first needed. */
  private SeedOrigins origins() {
    SeedOrigins built = origins;
    if (built == null) {
      synchronized (this) {
        built = origins;
        if (built == null) {
          built = new SeedOrigins(seeds, search.compiled().patterns(), search.settings());
          origins = built;
        }
      }
    }
    return built;
  }
}
