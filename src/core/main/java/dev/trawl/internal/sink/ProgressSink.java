package dev.trawl.internal.sink;

import dev.trawl.MatchHandler;
import dev.trawl.MatchKind;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Piece;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.text.Terminators;
import java.util.function.LongConsumer;

/** Hands over the matches of one input, and between them says how far the search has come. */
public final class ProgressSink extends MatchSink {
  /** With all of its text, a round's budget also bounds how far reading is ahead of the sink. */
  private static final Framing WHOLE_BLOCKS =
      new Framing(Terminators.NEWLINE, false, true, false, false);

  private final LongConsumer progress;

  /** {@code progress} gets offsets before which no further match starts. */
  public ProgressSink(MatchKind kind, MatchHandler handler, LongConsumer progress) {
    super(
        WHOLE_BLOCKS,
        kind,
        (start, end, cursor) -> handler.onMatch(start, end, cursor.id()),
        Failures::raise);
    this.progress = progress;
  }

  @Override
  protected Flow take(byte[] text, Slice slice, Matches matches, Long prepared) {
    Flow flow = super.take(text, slice, matches, prepared);
    // The last bytes before a failure may be the start of a match that was cut off.
    if (slice.failure() == null && !slice.pieces().isEmpty()) {
      Piece last = slice.pieces().get(slice.pieces().size() - 1);
      progress.accept(last.offsetOf(last.end()));
    }
    return flow;
  }
}
