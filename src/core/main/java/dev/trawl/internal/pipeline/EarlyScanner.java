package dev.trawl.internal.pipeline;

import dev.trawl.internal.base.Spans;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.Plan;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Scans a batch before its turn, and keeps only the text around its matches. The less is kept, the
 * further a thread can read ahead within the memory budget. Thread-safe.
 */
final class EarlyScanner {
  /** Text with more than one match in this many bytes is not worth compacting. */
  private static final int BYTES_PER_MATCH = 64;

  /** After a batch that did not shrink by half, this many are held without a scan. */
  private static final int WHOLE_AFTER_DENSE = 16;

  private final BatchPool pool;
  private final Framing framing;
  private final MatchRules rules;
  private final Terminators terminators;
  private final Extent extent;

  /** Whether an allow list needs text around each match, which lines and records have anyway. */
  private final boolean needsSurroundings;

  private final AtomicInteger wholeLeft = new AtomicInteger();

  /**
   * How far a match's span reaches. The second scan takes the end of the kept text for the end of
   * the input, where a longer pattern could then seem to end on a boundary or a whole character.
   */
  private enum Extent {
    MATCH,
    LINE,
    BATCH
  }

  EarlyScanner(SearchState search, BatchPool pool, BatchSink sink) {
    this.pool = pool;
    this.framing = sink.framing();
    this.terminators = search.terminators();
    this.needsSurroundings = search.lookbehind() > 0 && !framing.byLines();
    this.rules = search.compiled().rules();
    if (sink.withinLines()) {
      extent = Extent.MATCH;
    } else if (rules.collapsesGaps()) {
      extent = Extent.BATCH;
    } else if (rules.boundary() == MatchRules.Boundary.NONE && !rules.ignoreCase()) {
      extent = Extent.MATCH;
    } else {
      boolean spanLines = search.compiled().patterns().histogram().mayHoldNewline();
      extent = spanLines ? Extent.BATCH : Extent.LINE;
    }
  }

  /** Returns the batch itself, or frees it and returns a compacted copy. */
  Batch shrink(Batch batch, Plan plan) {
    if (needsSurroundings && !batch.hasRecords()) {
      return batch;
    }
    if (wholeLeft.get() > 0) {
      wholeLeft.decrementAndGet();
      return batch;
    }
    ScanBuffers buffers = pool.takeBuffers();
    buffers.begin(batch, plan);
    buffers.matches().reset(plan, null);
    Batch compacted = batch.compact(spansOf(batch, buffers.matches()), framing, rules);
    if (compacted.to() - compacted.from() > (batch.to() - batch.from()) / 2) {
      wholeLeft.set(WHOLE_AFTER_DENSE);
    }
    pool.release(buffers);
    pool.release(batch);
    return compacted;
  }

  private Spans spansOf(Batch batch, Matches matches) {
    Spans spans = new Spans();
    int left = extent == Extent.BATCH ? 0 : (batch.to() - batch.from()) / BYTES_PER_MATCH;
    int covered = batch.from();
    matches.enter(batch.from(), batch.from(), batch.to(), batch.to());
    while (matches.next()) {
      if (left-- == 0) {
        spans.clear();
        spans.add(batch.from(), batch.to());
        break;
      }
      if (matches.end() > covered) {
        covered =
            extent == Extent.LINE
                ? terminators.next(batch.text(), matches.end(), batch.to())
                : matches.end();
        spans.add(matches.start(), covered);
      }
    }
    return spans;
  }
}
