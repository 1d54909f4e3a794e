package dev.trawl.internal.input;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.text.Terminators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Copies the text of one batch in which matches may lie: whole records, whole lines, or candidates
 * with their context.
 */
final class BatchCompactor {
  private final Batch batch;
  private final Spans candidates;
  private final Framing framing;
  private final int context;
  private final Batch copy;
  private final Spans moved = new Spans();

  /** No candidate before this one reaches the text that is still to come. */
  private int next;

  BatchCompactor(Batch batch, Spans candidates, Framing framing, int context) {
    this.batch = batch;
    this.candidates = candidates;
    this.framing = framing;
    this.context = context;
    this.copy = batch.hasRecords() ? new Batch(batch.table().emptyCopy()) : new Batch();
  }

  /** Returns the copy, and moves the candidates to their places in it. */
  Batch compact() {
    for (Slice slice : batch.slices) {
      if (slice.failure != null && !batch.hasRecords() && batch.from < batch.to) {
        // A sink that stops early tells by a slice's spans whether it stopped before the failure.
        candidates.clear();
        candidates.add(batch.from, batch.to);
      }
    }
    int bytes = 0;
    for (Slice slice : batch.slices) {
      List<Span> kept = new ArrayList<>();
      for (Span whole : slice.spans) {
        choose(slice, whole, kept);
      }
      for (Span span : kept) {
        bytes += span.ceiling() - span.floor() + 1;
      }
      slice.spans = kept;
    }
    if (batch.hasRecords()) {
      copy.table().reserve(bytes);
    } else {
      copy.text = new byte[bytes + Bytes.PADDING];
    }
    next = 0;
    for (Slice slice : batch.slices) {
      Slice.Doubt doubt = slice.doubt();
      if (doubt != null) {
        slice.setDoubt(new Slice.Doubt(copy(doubt.values()), doubt.message()));
      }
      for (int i = 0; i < slice.spans.size(); i++) {
        slice.spans.set(i, copy(slice.spans.get(i)));
      }
    }
    copy.slices.addAll(batch.slices);
    copy.compacted = true;
    candidates.clear();
    candidates.addAll(moved);
    return copy;
  }

  private void choose(Slice slice, Span whole, List<Span> kept) {
    passCandidatesUpTo(whole.start());
    RecordRange records = whole.records();
    if (framing.keepsAll()) {
      kept.add(whole);
    } else if (records != null) {
      keepRecords(slice, whole, records, kept);
    } else if (framing.byLines()) {
      keepLines(whole, kept);
    } else {
      keepWithContext(whole, kept);
    }
  }

  private void keepRecords(Slice slice, Span whole, RecordRange all, List<Span> kept) {
    RecordTable table = batch.table();
    // The records [first, end) are wanted, and not in the list yet.
    int first = all.first();
    int end = framing.byLines() && slice.isContinued(all, first) ? first + 1 : first;
    for (int i = next; i < candidates.size() && candidates.start(i) < whole.end(); i++) {
      int start = Math.max(whole.start(), candidates.start(i));
      int last = Math.min(whole.end(), candidates.end(i)) - 1;
      if (start > last || last < table.position(end)) {
        continue;
      }
      int record = table.recordAt(start, end);
      if (record > end) {
        keep(whole, all, first, end, kept);
        first = record;
      }
      end = table.recordAt(last, record) + 1;
    }
    if (framing.byLines() && end < all.end() && slice.isOpen(all, all.end() - 1)) {
      keep(whole, all, first, end, kept);
      end = all.end();
      first = end - 1;
    }
    keep(whole, all, first, end, kept);
  }

  private void keep(Span whole, RecordRange all, int first, int end, List<Span> kept) {
    if (first < end) {
      int before = all.numberOf(first);
      RecordRange some =
          new RecordRange(all.stored(), all.offset(), first, end, all.lines(), before);
      kept.add(Span.of(batch.table(), some, first == all.first() ? whole.offset() : 0));
    }
  }

  private void keepLines(Span whole, List<Span> kept) {
    Terminators terminators = framing.terminators();
    int done = whole.start();
    int counted = whole.start();
    int lines = 0;
    for (int i = next; i < candidates.size() && candidates.start(i) < whole.end(); i++) {
      int candidateEnd = Math.min(candidates.end(i), whole.end());
      if (candidateEnd <= done) {
        continue;
      }
      int start = terminators.lineStart(batch.text, done, Math.max(done, candidates.start(i)));
      int end = terminators.next(batch.text, candidateEnd - 1, whole.end()) + 1;
      if (start == done && !kept.isEmpty()) {
        start = kept.remove(kept.size() - 1).start();
      } else if (framing.countsLines()) {
        lines += terminators.count(batch.text, counted, start);
        counted = start;
      }
      kept.add(new Span(start, start, end, end, whole.offsetOf(start), lines));
      done = end;
    }
  }

  private void keepWithContext(Span whole, List<Span> kept) {
    for (int i = next; i < candidates.size() && candidates.start(i) < whole.end(); i++) {
      int start = Math.max(candidates.start(i), whole.start());
      int floor = Math.max(whole.floor(), candidates.start(i) - context);
      if (!kept.isEmpty() && floor <= kept.get(kept.size() - 1).ceiling()) {
        Span previous = kept.remove(kept.size() - 1);
        floor = previous.floor();
        start = previous.start();
      }
      int end = Math.min(candidates.end(i), whole.end());
      int ceiling = Math.min(whole.ceiling(), candidates.end(i) + context);
      kept.add(
          new Span(floor, start, end, ceiling, whole.offsetOf(start), 0, whole.omissions(), null));
    }
  }

  /** Appends a span's text and candidates to the copy, and returns the span there. */
  private Span copy(Span span) {
    int floor = span.floor();
    int ceiling = span.ceiling();
    int shift = copy.to() - floor;
    passCandidatesUpTo(floor);
    for (int i = next;
        i < candidates.size() && candidates.start(i) < ceiling && floor < ceiling;
        i++) {
      moved.add(
          Math.max(candidates.start(i), floor) + shift,
          Math.min(candidates.end(i), ceiling) + shift);
    }
    RecordRange records = span.records();
    if (records != null) {
      return span.moved(shift, copy(records));
    }
    System.arraycopy(batch.text, floor, copy.text, copy.to, ceiling - floor);
    copy.to = ceiling + shift;
    if (!framing.byLines()) {
      copy.text[copy.to++] = framing.terminators().usual();
    }
    return span.moved(shift, null);
  }

  private RecordRange copy(RecordRange records) {
    RecordTable table = batch.table();
    int start = table.start(records.first());
    int end = table.end(records.end() - 1);
    byte[] stored =
        framing.stored() == Framing.Stored.NOTHING
            ? Batch.NOT_STORED
            : Arrays.copyOfRange(records.stored(), start, end + Bytes.PADDING);
    int first = copy.table().count();
    copy.table().append(table, records.first(), records.end(), -start);
    return new RecordRange(
        stored,
        records.offset() + start,
        first,
        copy.table().count(),
        records.lines(),
        records.recordsBefore());
  }

  private void passCandidatesUpTo(int position) {
    while (next < candidates.size() && candidates.end(next) <= position) {
      next++;
    }
  }
}
