package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.input.Piece;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.PatternCounter;
import dev.trawl.internal.search.PatternCounts;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Counts matches. Overlapping ones are counted on all threads; the leftmost kinds must be walked in
 * order, since each match decides where the next may start.
 */
public final class CountSink extends MatchSink {
  private final @Nullable PatternCounter tally;

  private long total;

  private CountSink(
      MatchKind kind, @Nullable PatternCounter tally, Consumer<TrawlException> failures) {
    // Each way of counting gives walk a receiver of its own.
    super(kind, (start, end, cursor) -> true, failures);
    this.tally = tally;
  }

  /** A sink for {@link #total()}. */
  public static CountSink ofTotal(MatchKind kind, Consumer<TrawlException> failures) {
    return new CountSink(kind, null, failures);
  }

  /** A sink for {@link #counts()}. */
  public static CountSink ofEach(MatchKind kind, Consumer<TrawlException> failures) {
    return new CountSink(kind, new PatternCounter(), failures);
  }

  public long total() {
    return total;
  }

  public PatternCounts counts() {
    return requireNonNull(tally).total();
  }

  void add(long count) {
    total += count;
  }

  @Override
  RecordSink forRecords(RecordSink.Setup setup) {
    return new RecordCountSink(this, tally, setup);
  }

  @Override
  public boolean needsTextInOrder() {
    return kind() != MatchKind.OVERLAPPING;
  }

  @Override
  protected Long prepare(byte[] text, Slice slice, Matches matches) {
    if (kind() != MatchKind.OVERLAPPING) {
      return super.prepare(text, slice, matches);
    }
    long count = 0;
    for (Piece piece : slice.pieces()) {
      piece.enter(matches);
      if (tally == null) {
        count += matches.count();
      } else {
        tally.withThreadCounts(matches::countInto);
      }
    }
    return count;
  }

  @Override
  protected Flow take(byte[] text, Slice slice, Matches matches, Long count) {
    if (kind() == MatchKind.OVERLAPPING) {
      total += count;
    } else if (tally == null) {
      walk(text, slice, matches, (start, end, cursor) -> ++total > 0);
    } else {
      tally.withThreadCounts(
          threadCounts ->
              walk(
                  text,
                  slice,
                  matches,
                  (start, end, cursor) -> {
                    threadCounts.add(cursor.id());
                    return true;
                  }));
    }
    return Flow.MORE;
  }
}
