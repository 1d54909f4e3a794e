package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.input.StoredLayout;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.text.Terminators;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Hands over every match, by input, start and end, without overlaps if the kind forbids them. */
public class LocateSink extends BatchSink {
  private final Receiver receiver;
  private final boolean inStoredBytes;

  private final Consumer<TrawlException> failures;
  private @Nullable LineCounter lines;
  private long line;
  private long record;

  /** The offset in the input before which no further match may start. */
  private long resume;

  /** The index in its table of the latest match's record; -1 at the start of a span. */
  private int index;

  /** Maps the positions in that record's values to its stored bytes, if offsets count there. */
  private @Nullable IntUnaryOperator stored;

  /** The fields of that record's values, if they are wanted. */
  private List<String> fields = List.of();

  private String field = "";

  /** Receives one match. */
  public interface Receiver {
    /**
     * Takes the match at which the cursor stands, with its offsets in the input or, in a record
     * with fields, in its decoded value.
     *
     * @return whether the search should go on
     */
    boolean match(long start, long end, Matches cursor);

    /** Comes once the tables are built, before any match. */
    default void start() {}

    /** Whether it wants {@link #name} to be called. */
    default boolean needsNames() {
      return false;
    }

    /** Whether it asks for {@link LocateSink#field}. */
    default boolean needsFields() {
      return false;
    }

    /** Takes the name of the record whose matches follow. */
    default void name(byte[] stored, int from, int to) {}

    /** Called when there may be no match for a while. */
    default void flush() {}
  }

  public LocateSink(MatchKind kind, Receiver receiver, Consumer<TrawlException> failures) {
    this(kind, false, receiver, failures);
  }

  /** Unless it is {@code numbered}, only a match in a record with fields has a {@link #line}. */
  public LocateSink(
      MatchKind kind, boolean numbered, Receiver receiver, Consumer<TrawlException> failures) {
    this(kind, numbered, false, receiver, failures);
  }

  private LocateSink(
      MatchKind kind,
      boolean numbered,
      boolean inStoredBytes,
      Receiver receiver,
      Consumer<TrawlException> failures) {
    super(kind);
    this.inStoredBytes = inStoredBytes;
    this.receiver = receiver;
    this.failures = failures;
    this.lines = numbered ? new LineCounter() : null;
  }

  /**
   * The library's sink, which may stop at any match. Offsets always count in the input: in a
   * record, they cover the match as it is stored, with its escapes.
   */
  public static LocateSink inStoredBytes(MatchKind kind, Receiver receiver) {
    return new LocateSink(kind, false, true, receiver, Failures::raise);
  }

  /** The line, from 1, on which the latest match or its record starts; 0 if that is not known. */
  public final long line() {
    return line;
  }

  /** The number, from 1, of the latest match's record; 0 in plain text. A header is no record. */
  public final long record() {
    return record;
  }

  /** The field of the latest match, if the receiver needs it and there is one. */
  public final @Nullable String field() {
    return field.isEmpty() ? null : field;
  }

  @Override
  public Framing framing() {
    boolean countsLines = (lines != null || summary() != null) && !hasRecords();
    Framing.Stored stored =
        inStoredBytes || receiver.needsFields()
            ? Framing.Stored.RECORDS
            : receiver.needsNames() ? Framing.Stored.NAMES : Framing.Stored.NOTHING;
    return new Framing(Terminators.NEWLINE, false, countsLines, countsLines, false, stored);
  }

  @Override
  public final boolean mayStopEarly() {
    return inStoredBytes;
  }

  @Override
  protected final void started() {
    receiver.start();
  }

  @Override
  public void flush() {
    receiver.flush();
  }

  @Override
  protected boolean take(Batch batch, Slice slice, Matches matches, SliceResult result) {
    RecordTable table = batch.hasRecords() ? batch.table() : null;
    LineCounter counter = table == null ? lines : null;
    boolean resumes = table == null && kind() != MatchKind.OVERLAPPING;
    boolean summarizes = summary() != null;
    for (Span span : slice.spans()) {
      span.enter(matches, resume);
      index = -1;
      if (counter != null) {
        counter.enter(batch.text(), span);
      }
      Matches.Visitor visitor =
          (start, end) -> {
            if (summarizes) {
              result.matched.add(batch, span, start);
            }
            if (table != null) {
              int value = matches.value();
              enterRecord(table, slice, requireNonNull(span.records()), value);
              field = fields.isEmpty() ? "" : fields.get(value - table.firstValue(index));
              return receiver.match(
                  offsetOf(start, table, span, value), offsetOf(end, table, span, value), matches);
            }
            if (resumes) {
              resume = span.offsetOf(end);
            }
            if (counter != null) {
              line = linesBefore + counter.lineAt(start);
            }
            return receiver.match(span.offsetOf(start), span.offsetOf(end), matches);
          };
      if (!matches.forEach(visitor)) {
        return false;
      }
    }
    return true;
  }

  @Override
  protected boolean continues() {
    return false;
  }

  @Override
  protected final void end(Input input, @Nullable TrawlException failure) {
    resume = 0;
    lines = lines == null ? null : new LineCounter();
    if (failure != null) {
      failures.accept(failure);
    }
  }

  /** Moves to the record that holds a value, unless it is there. */
  private void enterRecord(RecordTable table, Slice slice, RecordRange records, int value) {
    if (index >= 0 && value < table.firstValue(index + 1)) {
      return;
    }
    index = table.recordOf(value, Math.max(index, records.first()));
    line = linesBefore + records.lines() + table.line(index) + 1;
    record = recordsBefore + records.numberOf(index) + 1;
    if (receiver.needsNames()) {
      receiver.name(records.stored(), table.start(index), table.end(index));
    }
    if (receiver.needsFields()) {
      fields =
          requireNonNull(slice.layout())
              .fieldsIn(records.stored(), table.start(index), table.end(index));
    }
    if (inStoredBytes) {
      StoredLayout layout = requireNonNull(slice.layout());
      stored = layout.positionsIn(records.stored(), table.start(index), table.end(index));
    }
  }

  /** What the receiver is told for a position in a value of the current record. */
  private long offsetOf(int position, RecordTable table, Span span, int value) {
    if (stored != null) {
      return requireNonNull(span.records()).offset()
          + stored.applyAsInt(position - table.position(index));
    }
    int origin = table.valueStart(value);
    return origin <= span.start() ? span.offsetOf(position) : position - origin;
  }
}
