package dev.trawl.seq;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.search.Matches;

/** Counts, for each pattern, the hits that a {@link Locator} would report. */
public final class Counter extends RecordSink<LongList> {
  private final long[] counts;

  public Counter(Finder finder) {
    super(finder, Keep.NOTHING);
    this.counts = new long[finder.probes().library().size()];
  }

  public long count(int pattern) {
    return counts[pattern];
  }

  @Override
  public LongList digest(RecordBatch batch, Matches matches) {
    return finder.hits(batch, matches);
  }

  @Override
  public boolean deliver(RecordBatch batch, Matches matches, LongList hits) {
    for (int i = 0; i < hits.size(); i++) {
      counts[finder.probes().pattern(Finder.probeOf(hits.get(i)))]++;
    }
    return true;
  }
}
