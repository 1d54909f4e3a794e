package dev.trawl.seq;

import dev.trawl.internal.search.Matches;

/** The hits around the core's matches of seeds. */
final class SeedHits extends Hits {
  private final Matches matches;
  private final int lastPart;

  /** How far before its seed a hit can start. */
  private final int lag;

  private int part;

  /** Covers the parts from {@code firstPart} up to and including {@code lastPart}. */
  SeedHits(RecordBatch batch, Matches matches, int firstPart, int lastPart) {
    super(batch);
    this.matches = matches;
    this.lastPart = batch.needsSeeds ? lastPart : -1;
    this.lag = probes.query().isExact() ? 0 : probes.longest();
    enter(firstPart);
  }

  @Override
  int propose(int wanted) {
    for (; part <= lastPart; enter(part + 1)) {
      while (matches.next()) {
        SeedOrigins chains = batch.verifier.origins();
        int at = matches.start();
        for (int seed = matches.id(); seed != SeedOrigins.END; seed = chains.next(seed)) {
          verify(part, at - chains.offset(seed), chains.probe(seed));
        }
        if (held() >= wanted) {
          return Math.max(0, at - lag);
        }
      }
    }
    return END;
  }

  private void enter(int next) {
    part = next;
    if (part <= lastPart) {
      matches.enter(batch.start(part), batch.start(part), batch.ceiling(part), batch.ceiling(part));
    }
  }
}
