package dev.trawl.internal.sink;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.RecordTally;
import dev.trawl.internal.search.SharedNgrams;
import dev.trawl.internal.text.Terminators;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds for each pattern the most of its distinct n-grams that one line or record holds, and how
 * many records hold enough of them. All of the work is done on the scanning threads.
 */
public final class CoverageSink extends BatchSink {
  /** How many different sets of common n-grams may wait to be counted. */
  private static final int MOST_WAITING = 1024;

  private final double share;
  private final Consumer<TrawlException> failures;

  /** Null until they are needed, as they take two passes over the list. */
  private @Nullable Counts counts;

  /** Tells the records that a summary counts as selected; null without one. */
  private @Nullable EnoughPatterns summarized;

  /** Receives what was found of one pattern. */
  public interface Visitor {
    void row(int id, int covered, int total, long records);
  }

  /** A record counts for a pattern if it holds any of its n-grams, and at least this share. */
  public CoverageSink(double share, Consumer<TrawlException> failures) {
    super(MatchKind.OVERLAPPING);
    this.share = share;
    this.failures = failures;
  }

  /** After a search, takes in a row of another one, which had the same list and other records. */
  public void merge(int id, int covered, long records) {
    counts().add(id, covered, records);
  }

  /** After a search, visits in order the patterns of which any n-gram has matched. */
  public void forEachFound(Visitor visitor) {
    for (int id = 1; counts != null && id < counts.covered.length(); id++) {
      counts.visit(id, visitor, false);
    }
  }

  /** After a search, gives the row of any pattern. */
  public void row(int id, Visitor visitor) {
    counts().visit(id, visitor, true);
  }

  @Override
  protected void started() {
    summarized = summary() == null ? null : new EnoughPatterns(1, share, search());
  }

  @Override
  public Framing framing() {
    boolean countsLines = summary() != null && !hasRecords();
    return new Framing(
        Terminators.NEWLINE, true, countsLines, countsLines, false, Framing.Stored.NOTHING);
  }

  @Override
  public boolean needsTextInOrder() {
    return false;
  }

  @Override
  protected void scan(Batch batch, Slice slice, Matches matches, SliceResult into) {
    LineRules rules = new LineRules(patterns().rules(), Terminators.NEWLINE, false);
    RecordTally tally = new RecordTally();
    for (Span span : slice.spans()) {
      RecordCursor records = rules.cursor(batch, slice, span, matches);
      RecordRange range = span.records();
      for (int at = records.nextMatching(); at < records.end(); at = records.nextMatching()) {
        tally.clear();
        while (records.nextMatch()) {
          tally.add(matches);
        }
        counts().add(tally);
        if (summarized == null || !summarized.hasEnoughNgrams(tally)) {
          continue;
        }
        if (range == null) {
          into.matched.add(batch, span, at);
        } else {
          into.matched.add(range.numberOf(at));
        }
      }
    }
  }

  @Override
  protected boolean take(Batch batch, Slice slice, Matches matches, SliceResult result) {
    return true;
  }

  @Override
  protected boolean continues() {
    return false;
  }

  @Override
  protected void end(Input input, @Nullable TrawlException failure) {
    if (failure != null) {
      failures.accept(failure);
    }
  }

  private synchronized Counts counts() {
    if (counts == null) {
      counts = new Counts(search().sharedNgrams());
    }
    return counts;
  }

  /** The rows by ID. Any thread may add to them. */
  private final class Counts {
    private final SharedNgrams ngrams;
    private final AtomicIntegerArray covered;
    private final AtomicLongArray records;

    /** How many records had each set of {@link RecordTally#common} n-grams. */
    private final Map<List<Integer>, Long> waiting = new HashMap<>();

    Counts(SharedNgrams ngrams) {
      this.ngrams = ngrams;
      covered = new AtomicIntegerArray(ngrams.lastId() + 1);
      records = new AtomicLongArray(ngrams.lastId() + 1);
    }

    void add(RecordTally tally) {
      List<Integer> common = tally.common();
      for (int id : tally.counts().ids()) {
        int held = ngrams.heldBy(id, common);
        int all = held + (int) tally.counts().get(id);
        // If the common n-grams are enough, the record is counted with them.
        add(id, all, isEnough(id, all) && !isEnough(id, held) ? 1 : 0);
      }
      if (!common.isEmpty()) {
        addCommon(common);
      }
    }

    void add(int id, int held, long count) {
      if (held > covered.get(id)) {
        covered.accumulateAndGet(id, held, Math::max);
      }
      records.addAndGet(id, count);
    }

    void visit(int id, Visitor visitor, boolean evenIfAbsent) {
      if (!waiting.isEmpty()) {
        countWaiting();
      }
      if (evenIfAbsent || covered.get(id) > 0) {
        visitor.row(id, covered.get(id), ngrams.total(id), records.get(id));
      }
    }

    private synchronized void addCommon(List<Integer> common) {
      waiting.merge(common, 1L, Long::sum);
      if (waiting.size() > MOST_WAITING) {
        countWaiting();
      }
    }

    private void countWaiting() {
      waiting.forEach(
          (common, count) ->
              ngrams.forEachHolder(
                  common, (id, held) -> add(id, (int) held, isEnough(id, held) ? count : 0)));
      waiting.clear();
    }

    private boolean isEnough(int id, long held) {
      return held > 0 && Threshold.isShare(held, ngrams.total(id), share);
    }
  }
}
