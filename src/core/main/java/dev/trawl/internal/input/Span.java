package dev.trawl.internal.input;

import dev.trawl.internal.search.Matches;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A range of a batch's text that is consecutive in one input. It owns the matches that start in
 * {@code [start, end)}; the bytes out to {@code floor} and {@code ceiling} are context for deciding
 * them. Whole lines and whole records need no context.
 *
 * @param offset how far into its first value {@code start} lies; plain text is one value
 * @param linesBefore how many of the slice's lines come before it, if lines are counted
 * @param omissions what is missing between {@code end} and {@code ceiling}, in order; each is at
 *     the offset that it would have if nothing were missing
 * @param records those whose values it holds; null in plain text
 */
public record Span(
    int floor,
    int start,
    int end,
    int ceiling,
    long offset,
    int linesBefore,
    List<Omission> omissions,
    @Nullable RecordRange records) {

  public Span(int floor, int start, int end, int ceiling, long offset, int linesBefore) {
    this(floor, start, end, ceiling, offset, linesBefore, List.of(), null);
  }

  /** All the values of some records. */
  public static Span of(RecordTable table, RecordRange records) {
    return of(table, records, 0);
  }

  static Span of(RecordTable table, RecordRange records, long offset) {
    int start = table.position(records.first());
    int end = table.position(records.end());
    return new Span(start, start, end, end, offset, 0, List.of(), records);
  }

  public void enter(Matches matches) {
    matches.enter(floor, start, end, ceiling);
  }

  /** The same, without the matches that start before an offset of the input. */
  public void enter(Matches matches, long notBefore) {
    enter(matches);
    if (notBefore > offset) {
      matches.skipTo((int) Math.min(end, start + (notBefore - offset)));
    }
  }

  Span moved(int shift, @Nullable RecordRange movedRecords) {
    return new Span(
        floor + shift,
        start + shift,
        end + shift,
        ceiling + shift,
        offset,
        linesBefore,
        omissions,
        movedRecords);
  }

  Span with(List<Omission> omitted) {
    return new Span(floor, start, end, ceiling, offset, linesBefore, omitted, records);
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
