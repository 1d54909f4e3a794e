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
import dev.trawl.internal.input.Numbering;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Source;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.SearchState;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes the batches of any {@link Source}, and shows its subclass the inputs one after another, a
 * slice at a time. It ends an input at its failure. A sink that writes may {@link #draft} a slice's
 * output on the scanning thread, so that it only has to pass on the bytes in the slice's turn.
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

  /** Whether the input's results are known to be valid, with the slice that is being taken. */
  boolean valid;

  private final Numbering numbering = new Numbering();
  private @Nullable DraftPool draftPool;
  private volatile boolean processedAny;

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

  /** Numbers the lines and records of the batches. A pipeline adds each once it is loaded. */
  public final Numbering numbering() {
    return numbering;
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

  /** Whether its output may be many times as long as the text. */
  public boolean mayBeDense() {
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

  /** Whether it has any output to {@link #draft}. */
  boolean drafts() {
    return false;
  }

  /** Whether its drafts hold the numbers of lines or records. */
  boolean draftsNumbers() {
    return false;
  }

  /**
   * Writes a slice's output on the scanning thread. It assumes a state that the earlier slices
   * leave, and {@link #take} checks that assumption. If the draft gets {@linkplain Draft.Full
   * full}, the result keeps what was written, and the cursor is rewound.
   *
   * @return false if this slice and the batch's later ones are left to {@link #take}
   */
  boolean draft(Batch batch, Slice slice, Matches matches, SliceResult into, Draft draft) {
    return false;
  }

  /** Gives up what is left of a batch's draft, so that its matches can be read in its turn. */
  final void discardDraft(Draft draft, Matches matches) {
    if (!draft.isDiscarded()) {
      draft.discard();
      restart(matches);
    }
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
    if (scansAhead()) {
      for (int i = 0; i < results.length; i++) {
        Slice slice = batch.slices().get(i);
        results[i].doubtful = isDoubtful(slice, matches);
        scan(batch, slice, matches, results[i]);
      }
      scanned(batch, matches, results);
    } else {
      matches.prefetch();
    }
    if (results.length > 0 && drafts() && hasOtherThreads(batch)) {
      draftSlices(batch, matches, results);
    }
    return results;
  }

  /** A draft gains nothing on one thread, or if the search has only this batch. */
  private boolean hasOtherThreads(Batch batch) {
    boolean alone = !processedAny && batch.slices().get(batch.slices().size() - 1).isLast();
    processedAny = true;
    return !alone && search != null && settings().threads() > 1;
  }

  private void draftSlices(Batch batch, Matches matches, SliceResult[] results) {
    Draft draft = new Draft(draftPool());
    results[0].draft = draft;
    try {
      for (int i = 0; i < results.length; i++) {
        Slice slice = batch.slices().get(i);
        if ((draftsNumbers() || slice.isRendered()) && !numbering.await(slice)) {
          return;
        }
        slice.place();
        if (slice.doubt() != null || !draft(batch, slice, matches, results[i], draft)) {
          return;
        }
      }
    } catch (Draft.Full e) {
      restart(matches);
    }
  }

  private synchronized DraftPool draftPool() {
    if (draftPool == null) {
      draftPool = new DraftPool(settings(), search().draftBytes());
    }
    return draftPool;
  }

  private void restart(Matches matches) {
    matches.rewind();
    prepare(matches);
    if (!scansAhead()) {
      matches.prefetch();
    }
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
        valid = false;
        begin(slice.progress().input());
      }
      if (!ended) {
        deliver(batch, slice, matches, results[i]);
      }
    }
    for (SliceResult result : results) {
      result.release();
    }
    return !stopped;
  }

  private void deliver(Batch batch, Slice slice, Matches matches, SliceResult result) {
    if (result.doubtful || (!scansAhead() && isDoubtful(slice, matches))) {
      String name = slice.progress().input().name();
      endAt(slice, new TrawlException(name + ": " + requireNonNull(slice.doubt()).message()));
      return;
    }
    slice.place();
    Audit audit = slice.audit();
    valid = audit == null || audit.add();
    wanted = wanted && take(batch, slice, matches, result);
    TrawlException failure = slice.failure();
    if (summary != null) {
      summary.add(slice, hasRecords, result.matched);
    }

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
