package dev.trawl.internal.input;

import dev.trawl.internal.search.Matches;
import java.util.List;

/**
 * Consecutive bytes of one input in a batch. It owns the matches that start in {@code [start,
 * end)}; the bytes out to {@code floor} and {@code ceiling} are context for deciding them. When
 * input is cut into lines, a piece is whole lines, each with its terminator, and has no such
 * margins.
 *
 * @param offset where {@code start} is in the input
 * @param linesBefore how many of the slice's lines come before it, if lines are counted
 * @param omissions what is missing between {@code end} and {@code ceiling}, in order; each is at
 *     the offset that it would have if nothing were missing
 */
public record Piece(
    int floor,
    int start,
    int end,
    int ceiling,
    long offset,
    int linesBefore,
    List<Omission> omissions) {

  public Piece(int floor, int start, int end, int ceiling, long offset, int linesBefore) {
    this(floor, start, end, ceiling, offset, linesBefore, List.of());
  }

  public void enter(Matches matches) {
    matches.enter(floor, start, end, ceiling);
  }

  Piece moved(int shift) {
    return new Piece(
        floor + shift, start + shift, end + shift, ceiling + shift, offset, linesBefore, omissions);
  }

  Piece with(List<Omission> omitted) {
    return new Piece(floor, start, end, ceiling, offset, linesBefore, omitted);
  }

  public long offsetOf(int position) {
    long held = offset + (position - start);
    long missing = 0;
    for (int i = 0; i < omissions.size() && omissions.get(i).at() < held; i++) {
      missing += omissions.get(i).bytes();
    }
    return held + missing;
  }
}
