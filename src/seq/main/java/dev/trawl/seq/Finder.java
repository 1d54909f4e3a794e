package dev.trawl.seq;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.Search;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the core's matches of seeds into hits of probes. Thread-safe. */
public final class Finder {
  /** A repetitive K-mer gives the same hit over and over, so long lists are tidied as they grow. */
  private static final int FIRST_TIDYING = 1 << 16;

  private final Seeds seeds;
  private final Probes probes;
  private final Search search;
  private volatile @Nullable SeedIndex index;

  /** Receives a verified hit, perhaps not for the first time, and says whether to go on. */
  private interface Visitor {
    boolean hit(int start, int probe);
  }

  public Finder(Seeds seeds, Search search) {
    this.seeds = seeds;
    this.probes = seeds.probes();
    this.search = search;
  }

  Search search() {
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
          private int tidyAt = FIRST_TIDYING;

          @Override
          public boolean hit(int start, int probe) {
            hits.add((long) start << 32 | probe);
            if (hits.size() == tidyAt) {
              tidy(hits);
              tidyAt = Math.max(tidyAt, 2 * hits.size());
            }
            return true;
          }
        };
    for (int part = 0; part < batch.parts(); part++) {
      verify(batch, part, matches, collector);
    }
    tidy(hits);
    return hits;
  }

  /**
   * For each part, how many stretches of it match some probe, counting no further than {@code
   * enough}.
   */
  int[] places(RecordBatch batch, Matches matches, int enough) {
    int[] counts = new int[batch.parts()];
    Set<Long> seen = new HashSet<>();
    for (int part = 0; part < counts.length; part++) {
      if (probes.query().isExact() && !batch.has(part, RecordBatch.PROTEIN)) {
        // Every match of a seed is a place, and it does not matter whose.
        matches.enter(batch.start(part), batch.start(part), batch.end(part), batch.ceiling(part));
        while (counts[part] < enough && matches.next()) {
          counts[part]++;
        }
      } else {
        seen.clear();
        verify(
            batch,
            part,
            matches,
            (start, probe) ->
                !seen.add((long) start << 32 | probes.length(probe)) || seen.size() < enough);
        counts[part] = seen.size();
      }
    }
    return counts;
  }

  private void verify(RecordBatch batch, int part, Matches matches, Visitor visitor) {
    byte[] text = batch.text();
    int floor = batch.start(part);
    int end = batch.end(part);
    int ceiling = batch.ceiling(part);
    boolean forwardOnly = batch.has(part, RecordBatch.PROTEIN);
    matches.enter(floor, floor, ceiling, ceiling);
    while (matches.next()) {
      SeedIndex chains = index();
      int seed = matches.start();
      for (int entry = chains.first(text, seed, matches.end() - seed);
          entry != SeedIndex.END;
          entry = chains.next(entry)) {
        int probe = chains.probe(entry);
        int start = seed - chains.offset(entry);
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
  private void tidy(LongList hits) {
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

  /** Built when first needed, which for the commonest search is never. */
  private SeedIndex index() {
    SeedIndex built = index;
    if (built == null) {
      synchronized (this) {
        built = index;
        if (built == null) {
          built =
              new SeedIndex(
                  seeds, search.compiled().patterns().census().count(), search.settings());
          index = built;
        }
      }
    }
    return built;
  }
}
