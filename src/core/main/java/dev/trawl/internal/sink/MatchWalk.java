package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.MatchKind;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.MatchBlock;
import dev.trawl.internal.search.Matches;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Hands the matches of one slice to a {@link LocateSink.Receiver}. */
class MatchWalk implements Matches.Visitor {
  final MatchPlace place;
  final Slice slice;
  final Matches matches;

  /** Whether a match may rule out some of the next slice's. */
  final boolean resumes;

  /** The offset in the input before which no further match may start. */
  long resume;

  private final Batch batch;
  private final @Nullable MatchedRecords matched;
  private final Function<MatchPlace, LocateSink.Receiver> receivers;
  private LocateSink.@Nullable Receiver receiver;

  /** The index of the current span. */
  int index;

  private @Nullable Span span;

  /** The matches that start before this position have been written. */
  private int first;

  MatchWalk(
      LocateSink sink,
      Batch batch,
      Slice slice,
      Matches matches,
      SliceResult result,
      Function<MatchPlace, LocateSink.Receiver> receivers) {
    this.place = new MatchPlace(batch, slice, sink.detail, sink.numbered);
    this.batch = batch;
    this.slice = slice;
    this.matches = matches;
    this.resumes = !batch.hasRecords() && sink.kind() != MatchKind.OVERLAPPING;
    this.matched = sink.summarizes() ? result.matched : null;
    this.receivers = receivers;
  }

  final boolean foundAny() {
    return receiver != null;
  }

  /**
   * Visits the matches from a position in one of the slice's spans on. The position is 0 or the
   * start of a match. Returns whether the receiver wanted them all.
   */
  final boolean visitFrom(int firstSpan, int position) {
    first = position;
    for (index = firstSpan; index < slice.spans().size(); index++) {
      span = slice.spans().get(index);
      span.enter(matches, resume);
      RecordRange records = span.records();
      if (position > span.start()) {
        // A verifier may choose among neighbouring matches, so a record is read from its start.
        matches.skipTo(
            records == null
                ? position
                : batch.table().position(batch.table().recordAt(position, records.first())));
      }
      if (!visit(span)) {
        return false;
      }
    }
    return true;
  }

  /** Visits the matches of a span that the cursor has entered. */
  boolean visit(Span entered) {
    return matches.forEach(this);
  }

  @Override
  public boolean match(int start, int end) {
    if (start < first) {
      return true;
    }
    Span current = requireNonNull(span);
    if (matched != null) {
      matched.add(batch, current, start);
    }
    if (resumes) {
      resume = current.offsetOf(end);
    }
    return place.pass(current, start, end, matches, receiver());
  }

  @Override
  public boolean takesAll(MatchBlock block) {
    Span current = requireNonNull(span);
    if (matched == null
        && current.omissions().isEmpty()
        && receiver() instanceof LocateSink.BlockReceiver blocks) {
      resume = resumes ? current.offsetOf(block.ends()[block.size() - 1]) : 0;
      place.pass(current, block, blocks);
      return true;
    }
    return false;
  }

  @Override
  public boolean takesBlockInValue() {
    return receiver instanceof LocateSink.BlockReceiver
        && matched == null
        && requireNonNull(span).omissions().isEmpty()
        && place.isInNamedValue(matches);
  }

  private LocateSink.Receiver receiver() {
    if (receiver == null) {
      receiver = receivers.apply(place);
    }
    return receiver;
  }
}
