package dev.trawl.internal.sink;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.RecordTally;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.search.SharedNgrams;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Passes a line or a record that enough different patterns match, and that holds a large enough
 * share of one pattern's distinct n-grams.
 */
final class EnoughPatterns implements Verdict {
  private static final int MOST_REMEMBERED = 1024;
  private static final OfCommon NOTHING = new OfCommon();

  private final int least;
  private final double share;
  private final SearchState search;
  private final Map<List<Integer>, OfCommon> remembered = new ConcurrentHashMap<>();

  /** What a record's {@link RecordTally#common} n-grams come to by themselves. */
  private static final class OfCommon {
    int patterns;
    boolean coverOne;
  }

  EnoughPatterns(int least, double share, SearchState search) {
    this.least = least;
    this.share = share;
    this.search = search;
  }

  @Override
  public IntList judge(Batch batch, Span span, RecordCursor records, Matches matches) {
    IntList passed = new IntList();
    RecordTally tally = new RecordTally();
    for (int at = records.nextMatching(); at < records.end(); at = records.nextMatching()) {
      tally.clear();
      while (!isDecided(tally) && records.nextMatch()) {
        tally.add(matches);
      }
      if (isDecided(tally) || (search.compiled().rules().ngrams() > 0 && hasEnoughNgrams(tally))) {
        passed.add(at);
      }
    }
    return passed;
  }

  private boolean isDecided(RecordTally tally) {
    return share == 0 && tally.counts().size() >= least;
  }

  boolean hasEnoughNgrams(RecordTally tally) {
    SharedNgrams ngrams = search.sharedNgrams();
    List<Integer> common = tally.common();
    OfCommon start = common.isEmpty() ? NOTHING : ofCommon(common, ngrams);
    int patterns = start.patterns;
    boolean coverOne = start.coverOne;
    for (int id : tally.counts().ids()) {
      int held = ngrams.heldBy(id, common);
      patterns += held == 0 ? 1 : 0;
      coverOne |= Threshold.isShare(held + tally.counts().get(id), ngrams.total(id), share);
    }
    return patterns >= least && coverOne;
  }

  private OfCommon ofCommon(List<Integer> common, SharedNgrams ngrams) {
    if (remembered.size() > MOST_REMEMBERED) {
      remembered.clear();
    }
    return remembered.computeIfAbsent(
        common,
        key -> {
          OfCommon result = new OfCommon();
          ngrams.forEachHolder(
              key,
              (id, held) -> {
                result.patterns++;
                result.coverOne |= Threshold.isShare(held, ngrams.total(id), share);
              });
          return result;
        });
  }
}
