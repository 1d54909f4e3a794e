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

  private final @Nullable RowDrafter rows;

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
    this.rows = format == null ? null : new RowDrafter(format, rules, selection, options);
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
    return options.prints() || outputs.hasOthers();
  }

  @Override
  protected void started() {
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
            || outputs.hasOthers()
            || selection.before() > 0
            || selection.after() > 0;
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

  /** How many lines were selected in the inputs that have ended. */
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
        into.passed.add(RowDrafter.matching(rules.cursor(batch, slice, span, matches)));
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
    if (rows != null) {
      rows.draft(batch, matches, results, this);
    }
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
    binaryFrom = Math.min(binaryFrom, binaryFrom(slice));
    if (rows != null) {
      rows.write(result, linesBefore, selector.take(result.rows));
    } else if (walks()) {
      select(batch, slice, matches, result.passed);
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

  private void select(Batch batch, Slice slice, Matches matches, List<IntList> passed) {

    outputs.enter(slice, linesBefore);
    for (int i = 0; i < slice.spans().size(); i++) {
      Span span = slice.spans().get(i);
      RecordRange range = span.records();
      if (range != null) {
        outputs.copyOtherLines(slice, range.offset() + batch.table().start(range.first()));
      }
      // A verdict has used up the matches.
      boolean again = verdict != null && passed.get(i).size() > 0 && highlightsJudged();
      RecordCursor records =
          rules.cursor(batch, slice, span, again ? matches.leftmostLongest() : matches);
      records.show(options, linesBefore, binaryFrom);
      if (verdict == null) {
        selector.select(records);
      } else {
        selectJudged(slice, range, records, passed.get(i), again);
      }
    }
    outputs.copyOtherLines(slice, Long.MAX_VALUE);
  }

  private void selectJudged(
      Slice slice,
      @Nullable RecordRange range,
      RecordCursor records,
      IntList passed,
      boolean highlighted) {
    if (slice.closesRecord()) {
      outputs.passCutRecord(passed.size() > 0 && passed.get(0) == records.start());
    }
    int last = records.end() - 1;
    boolean open = range != null && slice.isOpen(range, last);
    selector.select(records, open ? last : records.end(), passed, highlighted);
    if (open) {
      outputs.hold(records.get(last, false), settings().spoolBytes());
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
