package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.PatternCounter;
import dev.trawl.internal.search.PatternCounter.ThreadCounts;
import dev.trawl.internal.search.PatternCounts;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Counts matches, or the lines or records that hold them, on all threads. Two things wait for their
 * turn: a record that is cut over batches, and for the leftmost kinds in plain text a slice's first
 * matches, which the last of the slice before may overlap.
 */
public final class CountSink extends BatchSink {
  /** What is counted. */
  public enum Unit {
    MATCHES,
    /** The lines or records that hold the pattern. */
    RECORDS,
    /** Those in which it is the best: it has the least distance, and then the longest pattern. */
    BEST,
    /** Those in which it matches at more starts than any other pattern. */
    MOST_MATCHES
  }

  /** The patterns that are counted, numbered from 0. Several IDs may stand for one. */
  public interface Rows {
    int pattern(int id);

    /** Of what an ID stands for. A match with gaps has another length. */
    int length(int id);

    /** Equal patterns are no tie: a record that is best for them counts for each. */
    boolean areEqual(int pattern, int other);
  }

  /** A longer list is not read once more, as counting its matches one by one costs less. */
  private static final int MOST_EXAMINED = 8 * Sizes.MIB;

  private final Unit unit;
  private Threshold threshold = Threshold.ANY;
  private @Nullable Coverage coverage;

  /** Null if each ID is counted by itself. */
  private final @Nullable Rows rows;

  /** None if only the total is wanted; if several, one for each input. */
  private final PatternCounter[] columns;

  private final Consumer<TrawlException> failures;
  private long total;
  private final AtomicLong ties = new AtomicLong();

  /** The patterns so far of a record that began in an earlier batch. */
  private @Nullable RecordPatterns cut;

  /** The offset in the input before which no further match may start. */
  private long resume;

  /** Whether every match that the engines find lies within a value; null until it is needed. */
  private @Nullable Boolean inBulk;

  private CountSink(
      MatchKind kind,
      Unit unit,
      @Nullable Rows rows,
      int columns,
      Consumer<TrawlException> failures) {
    super(kind);
    this.unit = unit;
    this.rows = rows;
    this.failures = failures;
    this.columns = new PatternCounter[columns];
    for (int i = 0; i < columns; i++) {
      this.columns[i] = new PatternCounter();
    }
  }

  /** A sink for {@link #total()}. */
  public static CountSink ofTotal(MatchKind kind, Consumer<TrawlException> failures) {
    return new CountSink(kind, Unit.MATCHES, null, 0, failures);
  }

  /** A sink for {@link #counts()}. */
  public static CountSink ofEach(MatchKind kind, Consumer<TrawlException> failures) {
    return new CountSink(kind, Unit.MATCHES, null, 1, failures);
  }

  /**
   * A sink for {@link #count}, of overlapping matches. With one column, all inputs are counted
   * together; otherwise each has its own.
   */
  public static CountSink ofRows(Rows rows, Unit unit, int columns) {
    return new CountSink(MatchKind.OVERLAPPING, unit, rows, columns, Failures::raise);
  }

  /** A sink that counts overlapping matches by their pieces. */
  public static CountSink ofPieces(Rows rows, Coverage coverage) {
    CountSink sink = ofRows(rows, Unit.MATCHES, 1);
    sink.coverage = coverage;
    return sink;
  }

  /**
   * Before a search of records, lets each count only for the rows that meet the threshold in it by
   * themselves.
   */
  public CountSink atLeast(Threshold least) {
    threshold = least;
    return this;
  }

  public long total() {
    return total;
  }

  /** The counts by ID. */
  public PatternCounts counts() {
    return columns[0].total();
  }

  /** The count of one of the {@link Rows}. */
  public long count(int column, int pattern) {
    return columns[column].total().get(pattern + 1);
  }

  public boolean countedAny() {
    return Arrays.stream(columns).anyMatch(column -> column.total().size() > 0);
  }

  /** How many records counted for no pattern, because different ones were equally good. */
  public long ties() {
    return ties.get();
  }

  @Override
  public Framing framing() {
    // By lines, all parts of a cut record are kept, which a threshold must measure.
    boolean byLines = hasRecords() ? !threshold.isAny() : unit != Unit.MATCHES;
    boolean countsLines = summary() != null && !hasRecords();
    return new Framing(
        Terminators.NEWLINE, byLines, countsLines, countsLines, false, Framing.Stored.NOTHING);
  }

  @Override
  public boolean needsTextInOrder() {
    return kind() != MatchKind.OVERLAPPING && !hasRecords();
  }

  /** Where the rules rewrite the text, no bound on the length of a match is known. */
  @Override
  protected boolean scansAhead() {
    return !needsTextInOrder() || (summary() == null && !patterns().rules().rewritesPatterns());
  }

  @Override
  protected void prepare(Matches matches) {
    if (rows != null) {
      matches.allowRuns();
    }
  }

  @Override
  protected void scan(Batch batch, Slice slice, Matches matches, SliceResult into) {
    ThreadCounts counts = countsFor(slice);
    if (needsTextInOrder()) {
      into.leftmost = LeftmostCount.of(slice, matches, search().reach(), counts);
    } else {
      countSpans(batch, slice, matches, counts, into);
    }
    giveBack(counts);
  }

  /** Completes the count of a leftmost kind in plain text. */
  private void countInOrder(Batch batch, Slice slice, Matches matches, SliceResult result) {
    ThreadCounts counts = countsFor(slice);
    if (result.leftmost != null) {
      resume = result.leftmost.finish(resume, counts);
      result.total = result.leftmost.total();
    } else {
      if (scansAhead()) {
        matches.rewind();
      }
      countSpans(batch, slice, matches, counts, result);
    }
    giveBack(counts);
  }

  private void countSpans(
      Batch batch, Slice slice, Matches matches, @Nullable ThreadCounts counts, SliceResult into) {
    for (Span span : slice.spans()) {
      if (unit != Unit.MATCHES || coverage != null || !threshold.isAny()) {
        countRecords(batch, slice, span, matches, requireNonNull(counts), into);
      } else if (needsTextInOrder() || summary() != null) {
        countEach(batch, span, matches, counts, into);
      } else if (rows != null) {
        span.enter(matches);
        matches.forEachId(
            (id, count) -> requireNonNull(counts).add(requireNonNull(rows).pattern(id) + 1, count));
      } else {
        span.enter(matches);
        into.total += matches.count(counts, !batch.hasRecords() || countsValuesInBulk());
      }
    }
  }

  private void countEach(
      Batch batch, Span span, Matches matches, @Nullable ThreadCounts counts, SliceResult into) {
    boolean resumes = needsTextInOrder();
    boolean summarizes = summary() != null;
    for (span.enter(matches, resume); matches.nextDisjoint(); into.total++) {
      if (resumes) {
        resume = span.offsetOf(matches.end());
      }
      if (summarizes) {
        into.matched.add(batch, span, matches.start());
      }
      if (counts != null && rows != null) {
        counts.add(rows.pattern(matches.id()) + 1, matches.run());
      } else if (counts != null) {
        counts.add(matches.id());
      }
    }
  }

  /**
   * Counts the records of a span, and leaves the patterns of those that are cut in {@code edges}.
   */
  private void countRecords(
      Batch batch,
      Slice slice,
      Span span,
      Matches matches,
      ThreadCounts counts,
      SliceResult edges) {
    Rows patterns = requireNonNull(rows);
    RecordRange range = span.records();
    RecordCursor records =
        new LineRules(patterns().rules(), Terminators.NEWLINE, false)
            .cursor(batch, slice, span, matches);
    RecordPatterns whole = new RecordPatterns(patterns, unit, threshold, coverage);
    if (range != null && slice.isContinued(range, range.first())) {
      edges.continued = partOf(batch, range.first());
    }
    if (range != null
        && slice.isOpen(range, range.end() - 1)
        && !slice.isContinued(range, range.end() - 1)) {
      edges.open = partOf(batch, range.end() - 1);
    }
    for (int at = records.nextMatching(); at < records.end(); at = records.nextMatching()) {
      RecordPatterns part =
          range == null
              ? null
              : slice.isContinued(range, at)
                  ? edges.continued
                  : slice.isOpen(range, at) ? edges.open : null;
      RecordPatterns found = part == null ? whole : part;
      found.enter(batch, at);
      while (records.nextMatch()) {
        found.add(patterns.pattern(matches.id()), matches);
      }
      if (part == null && !whole.takeInto(counts)) {
        ties.incrementAndGet();
      }
      if (part == null && whole.matched()) {
        edges.matched.add(range == null ? at : range.numberOf(at));
      }
    }
  }

  /** A part with no match still adds to its record's length. */
  private RecordPatterns partOf(Batch batch, int record) {
    RecordPatterns part = new RecordPatterns(requireNonNull(rows), unit, threshold, coverage);
    part.enter(batch, record);
    return part;
  }

  /** Counts that no other thread is using; null if only the total is wanted. */
  private @Nullable ThreadCounts countsFor(Slice slice) {
    if (columns.length == 0) {
      return null;
    }
    // A thread's own counts for each of many inputs would take too much memory.
    return columns.length == 1
        ? columns[0].borrow(settings().countsPerThread())
        : columns[slice.progress().number()].borrow(0);
  }

  private static void giveBack(@Nullable ThreadCounts counts) {
    if (counts != null) {
      counts.giveBack();
    }
  }

  private synchronized boolean countsValuesInBulk() {
    if (inBulk == null) {
      inBulk =
          kind() == MatchKind.OVERLAPPING
              && patterns().rules().boundary() != MatchRules.Boundary.LINE
              && (withinLines() || !mayHoldSeparator(patterns()));
    }
    return inBulk;
  }

  private static boolean mayHoldSeparator(Patterns patterns) {
    if (patterns.histogram().bytes() > MOST_EXAMINED) {
      return true;
    }
    PatternReader block = patterns.newReader();
    for (int number = 0; number < patterns.blocks(); number++) {
      patterns.read(number, block);
      for (int i = 0; i < block.size(); i++) {
        int end = block.start(i) + block.length(i);
        if (RecordTable.SEPARATOR.next(block.bytes(), block.start(i), end) < end) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  protected boolean take(Batch batch, Slice slice, Matches matches, SliceResult result) {
    if (needsTextInOrder()) {
      countInOrder(batch, slice, matches, result);
    }
    total += result.total;
    if (cut == null) {
      cut = result.continued;
    } else {
      cut.addAll(result.continued);
    }
    if (cut != null && slice.closesRecord()) {
      ThreadCounts counts = requireNonNull(countsFor(slice));
      ties.addAndGet(cut.takeInto(counts) ? 0 : 1);
      giveBack(counts);
      Summary summary = summary();
      if (summary != null && cut.matched()) {
        summary.select(1);
      }
      cut = null;
    }
    cut = result.open == null ? cut : result.open;
    return true;
  }

  @Override
  protected boolean continues() {
    return false;
  }

  @Override
  protected void end(Input input, @Nullable TrawlException failure) {
    resume = 0;
    if (failure != null) {
      failures.accept(failure);
    }
  }
}
