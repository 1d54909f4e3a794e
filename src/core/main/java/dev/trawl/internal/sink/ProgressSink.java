package dev.trawl.internal.sink;

import dev.trawl.MatchHandler;
import dev.trawl.MatchKind;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.text.Terminators;
import java.util.function.LongConsumer;

/** Hands over the matches of one input, and between them says how far the search has come. */
public final class ProgressSink extends LocateSink {

  private final LongConsumer progress;

  /** {@code progress} gets offsets before which no further match starts. */
  public ProgressSink(MatchKind kind, MatchHandler handler, LongConsumer progress) {
    super(kind, (start, end, cursor) -> handler.onMatch(start, end, cursor.id()), Failures::raise);
    this.progress = progress;
  }

  /** With all of its text, a round's budget also bounds how far reading is ahead of the sink. */
  @Override
  public Framing framing() {
    return new Framing(Terminators.NEWLINE, false, true, false, false, Framing.Stored.NOTHING);
  }

  @Override
  protected boolean take(Batch batch, Slice slice, Matches matches, SliceResult result) {
    boolean wanted = super.take(batch, slice, matches, result);
    // The last bytes before a failure may be the start of a match that was cut off.
    if (slice.readFailure() == null && !slice.spans().isEmpty()) {
      Span last = slice.spans().get(slice.spans().size() - 1);
      progress.accept(last.offsetOf(last.end()));
    }
    return wanted;
  }
}
