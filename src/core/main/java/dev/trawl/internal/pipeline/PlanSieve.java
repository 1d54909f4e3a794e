package dev.trawl.internal.pipeline;

import dev.trawl.MatchKind;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Sieve;
import dev.trawl.internal.search.FeedForwardMatcher;
import dev.trawl.internal.search.Plan;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.text.FoldedText;
import java.util.BitSet;

/** Sifts values with the matchers of the present plan, on the CPU and without a round. */
record PlanSieve(SearchState search, boolean withinLines) implements Sieve {
  @Override
  public BitSet mayMatch(RecordTable table) {
    BitSet values = new BitSet();
    if (search.compiled().patterns().histogram().hasEmptyPattern()) {
      values.set(0, table.valueCount());
      return values;
    }
    ScanBuffers buffers = new ScanBuffers(search, MatchKind.OVERLAPPING, withinLines);
    FoldedText folded = buffers.fold(new Batch(table));
    Plan plan = search.plan();
    Spans spans = new Spans();
    FeedForwardMatcher deferring = plan.deferring();
    if (deferring != null) {
      spans.addAll(buffers.matches().filter(deferring, null, table.size()).spans());
      plan = plan.replacing(deferring, null);
    }
    buffers.matches().cover(plan, null, spans);
    spans.merge();
    Spans hits = folded.toOriginal(spans);
    for (int i = 0, value = 0; i < hits.size() && hits.start(i) < table.size(); i++) {
      int first = table.valueAt(hits.start(i), value);
      value = table.valueAt(Math.min(hits.end(i), table.size()) - 1, first);
      values.set(first, value + 1);
    }
    buffers.clear();
    return values;
  }
}
