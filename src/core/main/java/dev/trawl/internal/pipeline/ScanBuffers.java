package dev.trawl.internal.pipeline;

import dev.trawl.MatchKind;
import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.filter.Candidates;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.Plan;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.search.Verifier;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import org.jspecify.annotations.Nullable;

/** The reusable buffers with which one batch is scanned, kept until it is delivered. */
final class ScanBuffers {
  private static final byte[] NO_TEXT = new byte[Bytes.PADDING];

  private final SearchState search;
  private final FoldedText folded;
  private final Matches matches;
  private final IntList edges = new IntList();

  ScanBuffers(SearchState search, MatchKind kind, boolean withinLines) {
    this.search = search;
    MatchRules rules = search.compiled().rules();
    this.folded = new FoldedText(rules, rules.lineEnds(withinLines, search.terminators()));
    this.matches = new Matches(search, folded, kind, withinLines);
  }

  Matches matches() {
    return matches;
  }

  /** Makes sure that idle buffers keep neither a past round's tables nor a long line alive. */
  void clear() {
    edges.clear();
    folded.reset(NO_TEXT, 0, 0, edges);
    matches.release();
  }

  /** Moves to a batch's text. */
  FoldedText fold(Batch batch) {
    edges.clear();
    if (search.compiled().rules().collapsesGaps()) {
      batch.addEdges(edges);
    }
    folded.reset(batch.text(), batch.from(), batch.to(), edges);
    matches.cutInto(batch.hasRecords() ? batch.table() : null);
    return folded;
  }

  /** Moves to a batch that has not been scanned before, and counts its text. */
  void begin(Batch batch, Plan plan) {
    fold(batch);
    search.counters().scanned(batch.inputBytes(), plan.filters() ? 0 : batch.inputBytes());
  }

  /** Has the sink process the current batch, with no round to wait for. */
  PendingBatch.Processed process(
      Batch batch, Plan plan, @Nullable Submission onDevice, BatchSink sink) {
    matches.reset(plan, onDevice);
    return new PendingBatch.Processed(batch, this, sink.process(batch, matches));
  }

  /**
   * Copies out what a round will need of the current batch: the text around the filter's hits, and
   * around all that the {@code others} find.
   */
  PendingBatch.Waiting defer(
      Batch batch, Candidates found, Plan others, @Nullable Submission onDevice, Framing framing) {
    LongList keys = new LongList();
    keys.addAll(found.keys().array(), found.keys().size());
    Spans spans = found.spans();
    matches.cover(others, onDevice, spans);
    Verifier verifier = others.verifier();
    // Records are kept whole, so only plain text needs room around its seeds.
    if (verifier != null && !batch.hasRecords()) {
      spans = widened(spans, verifier.reach());
    }
    if (search.lookbehind() > 0 && !batch.hasRecords() && !framing.byLines()) {
      spans = widened(spans, search.lookbehind());
    }
    spans.merge();
    Spans kept = folded.toOriginal(spans);
    return new PendingBatch.Waiting(
        batch.compact(kept, framing, search.compiled().rules()), kept, keys);
  }

  private Spans widened(Spans spans, int reach) {
    Spans wide = new Spans();
    for (int i = 0; i < spans.size(); i++) {
      wide.add(
          Math.max(folded.from(), spans.start(i) - reach),
          Math.min(folded.to(), spans.end(i) + reach));
    }
    return wide;
  }

  /** Has the sink process a batch that waited, by its round's plan. */
  PendingBatch.Processed resume(PendingBatch.Waiting waiting, Plan plan, BatchSink sink) {
    fold(waiting.batch());
    matches.confineRoundTo(folded.fromOriginal(waiting.spans()));
    return process(waiting.batch(), waiting.spans().size() > 0 ? plan : Plan.NONE, null, sink);
  }
}
