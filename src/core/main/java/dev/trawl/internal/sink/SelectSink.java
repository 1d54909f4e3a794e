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
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.Selection.Binary;
import dev.trawl.internal.sink.Selection.LineOptions;
import dev.trawl.internal.sink.SelectionOutput.Highlights;
import dev.trawl.internal.sink.SelectionOutput.TextRecord;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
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
  private final Selector selector;

  /** What the selector hands its records to: one for each output that takes any. */
  private final List<SeparatedRecords> receivers = new ArrayList<>();

  /** Whether a copy of this input has been given a bracket, so that it needs all the others. */
  private boolean copiesStructure;

  /** Null if one match is enough. */
  private @Nullable Verdict verdict;

  private final @Nullable RowFormat rows;

  /** The record that an earlier batch left open, if its bytes are needed. */
  private @Nullable CutRecord cut;

  private @Nullable SelectionOutput others;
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
    this.rows = output.rows();
    this.rules = rules;
    this.selection = selection;
    this.options = options;
    this.output = output;
    this.selector = new Selector(selection, options.prints() ? receiverFor(output) : null);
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
    this.others = others;
    selector.others = receiverFor(others);
  }

  private SeparatedRecords receiverFor(SelectionOutput target) {
    SeparatedRecords receiver = new SeparatedRecords(target);
    receivers.add(receiver);
    return receiver;
  }

  /**
   * The output of the records that do not match, if it also takes the lines that are no records.
   */
  private @Nullable SelectionOutput copy() {
    SelectionOutput unmatched = selection.invert() ? output : others;
    return unmatched != null && unmatched.isCopy() ? unmatched : null;
  }

  /** Whether the records must be walked in order, and not only counted. No record is binary. */
  private boolean walks() {
    return writes() || (options.binary() == Binary.WITHOUT_MATCH && !hasRecords());
  }

  private boolean writes() {
    return options.prints() || others != null;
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
            || others != null
            || selection.before() > 0
            || selection.after() > 0;
    boolean findsNul = !options.nulData() && options.binary() != Binary.TEXT;
    Framing.Stored stored = Framing.Stored.RECORDS;
    if (copy() != null) {
      stored = Framing.Stored.ALL;
    } else if (output.isCopy()) {
      stored = Framing.Stored.COPIED;
    } else if (output.keepsStructure() || (others != null && others.keepsStructure())) {
      stored = Framing.Stored.ENCLOSED;
    }
    return new Framing(
        terminators, true, keepsAll, options.numbered() || summary() != null, findsNul, stored);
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
    output.flush();
    if (others != null) {
      others.flush();
    }
  }

  @Override
  public void release() {
    selector.release();
    dropCutRecord();
  }

  private void dropCutRecord() {
    if (cut != null) {
      cut.close();
      cut = null;
    }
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
        into.passed.add(matching(rules.cursor(batch, slice, span, matches)));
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

  private static IntList matching(RecordCursor records) {
    IntList positions = new IntList();
    for (int at; (at = records.nextMatching()) < records.end(); ) {
      positions.add(at);
    }
    return positions;
  }

  /** Reads the selected records again for their rows, as a verdict may pass over matches. */
  @Override
  void scanned(Batch batch, Matches matches, SliceResult[] results) {
    if (rows == null) {
      return;
    }
    boolean rewound = false;
    for (int i = 0; i < results.length; i++) {
      if (selection.invert() || results[i].passed.stream().anyMatch(passed -> passed.size() > 0)) {
        if (!rewound) {
          matches.rewind();
          rewound = true;
        }
        draftRows(batch, batch.slices().get(i), matches, results[i]);
      }
    }
  }

  private void draftRows(Batch batch, Slice slice, Matches matches, SliceResult into) {
    Draft draft = draftFor(into);
    Consumer<SelectedRecord> writer = requireNonNull(rows).open(slice.progress().input(), draft);
    for (int i = 0; i < slice.spans().size(); i++) {
      Span span = slice.spans().get(i);
      RecordCursor records = rules.cursor(batch, slice, span, matches);
      records.show(options, 0, binaryFrom(slice));
      SelectedRecord record = new SelectedRecord(batch, slice, span, matches);
      Selector.forEach(
          records,
          into.passed.get(i),
          selection.invert(),
          position -> {
            if (into.rows < selection.limit()) {
              record.moveTo(records, position);
              writer.accept(record);
              draft.endRow();
              into.rows++;
            }
          });
    }
  }

  private static long binaryFrom(Slice slice) {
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
    copiesStructure = false;
    for (SeparatedRecords receiver : receivers) {
      receiver.reset();
    }
    output.begin(input);
    if (others != null) {
      others.begin(input);
    }
  }

  @Override
  protected boolean take(Batch batch, Slice slice, Matches matches, SliceResult result) {
    for (int i = 0; i < result.passed.size(); i++) {
      if (verdict instanceof Verdict.Joining joining && hasRecords()) {
        RecordRange range = requireNonNull(slice.spans().get(i).records());
        joinCutRecords(joining, batch.table(), slice, range, matches, result.passed.get(i));
      }
      result.total += result.passed.get(i).size();
    }
    binaryFrom = Math.min(binaryFrom, binaryFrom(slice));
    if (rows != null) {
      long wanted = selector.take(result.rows);
      if (result.draft != null) {
        result.draft.writeTo(rows.out(), linesBefore, wanted);
      }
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
    return !selector.isDone() || copiesStructure;
  }

  /** Makes a cut record's place in {@code passed} that of the whole record, where it ends. */
  private static void joinCutRecords(
      Verdict.Joining verdict,
      RecordTable table,
      Slice slice,
      RecordRange range,
      Matches matches,
      IntList passed) {
    int first = range.first();
    int last = range.end() - 1;
    boolean continued = slice.isContinued(range, first);
    if (continued) {
      // A part may have a share of matches that its whole record has not.
      int[] judged = passed.toArray();
      passed.clear();
      if (verdict.join(table, first, matches, false)) {
        passed.add(first);
      }
      for (int record : judged) {
        if (record != first) {
          passed.add(record);
        }
      }
    }

    if (slice.isOpen(range, last)) {
      if (!continued || last > first) {
        verdict.join(table, last, matches, true);
      }
      if (passed.size() > 0 && passed.get(passed.size() - 1) == last) {
        passed.truncate(passed.size() - 1);
      }
    }
  }

  private void select(Batch batch, Slice slice, Matches matches, List<IntList> passed) {

    for (SeparatedRecords receiver : receivers) {
      receiver.expect(slice.layout());
    }
    int copied = 0;
    Slice.Line header = slice.header();
    if (header != null) {
      copied = copyOtherLines(slice, copied, header.offset());
      selector.endContext();
      output.header(textOf(header));
      if (others != null) {
        others.header(textOf(header));
      }
    }
    for (int i = 0; i < slice.spans().size(); i++) {
      Span span = slice.spans().get(i);
      RecordRange range = span.records();
      if (range != null) {
        copied = copyOtherLines(slice, copied, range.offset() + batch.table().start(range.first()));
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
    copyOtherLines(slice, copied, Long.MAX_VALUE);
  }

  private boolean highlightsJudged() {
    return !(verdict instanceof Verdict.Joining) && options.prints() && output.usesHighlights();
  }

  private void selectJudged(
      Slice slice,
      @Nullable RecordRange range,
      RecordCursor records,
      IntList passed,
      boolean highlighted) {
    if (cut != null && slice.closesRecord()) {
      boolean selected =
          (passed.size() > 0 && passed.get(0) == records.start()) != selection.invert();
      SelectionOutput receiver = selected ? output : others;
      if (receiver != null) {
        cut.passTo(receiver, selected);
      }
      dropCutRecord();
    }
    int last = records.end() - 1;
    boolean open = range != null && slice.isOpen(range, last);
    selector.select(records, open ? last : records.end(), passed, highlighted);
    if (open) {
      cut = cut == null ? new CutRecord(settings().spoolBytes()) : cut;
      cut.add(records.get(last, false));
    }
  }

  /** Passes on the lines from {@code first} that lie before an offset, and returns the next. */
  private int copyOtherLines(Slice slice, int first, long offset) {
    List<Slice.Line> lines = slice.otherLines();
    int next = first;
    while (next < lines.size() && lines.get(next).offset() < offset) {
      Slice.Line line = lines.get(next++);
      if (line.isStructure()) {
        for (SeparatedRecords receiver : receivers) {
          copiesStructure |= receiver.acceptStructure(textOf(line));
        }
      } else if (!selector.isDone()) {
        requireNonNull(copy()).accept(textOf(line), false);
      }
    }
    return next;
  }

  private TextRecord textOf(Slice.Line line) {
    byte[] stored = line.stored();
    return new TextRecord(
        stored, 0, stored.length, linesBefore + line.line(), line.offset(), Highlights.NONE);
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
    output.end(input, selector.selected(), failure);
    if (others != null) {
      others.end(input, selector.selected(), failure);
    }
  }
}
