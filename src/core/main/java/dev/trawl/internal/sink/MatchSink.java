package dev.trawl.internal.sink;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Piece;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.text.Terminators;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands over every match, by input, start and end, without overlaps if the kind forbids them. */
public class MatchSink extends TextSink<Long> {
  private static final Framing NUMBERED_BLOCKS =
      new Framing(Terminators.NEWLINE, false, true, true, false);

  final Receiver receiver;

  private final Consumer<TrawlException> failures;
  private @Nullable LineCounter lines;
  private long line;
  private long record;

  /** The offset in the input before which no further match may start. */
  private long resume;

  /** Receives one match. */
  public interface Receiver {
    /**
     * Takes the match at which the cursor stands, with its offsets in the input or, in a record
     * with fields, in its decoded value.
     *
     * @return whether the search should go on
     */
    boolean match(long start, long end, Matches cursor);
  }

  public MatchSink(MatchKind kind, Receiver receiver, Consumer<TrawlException> failures) {
    this(kind, false, receiver, failures);
  }

  /** Unless it is {@code numbered}, only a match in a record with fields has a {@link #line}. */
  public MatchSink(
      MatchKind kind, boolean numbered, Receiver receiver, Consumer<TrawlException> failures) {
    this(numbered ? NUMBERED_BLOCKS : Framing.BLOCKS, kind, receiver, failures);
  }

  MatchSink(Framing blocks, MatchKind kind, Receiver receiver, Consumer<TrawlException> failures) {
    super(blocks, kind);
    this.receiver = receiver;
    this.failures = failures;
    this.lines = blocks.countsLines() ? new LineCounter() : null;
  }

  /** The line, from 1, on which the latest match or its record starts; 0 if that is not known. */
  public final long line() {
    return line;
  }

  /** The number, from 1, of the latest match's record; 0 in plain text. A header is no record. */
  public final long record() {
    return record;
  }

  final void place(long line, long record) {
    this.line = line;
    this.record = record;
  }

  @Override
  RecordSink forRecords(RecordSink.Setup setup) {
    return new RecordMatchSink(this, setup);
  }

  @Override
  protected Long prepare(byte[] text, Slice slice, Matches matches) {
    matches.prefetch();
    return 0L;
  }

  @Override
  protected Flow take(byte[] text, Slice slice, Matches matches, Long prepared) {
    return walk(text, slice, matches, receiver) ? Flow.MORE : Flow.STOP;
  }

  @Override
  protected final void end(Input input, @Nullable TrawlException failure) {
    resume = 0;
    lines = lines == null ? null : new LineCounter();
    if (failure != null) {
      failures.accept(failure);
    }
  }

  /** Hands over the next slice's matches, and returns whether the receiver wants more. */
  final boolean walk(byte[] text, Slice slice, Matches matches, Receiver receiver) {
    boolean overlapping = kind() == MatchKind.OVERLAPPING;
    LineCounter counter = lines;
    for (Piece piece : slice.pieces()) {
      piece.enter(matches);
      if (counter != null) {
        counter.enter(text, piece);
      }
      if (resume > piece.offset()) {
        matches.skipTo((int) Math.min(piece.end(), piece.start() + (resume - piece.offset())));
      }
      Matches.Visitor visitor =
          (start, end) -> {
            if (!overlapping) {
              resume = piece.offsetOf(end);
              matches.skipTo(end);
            }
            if (counter != null) {
              line = counter.lineAt(start);
            }
            return receiver.match(piece.offsetOf(start), piece.offsetOf(end), matches);
          };
      if (!matches.forEach(visitor)) {
        return false;
      }
    }
    if (counter != null) {
      counter.leave(slice);
    }
    return true;
  }
}
