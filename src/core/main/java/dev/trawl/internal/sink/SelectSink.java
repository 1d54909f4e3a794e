package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.Selection.Binary;
import dev.trawl.internal.sink.Selection.LineOptions;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives the lines or records of each input to a {@link Selector}, and detects binary text. If only
 * the count is needed, it counts on all threads.
 */
public final class SelectSink extends BatchSink {
  /** GNU grep reads this much at first, and a NUL in it makes all of the file binary. */
  private static final int FIRST_BUFFER = 96 * Sizes.KIB;

  private static final long NEVER = Long.MAX_VALUE;

  private final LineRules rules;
  private final Selection selection;
  private final LineOptions options;
  private final SelectionOutput output;
  private final SelectionOutputs outputs;
  private final Selector selector;

  /** Null if one match is enough. */
  private @Nullable Verdict verdict;

  private final @Nullable RecordRows rows;

  private long total;

  /** A line that ends beyond this offset is binary. */
  private long binaryFrom;

  /** A sink that hands over every matching line. */
  public SelectSink(LineRules rules, SelectionOutput output) {
    this(rules, Selection.all(false), new LineOptions(true, false, Binary.TEXT, false), output);
  }

  public SelectSink(
      LineRules rules, Selection selection, LineOptions options, SelectionOutput output) {
    this(rules, selection, options, output, null);
  }

  /** A verdict takes the place of the selection's thresholds. */
  public SelectSink(
      LineRules rules,
      Selection selection,
      LineOptions options,
      SelectionOutput output,
      @Nullable Verdict verdict) {
    super(
        verdict == null && !selection.hasThresholds() && output.rows() == null
            ? MatchKind.LEFTMOST_LONGEST
            : MatchKind.OVERLAPPING);
    this.verdict = verdict;
    RowFormat format = output.rows();
    this.rows = format == null ? null : new RecordRows(format, rules, selection, options);
    this.rules = rules;
    this.selection = selection;
    this.options = options;
    this.output = output;
    this.outputs = new SelectionOutputs(selection, output, options.prints());
    this.selector = outputs.selector();
  }

  /** A sink for whole lines or records, without limit or context. Without an output it counts. */
  public static SelectSink of(Verdict verdict, boolean invert, @Nullable SelectionOutput output) {
    return new SelectSink(
        new LineRules(MatchRules.EXACT, Terminators.NEWLINE, false),
        Selection.all(invert),
        new LineOptions(output != null, false, Binary.TEXT, false),
        output != null ? output : (record, selected) -> {},
        verdict);
  }

  /**
   * Gives the lines or records that are not selected to another output, which also learns of each
   * input and header. Call it before a search.
   */
  public void passOthersTo(SelectionOutput others) {
    outputs.passOthersTo(others);
  }

  /** Whether the records must be walked in order, and not only counted. No record is binary. */
  private boolean walks() {
    return writes() || (options.binary() == Binary.WITHOUT_MATCH && !hasRecords());
  }

  private boolean writes() {
    return options.prints() || outputs.others() != null;
  }

  @Override
  protected void started() {
    selector.countsRuns = output.usesCounts() || summarizes();
    if (verdict == null && selection.hasThresholds()) {
      verdict = new EnoughPatterns(selection.leastPatterns(), selection.leastCoverage(), search());
    }
  }

  @Override
  public Framing framing() {
    Terminators terminators = rules.terminators();
    if (!walks()) {
      return new Framing(
          terminators,
          true,
          rules.emptyPattern(),
          selection.invert() || summary() != null,
          false,
          Framing.Stored.NOTHING);
    }
    boolean keepsAll =
        rules.emptyPattern()
            || selection.invert()
            || outputs.others() != null
            || selection.hasContext();
    boolean findsNul = !options.nulData() && options.binary() != Binary.TEXT;
    return new Framing(
        terminators,
        true,
        keepsAll,
        options.numbered() || summary() != null,
        findsNul,
        outputs.stored());
  }

  /** A pattern with a NUL can match in a value if it could in a line. */
  @Override
  public boolean withinLines() {
    return super.withinLines() || rules.terminators().includes((byte) 0);
  }

  /** How many lines were selected in the inputs that have ended, if the output uses counts. */
  public long count() {
    return total;
  }

  @Override
  public boolean mayStopEarly() {
    return selection.limit() != Long.MAX_VALUE;
  }

  @Override
  public boolean needsTextInOrder() {
    return walks() || (verdict instanceof Verdict.Joining && hasRecords());
  }

  @Override
  protected boolean scansAhead() {
    return verdict != null || rows != null || !walks();
  }

  @Override
  public void flush() {
    outputs.flush();
  }

  @Override
  public void release() {
    selector.release();
    outputs.dropCutRecord();
  }

  @Override
  public boolean needsOnlyLines() {
    return verdict == null && rows == null && (!options.prints() || !output.usesHighlights());
  }

  @Override
  protected void prepare(Matches matches) {
    if (needsOnlyLines()) {
      matches.needOnePerLine();
    }
  }

  @Override
  protected void scan(Batch batch, Slice slice, Matches matches, SliceResult into) {
    if (verdict != null || rows != null) {
      into.passed = new ArrayList<>();
    }
    for (Span span : slice.spans()) {
      if (verdict != null) {
        into.passed.add(
            verdict.judge(batch, span, rules.cursor(batch, slice, span, matches), matches));
      } else if (rows != null) {
        into.passed.add(RecordRows.matching(rules.cursor(batch, slice, span, matches)));
      } else if (!rules.emptyPattern()
          && matches.countsLinesInBulk()
          && isLines(batch, slice, span)) {
        span.enter(matches);
        into.total += matches.countLines();
      } else {
        RecordCursor records = rules.cursor(batch, slice, span, matches);
        while (records.nextMatching() < records.end()) {
          into.total++;
        }
      }
    }
  }

  @Override
  void scanned(Batch batch, Matches matches, SliceResult[] results) {
    for (int i = 0; rows != null && i < results.length; i++) {
      if (rows.hasAny(results[i])) {
        // A verdict may pass over matches, so the rows read them again.
        matches.rewind();
        return;
      }
    }
  }

  @Override
  public boolean mayBeDense() {
    return rows != null || options.onlyMatches();
  }

  @Override
  boolean drafts() {
    // With -v, context lines have matches. Those of a draft's lead have been read by the time it is
    // written, so they could not be highlighted.
    return options.prints()
        && !(selection.invert() && selection.hasContext() && output.usesHighlights());
  }

  @Override
  boolean draftsNumbers() {
    return options.numbered();
  }

  @Override
  boolean draft(Batch batch, Slice slice, Matches matches, SliceResult into, Draft draft) {
    if (rows != null) {
      rows.draft(batch, slice, matches, into, draft);
      return true;
    }
    SelectionDraft drafted =
        SelectionDraft.isPossible(batch, slice)
            ? SelectionDraft.open(selection, slice, output, outputs.others(), draft)
            : null;
    if (drafted == null) {
      return false;
    }
    into.selection = drafted;
    drafted.selector.countsRuns = selector.countsRuns;
    for (int i = 0; i < slice.spans().size(); i++) {
      RecordCursor records = cursor(batch, slice, i, matches, into.passed, binaryFrom(slice));
      select(drafted.selector, records, records.end(), into.passed, i);
      drafted.endSpan(i);
    }
    drafted.finish();
    return true;
  }

  static long binaryFrom(Slice slice) {
    return slice.firstNul() < 0 ? NEVER : slice.firstNul() < FIRST_BUFFER ? 0 : slice.firstNul();
  }

  /** Whether the engines see each record of the span as one line, or none. */
  private static boolean isLines(Batch batch, Slice slice, Span span) {
    RecordRange records = span.records();
    return records == null
        || (requireNonNull(slice.layout()).hasOneValueAtMost()
            && !batch.table().holdsSeparator(records));
  }

  @Override
  protected void begin(Input input) {

    selector.reset();
    binaryFrom = NEVER;
    outputs.begin(input);
  }

  @Override
  protected boolean take(Batch batch, Slice slice, Matches matches, SliceResult result) {
    for (int i = 0; i < result.passed.size(); i++) {
      if (verdict instanceof Verdict.Joining joining && hasRecords()) {
        RecordRange range = requireNonNull(slice.spans().get(i).records());
        joining.joinCutRecords(batch.table(), slice, range, matches, result.passed.get(i));
      }
      result.total += result.passed.get(i).size();
    }
    boolean wasBinary = binaryFrom != NEVER;
    binaryFrom = Math.min(binaryFrom, binaryFrom(slice));
    if (rows != null) {
      if (result.rows != null && result.rows.count > selector.room()) {
        discardDraft(result.rows.draft, matches);
      }
      selector.take(rows.write(batch, slice, matches, result, selector.room()));
    } else if (walks()) {
      outputs.enter(slice);
      if (result.selection == null || !adopt(result.selection, wasBinary, batch, slice, matches)) {
        select(batch, slice, matches, result.passed);
      }
    } else {
      selector.count(hasRecords() ? slice.records() : slice.lines(), result.total);
    }
    if (options.binary() == Binary.WITHOUT_MATCH
        && binaryFrom != NEVER
        && !selector.reachedLimit()) {
      selector.reset();
      return false;
    }
    if (selector.selectedBinary()) {
      output.binaryMatch(slice.progress().input());
    }
    return !selector.isDone() || outputs.copiesStructure();
  }

  /** Writes a slice's draft, or returns false if the slices before it make that wrong. */
  private boolean adopt(
      SelectionDraft drafted, boolean wasBinary, Batch batch, Slice slice, Matches matches) {
    if (!drafted.isUsable()) {
      return false;
    }
    if (!selector.mayAdopt(drafted.selector) || (wasBinary && drafted.selector.selected() > 0)) {
      discardDraft(drafted.draft, matches);
      return false;
    }
    int leadSpans = selection.hasContext() ? drafted.leadSpans() : 0;
    for (int i = 0; i < leadSpans; i++) {
      RecordCursor records = rules.cursor(batch, slice, slice.spans().get(i), matches);
      records.show(options, slice.linesBefore(), binaryFrom);
      selector.takeLead(records, drafted.leadEnd(i, records));
    }
    selector.adopt(drafted.selector);
    drafted.write();
    return true;
  }

  private void select(Batch batch, Slice slice, Matches matches, List<IntList> passed) {
    selector.joinsRuns = !batch.hasRecords() || !batch.table().hasMates();
    for (int i = 0; i < slice.spans().size(); i++) {
      RecordRange range = slice.spans().get(i).records();
      if (range != null) {
        outputs.copyOtherLines(slice, range.offset() + batch.table().start(range.first()));
      }
      RecordCursor records = cursor(batch, slice, i, matches, passed, binaryFrom);
      if (verdict != null && slice.closesRecord()) {
        outputs.passCutRecord(passed.get(i).size() > 0 && passed.get(i).get(0) == records.start());
      }
      int last = records.end() - 1;
      boolean open = verdict != null && range != null && slice.isOpen(range, last);
      select(selector, records, open ? last : records.end(), passed, i);
      if (open) {
        outputs.hold(records.get(last, false), settings().spoolBytes());
      }
    }
    outputs.copyOtherLines(slice, Long.MAX_VALUE);
  }

  /** The records of one of a slice's spans, as they are shown. */
  private RecordCursor cursor(
      Batch batch, Slice slice, int span, Matches matches, List<IntList> passed, long binaryFrom) {
    // A verdict has used up the matches.
    boolean again = verdict != null && passed.get(span).size() > 0 && highlightsJudged();
    RecordCursor records =
        rules.cursor(
            batch, slice, slice.spans().get(span), again ? matches.leftmostLongest() : matches);
    records.show(options, slice.linesBefore(), binaryFrom);
    return records;
  }

  private void select(
      Selector selector, RecordCursor records, int end, List<IntList> passed, int span) {
    if (verdict == null) {
      selector.select(records);
    } else {
      selector.select(records, end, passed.get(span), highlightsJudged());
    }
  }

  private boolean highlightsJudged() {
    return !(verdict instanceof Verdict.Joining) && options.prints() && output.usesHighlights();
  }

  @Override
  protected boolean continues() {
    return output.continuesAfter(selector.selected());
  }

  @Override
  protected void discard() {
    selector.reset();
  }

  @Override
  protected void end(Input input, @Nullable TrawlException failure) {
    if (failure != null) {
      // The input may have failed inside a record.
      release();
    }
    total += selector.selected();
    Summary summary = summary();
    if (summary != null) {
      summary.select(selector.selected());
    }
    outputs.end(input, failure);
  }
}
