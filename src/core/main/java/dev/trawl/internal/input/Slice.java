package dev.trawl.internal.input;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The part of a batch that comes from one input. Every input has at least one slice. It carries all
 * that a sink must know of the input's format.
 */
public final class Slice {
  final InputProgress progress;
  List<Span> spans = List.of();
  boolean last;
  int lines;
  long size;
  long omittedLines;
  boolean endsInLine;
  long firstNul = -1;
  boolean insideGap;
  @Nullable TrawlException failure;

  // Set by Numbering. A search of one batch does not use that, and leaves them 0.
  boolean numbered;
  long linesBefore;
  long recordsBefore;
  long renderedBefore;

  // Only a slice of records has these.
  private int records;
  int renderedBytes;
  private boolean placed;
  private long inputEnd = Long.MAX_VALUE;
  private boolean continuesRecord;
  private boolean leavesRecordOpen;
  private @Nullable StoredLayout layout;
  private @Nullable Line header;
  private List<Line> otherLines = List.of();
  private @Nullable Doubt doubt;
  private @Nullable Audit audit;
  private @Nullable LongFunction<IOException> fault;

  /**
   * Stored lines that are no record.
   *
   * @param line a header's number, from 1 at the slice's start
   * @param isStructure whether no copy is valid without it, as with the brackets of an array
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Line(byte[] stored, long offset, int line, boolean isStructure) {
    public Line(byte[] stored, long offset, int line) {
      this(stored, offset, line, false);
    }
  }

  /** Values that were not taken for a record. A match in them fails the input with the message. */
  public record Doubt(Span values, String message) {}

  Slice(InputProgress progress) {
    this.progress = progress;
  }

  public InputProgress progress() {
    return progress;
  }

  /** All of the slice's text, or after compaction only the spans in which matches may be. */
  public List<Span> spans() {
    return spans;
  }

  public boolean isLast() {
    return last;
  }

  /** How many lines it had before compaction, if lines are counted. */
  public int lines() {
    return lines;
  }

  /** How many lines its input has before it, once it has passed the {@link Numbering}. */
  public long linesBefore() {
    return linesBefore;
  }

  /** The same for records. */
  public long recordsBefore() {
    return recordsBefore;
  }

  /** How many lines lay in a gap after it that was left out. */
  public long omittedLines() {
    return omittedLines;
  }

  /** Whether its plain text stops before the end of a line. */
  public boolean endsInLine() {
    return endsInLine;
  }

  /** How many decoded bytes of the input it stands for, or of sequences how many letters. */
  public long size() {
    return size;
  }

  public void setSize(long size) {
    this.size = size;
  }

  /** How many records ended in it before compaction; 0 in plain text. */
  public int records() {
    return leavesRecordOpen ? records - 1 : records;
  }

  /** Whether this record of one of its spans began in an earlier batch. */
  public boolean isContinued(RecordRange range, int record) {
    return continuesRecord && range.numberOf(record) == 0;
  }

  /** Whether it goes on in a later batch. */
  public boolean isOpen(RecordRange range, int record) {
    return range.numberOf(record) == records();
  }

  /** Whether a record that began in an earlier batch ends here. */
  public boolean closesRecord() {
    return continuesRecord && records() > 0;
  }

  /** Whether any of its records began in an earlier batch, or goes on in a later. */
  public boolean hasCutRecord() {
    return continuesRecord || leavesRecordOpen;
  }

  /** Says whether its first record began in an earlier batch, and whether its last goes on. */
  public void setCuts(boolean first, boolean last) {
    continuesRecord = first;
    leavesRecordOpen = last;
  }

  /** Whether its text is the middle of a gap, in which no match starts whatever a cursor finds. */
  public boolean isInsideGap() {
    return insideGap;
  }

  /** The offset in the input of its first NUL, if that was asked for, or -1. */
  public long firstNul() {
    return firstNul;
  }

  /** That of its records; null if it has none. */
  public @Nullable StoredLayout layout() {
    return layout;
  }

  /** What is printed above the records from this slice on, if that changes here. */
  public @Nullable Line header() {
    return header;
  }

  /** Titles, comments and blank lines, if the sink keeps them. None lies within a span. */
  public List<Line> otherLines() {
    return otherLines;
  }

  public @Nullable Doubt doubt() {
    return doubt;
  }

  public @Nullable Audit audit() {
    return audit;
  }

  /** Why the input's bytes could not be read beyond this slice, or null. */
  public @Nullable TrawlException readFailure() {
    return failure;
  }

  /** Why the input cannot be read or parsed beyond this slice, or null. Ignore its later slices. */
  public @Nullable TrawlException failure() {
    return fault == null
        ? failure
        : Failures.of(progress.input().name(), fault.apply(linesBefore + lines));
  }

  /** Adds the values of the next records, which have this layout. There may be none. */
  public void add(Span values, StoredLayout stored) {
    RecordRange range = requireNonNull(values.records());
    if (range.first() == range.end()) {
      return;
    }
    spans = spans.isEmpty() ? new ArrayList<>() : spans;
    spans.add(values);
    records += range.end() - range.first();
    layout = stored;
  }

  /**
   * Says that its records are stored as this many bytes which the source has written, and which
   * follow those of the slices before. Their offsets are then known only once it is numbered.
   */
  public void setRendered(int bytes) {
    renderedBytes = bytes;
  }

  public boolean isRendered() {
    return renderedBytes > 0;
  }

  /** Gives rendered records their offsets, unless they have them. The slice must be numbered. */
  public void place() {
    for (int i = 0; isRendered() && !placed && i < spans.size(); i++) {
      Span span = spans.get(i);
      spans.set(i, span.moved(0, requireNonNull(span.records()).movedInInput(renderedBefore)));
    }
    placed = true;
  }

  /**
   * The offset at which the input ends, if that is known. A last record may have gained a line
   * feed.
   */
  public long inputEnd() {
    return inputEnd;
  }

  public void setInputEnd(long offset) {
    inputEnd = offset;
  }

  /** Counts lines that were parsed, whether or not they were records. */
  public void addLines(int count) {
    lines += count;
  }

  public void addOtherLine(Line line) {
    otherLines = otherLines.isEmpty() ? new ArrayList<>() : otherLines;
    otherLines.add(line);
  }

  public void setHeader(Line header) {
    this.header = header;
  }

  /** The doubtful values must precede those of the slice's records. */
  public void setDoubt(Doubt doubt) {
    this.doubt = doubt;
  }

  public void setAudit(Audit audit) {
    this.audit = audit;
  }

  /** Fails the input at the record that follows the slice's lines. */
  public void reject(String reason) {
    reject(before -> new IOException("line " + (before + 1) + ": " + reason));
  }

  /**
   * The same with an error that is made from the number of the input's lines before that record.
   */
  public void reject(LongFunction<IOException> cause) {
    fault = cause;
  }

  /** Makes it the input's last, for a source that reads its inputs by itself. */
  public void endInput(@Nullable TrawlException cause) {
    last = true;
    failure = cause;
  }

  void fail(IOException cause) {
    failure = Failures.of(progress.input().name(), cause);
    progress.fail();
  }
}
