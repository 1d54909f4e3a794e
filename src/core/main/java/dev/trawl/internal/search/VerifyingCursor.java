package dev.trawl.internal.search;

import dev.trawl.MatchKind;

/** The matches that a {@link Verifier} makes of the seeds' hits. */
final class VerifyingCursor extends SortingCursor {
  final MatchMerger seeds;
  private int latestSeed;

  VerifyingCursor(MatchBuffer buffer, Verifier verifier) {
    super(buffer, verifier);
    this.seeds =
        new MatchMerger(
            buffer.search, buffer.text, MatchKind.OVERLAPPING, buffer.withinLines, true);
  }

  @Override
  protected void reset() {
    super.reset();
    latestSeed = -1;
  }

  @Override
  protected int find(int from, int wanted) {
    if (from > latestSeed) {
      seeds.enterFolded(buffer.from(), from, buffer.to(), buffer.to());
    }
    while (seeds.next()) {
      latestSeed = seeds.start;
      verifier.verify(buffer, latestSeed, seeds.id(), this);
      if (held() >= wanted) {
        return Math.max(0, latestSeed - verifier.reach());
      }
    }
    return END;
  }

  @Override
  protected void countByValue(int[] counts, int enough) {
    if (verifier.acceptsEveryHit(buffer)) {
      seeds.addCounts(counts, enough);
    } else {
      super.countByValue(counts, enough);
    }
  }

  @Override
  protected void release() {
    seeds.release();
  }
}
