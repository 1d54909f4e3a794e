package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.search.MatchBlock;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.text.Terminators;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Hands over every match, by input, start and end, without overlaps if the kind forbids them. */
public class LocateSink extends BatchSink {
  final Detail detail;

  /** Whether the lines of plain text are numbered. Records always are. */
  final boolean numbered;

  /** Gives a slice its receiver, once it has a match. */
  private final Function<MatchPlace, Receiver> receivers;

  private final Consumer<TrawlException> failures;
  private @Nullable MatchWalk walk;

  /** The offset in the input before which no further match may start. */
  long resume;

  boolean foundAny;

  /** Receives one match. */
  public interface Receiver {
    /**
     * Takes the match at which the cursor stands, with its offsets in the input or, in a record
     * with fields, in its decoded value.
     *
     * @return whether the search should go on
     */
    boolean match(long start, long end, Matches cursor);

    /**
     * Takes the name of the record whose matches follow, if the sink gives {@link Detail#NAMES}.
     */
    default void name(byte[] stored, int from, int to) {}
  }

  /** A receiver that wants all matches, and is faster with many at once. */
  public interface BlockReceiver extends Receiver {
    /**
     * Takes some of a block's matches, which have one {@link MatchPlace}. They are in plain text
     * or, with {@link Detail#NAMES}, in the value of the latest match.
     *
     * @param shift what makes a position an offset, as {@link #match} has them
     */
    void matches(MatchBlock block, int from, int to, long shift);
  }

  /** What is read from the stored bytes of a match's record. */
  public enum Detail {
    NOTHING,
    NAMES,
    /** The match's {@link MatchPlace#field}. */
    FIELDS,
    /** Offsets that count in the input, and cover the match as it is stored, with its escapes. */
    OFFSETS
  }

  public LocateSink(MatchKind kind, Receiver receiver, Consumer<TrawlException> failures) {
    this(kind, Detail.NOTHING, receiver, failures);
  }

  public LocateSink(
      MatchKind kind, Detail detail, Receiver receiver, Consumer<TrawlException> failures) {
    this(kind, detail, false, place -> receiver, failures);
  }

  LocateSink(
      MatchKind kind,
      Detail detail,
      boolean numbered,
      Function<MatchPlace, Receiver> receivers,
      Consumer<TrawlException> failures) {
    super(kind);
    this.detail = detail;
    this.numbered = numbered;
    this.receivers = receivers;
    this.failures = failures;
  }

  /** The library's sink, which may stop at any match. */
  public static LocateSink inStoredBytes(MatchKind kind, Receiver receiver) {
    return new LocateSink(kind, Detail.OFFSETS, receiver, Failures::raise);
  }

  public final boolean foundAny() {
    return foundAny;
  }

  /** That of the match which the receiver is taking. */
  public final MatchPlace place() {
    return requireNonNull(walk).place;
  }

  @Override
  public Framing framing() {
    boolean countsLines = (numbered || summary() != null) && !hasRecords();
    Framing.Stored stored =
        detail == Detail.NOTHING
            ? Framing.Stored.NOTHING
            : detail == Detail.NAMES ? Framing.Stored.NAMES : Framing.Stored.RECORDS;
    return new Framing(Terminators.NEWLINE, false, countsLines, countsLines, false, stored);
  }

  @Override
  public final boolean mayStopEarly() {
    return detail == Detail.OFFSETS;
  }

  @Override
  protected boolean take(Batch batch, Slice slice, Matches matches, SliceResult result) {
    return takeFrom(0, 0, batch, slice, matches, result);
  }

  /** Hands over a slice's matches from a position in one of its spans on. */
  final boolean takeFrom(
      int span, int position, Batch batch, Slice slice, Matches matches, SliceResult result) {
    walk = new MatchWalk(this, batch, slice, matches, result, receivers);
    walk.resume = resume;
    boolean more = walk.visitFrom(span, position);
    resume = walk.resume;
    foundAny |= walk.foundAny();
    return more;
  }

  @Override
  protected boolean continues() {
    return false;
  }

  @Override
  protected final void end(Input input, @Nullable TrawlException failure) {
    resume = 0;
    if (failure != null) {
      failures.accept(failure);
    }
  }
}
