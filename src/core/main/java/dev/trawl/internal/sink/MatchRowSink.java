package dev.trawl.internal.sink;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.search.Matches;
import java.util.function.Consumer;

/** Writes a row for each match. The scanning threads draft the rows. */
public final class MatchRowSink extends LocateSink {
  final Format format;
  private final OutputBuffer out;

  /** How the matches are written. */
  public interface Format {
    /** Starts on the matches of one slice, on any thread. The receiver must want them all. */
    Receiver open(MatchPlace place, OutputBuffer out);

    Detail detail();

    /** Whether the rows of records give their {@link MatchPlace#line} or their number. */
    boolean numbersRecords();

    /** See {@link BatchSink#mayBeDense}. */
    default boolean mayBeDense() {
      return false;
    }

    /** Comes once the tables are built, even if there is no input. */
    default void writeHeader(OutputBuffer out) {}
  }

  /** Unless it is {@code numbered}, only a match in a record has a {@link MatchPlace#line}. */
  public MatchRowSink(
      MatchKind kind,
      boolean numbered,
      Format format,
      OutputBuffer out,
      Consumer<TrawlException> failures) {
    super(kind, format.detail(), numbered, place -> format.open(place, out), failures);
    this.format = format;
    this.out = out;
  }

  @Override
  protected void started() {
    format.writeHeader(out);
  }

  @Override
  public void flush() {
    out.flush();
  }

  @Override
  public boolean mayBeDense() {
    return format.mayBeDense();
  }

  @Override
  boolean drafts() {
    // A summary needs the lines of just those matches that are written.
    return !summarizes() || hasRecords() || kind() == MatchKind.OVERLAPPING;
  }

  @Override
  boolean draftsNumbers() {
    return hasRecords() ? format.numbersRecords() : numbered;
  }

  @Override
  boolean draft(Batch batch, Slice slice, Matches matches, SliceResult into, Draft draft) {
    into.matches = new MatchDraft(this, batch, slice, matches, into, draft);
    into.matches.write();
    return true;
  }

  @Override
  protected boolean take(Batch batch, Slice slice, Matches matches, SliceResult result) {
    MatchDraft drafted = result.matches;
    if (drafted == null || drafted.draft.isDiscarded()) {
      return super.take(batch, slice, matches, result);
    }
    if (!drafted.mayFollow(resume)) {
      // If the draft got full, the cursor has already been rewound.
      if (drafted.complete) {
        discardDraft(drafted.draft, matches);
      }
      return super.take(batch, slice, matches, result);
    }
    // A row of the head is left out only after another row, so this is exact.
    foundAny |= drafted.foundAny();
    resume = drafted.copy(resume, out);
    if (drafted.complete) {
      return true;
    }
    resume = 0;
    return takeFrom(drafted.lastSpan, drafted.lastStart, batch, slice, matches, result);
  }
}
