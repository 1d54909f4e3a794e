package dev.trawl.internal.sink;

import dev.trawl.MatchKind;
import dev.trawl.internal.input.Piece;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.search.Matches;

/** A cursor over one input's matches that passes over overlaps if the match kind forbids them. */
public final class Occurrences {
  private final boolean overlapping;

  /** The offset in the input before which no further match may start. */
  private long resume;

  Occurrences(MatchKind kind) {
    overlapping = kind == MatchKind.OVERLAPPING;
  }

  /** Receives one match. */
  public interface Receiver {
    /**
     * Takes the match at which the cursor stands, with its offsets in the input.
     *
     * @return whether the search should go on
     */
    boolean match(long start, long end, Matches cursor);
  }

  void restart() {
    resume = 0;
  }

  /** Hands over the next slice's matches, and returns whether the receiver wants more. */
  boolean walk(Slice slice, Matches matches, Receiver receiver) {
    for (Piece piece : slice.pieces()) {
      piece.enter(matches);
      if (resume > piece.offset()) {
        matches.skipTo((int) Math.min(piece.end(), piece.start() + (resume - piece.offset())));
      }
      Matches.Visitor visitor =
          (start, end) -> {
            if (!overlapping) {
              resume = piece.offsetOf(end);
              matches.skipTo(end);
            }
            return receiver.match(piece.offsetOf(start), piece.offsetOf(end), matches);
          };
      if (!matches.forEach(visitor)) {
        return false;
      }
    }
    return true;
  }
}
