package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Audit;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.InputProgress;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Source;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.SearchState;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes the batches of any {@link Source}, and shows its subclass the inputs one after another, a
 * slice at a time. It numbers each input's lines and records, and ends an input at its failure.
 */
public abstract class BatchSink {

  private final MatchKind kind;
  private @Nullable SearchState search;
  private boolean hasRecords;
  private boolean stopped;
  private @Nullable Summary summary;

  private @Nullable InputProgress current;
  private boolean ended;

  /** Whether the subclass wants more of the current input. */
  private boolean wanted;

  // In the input, before the slice that is being taken.
  long linesBefore;
  long recordsBefore;

  /** Whether the input's results are known to be valid, with the slice that is being taken. */
  boolean valid;

  private long renderedBefore;

  protected BatchSink(MatchKind kind) {
    this.kind = kind;
  }

  /** Says what is searched, before the first batch. Until then the sink expects plain text. */
  public final void start(SearchState search, boolean records) {
    this.search = search;
    hasRecords = records;
    started();
  }

  /** Before a search, makes it read every input to its end, and fill the result. */
  public final Summary summarize() {
    summary = new Summary();
    return summary;
  }

  /** Adds failures that followed the search of these inputs to the summary, if there is one. */
  public final void summarizeFailures(Map<Input, TrawlException> failures) {
    if (summary != null) {
      summary.addFailures(failures);
    }
  }

  public final boolean summarizes() {
    return summary != null;
  }

  final @Nullable Summary summary() {
    return summary;
  }

  /** Comes before {@link #start}, unless the search is of one batch. */
  public void reads(Source source) {}

  /** Comes once the tables are built, even if there is no input. */
  protected void started() {}

  /** Frees what it holds between batches, however a search has ended. */
  public void release() {}

  /** Whether an early result may end the search or skip the rest of a file. */
  public boolean mayStopEarly() {
    return false;
  }

  /**
   * Whether {@link #take} reads the batch's text or the cursor. If not, as when {@link #scan} has
   * counted the matches, a batch that is scanned before its turn is held without its text.
   */
  public boolean needsTextInOrder() {
    return true;
  }

  /** Whether it asks only which lines or values have a match, and not where or of what. */
  public boolean needsOnlyLines() {
    return false;
  }

  /** Called between deliveries when there may be none for a while. */
  public void flush() {}

  /** What it needs of a source. */
  public abstract Framing framing();

  /** Comes before the first match of a batch is asked for, on any thread. */
  protected void prepare(Matches matches) {}

  /** Whether it reads the matches in {@link #scan}, and not in {@link #take}. */
  protected boolean scansAhead() {
    return !needsTextInOrder();
  }

  /** Reads the matches of a slice on any thread, if it {@link #scansAhead}. */
  protected void scan(Batch batch, Slice slice, Matches matches, SliceResult into) {}

  /** Comes on the same thread, once all of a batch's slices are scanned. */
  void scanned(Batch batch, Matches matches, SliceResult[] results) {}

  /** Gives a slice a draft, which lasts until its batch is delivered. */
  final Draft draftFor(SliceResult result) {
    Settings settings = settings();
    result.draft =
        new Draft(
            Math.max(2L * settings.batchBytes(), settings.memory() / 16 / settings.threads()));
    return result.draft;
  }

  /** Comes before an input's first slice. */
  protected void begin(Input input) {}

  /** Takes the slices in order, and returns whether it wants more of the input. */
  protected abstract boolean take(Batch batch, Slice slice, Matches matches, SliceResult result);

  /** Whether to search the other inputs, after {@link #take} has had enough of one. */
  protected abstract boolean continues();

  /** Forgets what was taken of an input whose {@link Audit} has failed. */
  protected void discard() {}

  /** Comes after an input's last slice, with the failure that cut it short, if any. */
  protected abstract void end(Input input, @Nullable TrawlException failure);

  final boolean hasRecords() {
    return hasRecords;
  }

  final SearchState search() {
    return requireNonNull(search);
  }

  final Patterns patterns() {
    return requireNonNull(search).compiled().patterns();
  }

  final Settings settings() {
    return requireNonNull(search).settings();
  }

  public final MatchKind kind() {
    return kind;
  }

  /**
   * Whether a match may not hold a line's terminator. Where gaps are collapsed, only that keeps a
   * gap from joining two values.
   */
  public boolean withinLines() {
    return hasRecords ? patterns().rules().collapsesGaps() : framing().byLines();
  }

  /** Does the work that needs no order. It is called on any thread, for batches in any order. */
  public final SliceResult[] process(Batch batch, Matches matches) {
    SliceResult[] results = new SliceResult[batch.slices().size()];
    for (int i = 0; i < results.length; i++) {
      results[i] = new SliceResult();
    }
    prepare(matches);
    if (!scansAhead()) {
      matches.prefetch();
      return results;
    }
    for (int i = 0; i < results.length; i++) {
      Slice slice = batch.slices().get(i);
      results[i].doubtful = isDoubtful(slice, matches);
      scan(batch, slice, matches, results[i]);
    }
    scanned(batch, matches, results);
    return results;
  }

  /** Takes the batches in order, with the cursor as it was left. Returns whether to go on. */
  public final boolean deliver(Batch batch, Matches matches, SliceResult[] results) {
    for (int i = 0; i < results.length && !stopped; i++) {
      Slice slice = batch.slices().get(i);
      if (!slice.progress().equals(current)) {
        finish();
        current = slice.progress();
        ended = false;
        wanted = true;
        linesBefore = 0;
        recordsBefore = 0;
        valid = false;
        renderedBefore = 0;
        begin(slice.progress().input());
      }
      if (!ended) {
        deliver(batch, slice, matches, results[i]);
      }
    }
    for (SliceResult result : results) {
      if (result.draft != null) {
        result.draft.close();
      }
    }
    return !stopped;
  }

  private void deliver(Batch batch, Slice slice, Matches matches, SliceResult result) {
    if (result.doubtful || (!scansAhead() && isDoubtful(slice, matches))) {
      String name = slice.progress().input().name();
      endAt(slice, new TrawlException(name + ": " + requireNonNull(slice.doubt()).message()));
      return;
    }
    renderedBefore = slice.placeAt(renderedBefore);
    Audit audit = slice.audit();
    valid = audit == null || audit.add();
    wanted = wanted && take(batch, slice, matches, result);
    TrawlException failure = slice.failure(linesBefore);
    if (summary != null) {
      summary.add(slice, hasRecords, result.matched);
    }
    linesBefore += slice.lines();
    recordsBefore += slice.records();

    // With -v, an early answer could rest on a misspelt field, so reading goes on until it is
    // valid.
    boolean satisfied = valid && !wanted && summary == null;
    if (satisfied && !continues()) {
      stopped = true;
    } else if (satisfied || failure != null || slice.isLast()) {
      TrawlException invalid = audit == null ? null : audit.end(slice.isLast() && failure == null);
      if (invalid != null) {
        discard();
        failure = invalid;
      } else if (satisfied && (hasRecords || !slice.spans().isEmpty())) {
        // An error that lies after the last wanted result is not reported.
        failure = null;
      }
      endAt(slice, failure);
    }
  }

  private void endAt(Slice slice, @Nullable TrawlException failure) {
    ended = true;
    slice.progress().abandon();
    endInput(slice.progress().input(), failure);
  }

  private void endInput(Input input, @Nullable TrawlException failure) {
    end(input, failure);
    if (summary != null) {
      summary.end(input, failure);
    }
  }

  /**
   * Ends an input whose source could not tell which of its slices was the last. Returns whether the
   * sink has wanted all so far.
   */
  public final boolean finish() {
    if (current != null && !ended && !stopped) {
      ended = true;
      endInput(current.input(), null);
    }
    return !stopped;
  }

  private static boolean isDoubtful(Slice slice, Matches matches) {
    Slice.Doubt doubt = slice.doubt();
    if (doubt != null) {
      doubt.values().enter(matches);
    }
    return doubt != null && matches.next();
  }
}
