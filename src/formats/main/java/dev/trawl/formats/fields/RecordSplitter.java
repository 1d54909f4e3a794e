package dev.trawl.formats.fields;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.JoinedText;
import dev.trawl.internal.input.ParsingSource;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.warning.TextCheck;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Scans the slices of one input, each on its own thread. Slices take turns only for what depends on
 * those before: telling the layout, stopping at a fault, and finishing a row that began earlier.
 *
 * <p>A slice guesses where its first whole record starts, and scans from there before its turn. In
 * its turn it scans the unfinished rest of the earlier slices, and its own lines before the guess.
 * If that ends with a whole record, the guess was right. If not, it scans everything again, as it
 * does if a new {@linkplain Sections section} has begun.
 */
final class RecordSplitter {
  private static final String MAY_BE_RECORD =
      "the first row has a match, but looks like a header; say what it is with --header or --no-header";

  private final FieldSource source;
  private final RecordAudit audit;

  private long claimed;

  // Guarded by this.
  private long current;
  private long lastWanted = Long.MAX_VALUE;

  /** The latest that was told, with which slices scan before their turn. */
  private @Nullable RecordLayout layout;

  /** Only the slice whose turn it is may use it. */
  private final Sections sections;

  /** The lines that no record has taken yet. Only the slice whose turn it is may use them. */
  private Lines rest = Lines.NONE;

  /** How long the rest was when it was last scanned in vain. */
  private int scannedRest;

  /** The offset at which the slices end that have had their turn. */
  private long readUpTo;

  /**
   * Lines in {@code bytes[from, to)}; {@code offset} is that of index 0 in the input. If the last
   * is not whole, a line feed follows it.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Lines(byte[] bytes, int from, int to, long offset) {
    static final Lines NONE = new Lines(new byte[Bytes.PADDING], 0, 0, 0);

    boolean isEmpty() {
      return from >= to;
    }

    int length() {
      return to - from;
    }

    Lines part(int start, int end) {
      return new Lines(bytes, start, end, offset);
    }

    Slice.Line copy(int line, boolean isStructure) {
      return new Slice.Line(Arrays.copyOfRange(bytes, from, to), offset + from, line, isStructure);
    }

    /** These lines, which must own their array, followed by a copy of the next ones. */
    Lines plus(Lines next) {
      int length = next.to - next.from;
      Lines head = isEmpty() ? new Lines(new byte[0], 0, 0, next.offset + next.from) : this;
      byte[] joined = Bytes.withRoom(head.bytes, Math.addExact(head.to, length + 1));
      System.arraycopy(next.bytes, next.from, joined, head.to, length);
      joined[head.to + length] = '\n';
      return new Lines(joined, head.from, head.to + length, head.offset);
    }
  }

  /** The records {@code [first, end)} that a scanner found, and where in the text it stopped. */
  private record Scan(RecordScanner scanner, Lines text, int first, int end, int stop) {}

  RecordSplitter(FieldSource source, JoinedText members, RecordAudit audit) {
    this.source = source;
    this.sections = new Sections(source.query(), members);
    this.audit = audit;
  }

  /** Takes the input's next slice. Calls never overlap, and each result must be scanned. */
  ParsingSource.Parsing claim(Batch batch, Slice text) {
    return new Turn(claimed++, batch, text);
  }

  /** One slice's work. */
  private final class Turn implements ParsingSource.Parsing {
    private final long number;
    private final Batch batch;
    private final Slice raw;

    // Those of the current section. They are set when parsing starts.
    @SuppressWarnings("NullAway.Init")
    private Slice slice;

    @SuppressWarnings("NullAway.Init")
    private RecordAudit.InSlice audited;

    /** What is wrong with the record that follows the slice's lines. */
    private @Nullable String fault;

    /** Why the input's layout could not be told. */
    private @Nullable IOException unreadable;

    private Turn(long number, Batch batch, Slice raw) {
      this.number = number;
      this.batch = batch;
      this.raw = raw;
    }

    /** Adds the records that end in the slice, which has been loaded, to the batch. */
    @Override
    public void parse() {
      addSlice();
      Lines text = Lines.NONE;
      for (Span span : raw.spans()) {
        text = new Lines(batch.stored(), span.start(), span.end(), span.offset() - span.start());
      }
      if (!await(number, true)) {
        return;
      }
      RecordLayout known = knownLayout();
      if (known == null) {
        scanSections(text);
      } else if (!scanAhead(known, text)) {
        return;
      }
      readUpTo = Math.max(readUpTo, text.offset + text.to);
      if (slice.isLast()) {
        slice.setInputEnd(readUpTo);
      }
      end();
    }

    /** Scans from a guess, and then in its turn. Returns whether the slice is wanted. */
    private boolean scanAhead(RecordLayout known, Lines text) {
      int mark = batch.table().count();
      int guess = known.guessRecordStart(text.bytes, text.from, text.to);
      RecordTable spare = source.takeSpare();
      Scan ahead =
          scan(known, text.part(guess, text.to), guess == text.from ? batch.table() : spare);
      // What looked like a record may have been inside one.
      while (!known.isInLines() && ahead.scanner.fault() != null && guess < text.to) {
        batch.table().truncate(mark);
        spare.truncate(0);
        guess = known.guessRecordStart(text.bytes, Math.max(guess + 1, ahead.stop), text.to);
        ahead = scan(known, text.part(guess, text.to), spare);
      }
      boolean wanted = await(number, false);
      RecordLayout actual = wanted ? sections.layoutUpTo(text.offset + text.to) : null;
      boolean usable = actual != null && guess < text.to && !ahead.scanner.metHeader();
      if (usable && guess == text.from && rest.isEmpty() && known.equals(actual)) {
        finish(known, ahead);
      } else if (!usable
          || guess == text.from
          || !join(requireNonNull(actual), known, text, ahead, spare)) {
        // Records beyond a fault must not be searched, as some sinks count out of order.
        batch.table().truncate(mark);
        if (wanted) {
          scanSections(text);
        }
      }
      source.giveBack(spare);
      return wanted;
    }

    /** Releases the later slices, which would otherwise wait for this one. */
    @Override
    public void cancel() {
      stopAfter(number);
    }

    @Override
    public void check(Slice parsed, TextCheck check) {
      String name = parsed.progress().input().name();
      for (Span span : parsed.spans()) {
        RecordLayout known = (RecordLayout) requireNonNull(parsed.layout());
        if (known.mayBeDividedBySpaces()) {
          check.reportSpacedColumns(name);
        }
        RecordRange range = requireNonNull(span.records());
        int record = known.firstMergedRows(batch.table(), range);
        if (record >= 0) {
          check.reportMergedRows(name, range.offset() + batch.table().start(record));
        }
      }
    }

    private void addSlice() {
      slice = batch.addSlice(raw);
      audited = audit.new InSlice(slice);
      slice.setAudit(audited);
    }

    /** Scans the unfinished rest and these lines in its turn, with a slice for each section. */
    private void scanSections(Lines text) {
      boolean continues = !rest.isEmpty();
      Lines left = continues ? rest.plus(text) : text;
      boolean failed = raw.readFailure() != null;
      if (continues && !slice.isLast() && !failed && canWait(left, text)) {
        rest = left;
        return;
      }
      rest = Lines.NONE;
      while (true) {
        Sections.Part part;
        try {
          part =
              sections.next(left.bytes, left.from, left.to, left.offset, slice.isLast() || failed);
        } catch (IOException e) {
          unreadable = e;
          return;
        }
        if (part == null) {
          keep(Lines.NONE.plus(left));
          return;
        }
        if (part.preamble() != null) {
          begin(part.preamble(), left);
        }
        boolean last = part.to() < left.to || (part.last() && !failed);
        Scan scan = scan(part.layout(), left.part(part.from(), part.to()), last, batch.table());
        if (scan.scanner.fault() != null || !(scan.scanner.metHeader() || part.to() < left.to)) {
          finish(part.layout(), scan);
          return;
        }
        accept(part.layout(), scan);
        left = left.part(scan.stop, left.to);
        addSlice();
      }
    }

    /** A long record is scanned again only when it has doubled, which keeps the time linear. */
    private boolean canWait(Lines all, Lines added) {
      boolean endsLine =
          knownLayout() instanceof JsonLayout && added.bytes[Math.max(0, added.to - 1)] == '\n';
      return !endsLine
          && scannedRest >= Sizes.MIB
          && all.length() / 2 < scannedRest
          && all.length() <= source.longestRecord();
    }

    /** Takes what precedes a section's records, with which the lines start. */
    private void begin(Preamble preamble, Lines text) {
      RecordLayout told = preamble.layout();
      publish(told);
      Preamble.Header header = preamble.header();
      keepOther(told, text.part(text.from, header == null ? preamble.end() : header.start()));
      slice.addLines(preamble.lines());
      if (header == null) {
        return;
      }
      slice.setHeader(text.part(header.start(), header.end()).copy(header.line() + 1, false));
      if (header.assumed()) {
        int first = batch.table().count();
        told.recordScanner()
            .scan(null, text.bytes, header.start(), header.end(), true, batch.table());
        RecordRange row =
            new RecordRange(text.bytes, text.offset, first, batch.table().count(), 0, 0);
        if (row.first() < row.end()) {
          slice.setDoubt(new Slice.Doubt(Span.of(batch.table(), row), MAY_BE_RECORD));
        }
      }
    }

    /** Scans what precedes the guess. If that proves it right, it takes both scans. */
    private boolean join(
        RecordLayout actual, RecordLayout guessed, Lines text, Scan ahead, RecordTable spare) {
      Lines added = text.part(text.from, ahead.text.from);
      Lines before = rest.plus(added);
      if (!rest.isEmpty() && canWait(before, added)) {
        return false;
      }
      Scan first = scan(actual, before, false, batch.table());
      if (first.stop < before.to || !guessed.equals(first.scanner.layoutAfter(actual))) {
        return false;
      }
      accept(actual, first);
      batch.table().append(spare, 0, ahead.end, 0);
      finish(
          guessed,
          new Scan(ahead.scanner, ahead.text, first.end, batch.table().count(), ahead.stop));
      return true;
    }

    private Scan scan(RecordLayout known, Lines text, RecordTable into) {
      return scan(known, text, slice.isLast() && raw.readFailure() == null, into);
    }

    private Scan scan(RecordLayout known, Lines text, boolean last, RecordTable into) {
      RecordScanner scanner = known.scanner();
      scanner.place(text.offset, source.longestRecord());
      if (source.query().skipsMalformed()) {
        scanner.skipMalformed();
      }
      if (source.keepsEveryByte()) {
        scanner.refuseMisplacedValues();
      }
      int first = into.count();
      int stop = scanner.scan(text.bytes, text.from, text.to, last, into);
      if (stop - text.from > source.longestRecord()) {
        for (int record = first; record < into.count(); record++) {
          if (into.end(record) - into.start(record) > source.longestRecord()) {
            stop = into.start(record);
            scanner.reject(into, record, tooLong());
          }
        }
      }
      return new Scan(scanner, text, first, into.count(), stop);
    }

    /** Adds scanned records to the slice. */
    private void accept(RecordLayout known, Scan scan) {
      MissingFields.InSlice found = audited.found;
      found.layout = scan.first < scan.end ? known : found.layout;
      Deque<RecordScanner.Skipped> skipped = new ArrayDeque<>(scan.scanner.skipped());
      for (RecordScanner.Skipped record : skipped) {
        audited.skip(record);
      }
      int first = scan.first;
      if (keepsOthers(known)) {
        int at = scan.text.from;
        for (int record = first; record < scan.end; at = batch.table().end(record++)) {
          int start = batch.table().start(record);
          if (at < start) {
            keepAllBut(skipped, known, scan.text.part(at, start));
            addRecords(known, scan, first, record);
            first = record;
          }
        }
        keepAllBut(skipped, known, scan.text.part(at, scan.stop));
      }
      addRecords(known, scan, first, scan.end);
      found.census.add(known, scan.scanner, batch.table(), range(scan, scan.first, scan.end));
      slice.addLines(scan.scanner.lines());
      fault = scan.scanner.fault();
      sections.endsAt(scan.scanner);
      publish(Objects.requireNonNullElse(scan.scanner.layoutAfter(known), known));
    }

    private void addRecords(RecordLayout known, Scan scan, int first, int end) {
      slice.add(Span.of(batch.table(), range(scan, first, end)), known);
    }

    private RecordRange range(Scan scan, int first, int end) {
      return new RecordRange(
          scan.text.bytes, scan.text.offset, first, end, slice.lines(), slice.records());
    }

    private boolean keepsOthers(RecordLayout known) {
      if (source.keepsEveryByte()) {
        return true;
      }
      return known.hasSeparators()
          ? source.keepsStructure()
          : source.keepsOtherLines() && known instanceof TableLayout;
    }

    /** Adds what lies between two records, and takes the malformed ones there from the queue. */
    private void keepAllBut(
        Deque<RecordScanner.Skipped> skipped, RecordLayout known, Lines between) {
      int at = between.from;
      while (!skipped.isEmpty() && skipped.element().start() < between.to) {
        keepOther(known, between.part(at, skipped.element().start()));
        at = skipped.remove().end();
      }
      keepOther(known, between.part(at, between.to));
    }

    /** Adds text that is no record, if it is wanted. */
    private void keepOther(RecordLayout known, Lines other) {
      if (keepsOthers(known) && !other.isEmpty()) {
        slice.addOtherLine(other.copy(0, known.hasSeparators()));
      }
    }

    /** Accepts the slice's last scan, and leaves what it could not finish to the next slice. */
    private void finish(RecordLayout known, Scan scan) {
      accept(known, scan);
      if (fault == null) {
        keep(Lines.NONE.plus(scan.text.part(scan.stop, scan.text.to)));
      }
    }

    private void keep(Lines unfinished) {
      rest = unfinished;
      scannedRest = rest.length();
      if (rest.to - rest.from > source.longestRecord()) {
        fault = tooLong();
      }
    }

    private void end() {
      TrawlException failure = raw.readFailure();

      IOException cause = unreadable;
      if (fault != null) {
        slice.reject(fault);
      } else if (cause != null && failure == null) {
        slice.reject(before -> Sections.unreadable(cause, before));
      }
      if (fault != null || cause != null || failure != null) {
        rest = Lines.NONE;
        stopAfter(number);
      }
      endTurn();
    }
  }

  private String tooLong() {
    RecordLayout known = knownLayout();
    String hint = "";
    if (!rest.isEmpty() && known instanceof TableLayout) {
      hint = "; a quote may never be closed";
    } else if (known instanceof JsonLayout || known instanceof JsonDocumentLayout) {
      hint = "; if it wraps an array of records, name that with --records";
    }
    return RecordScanner.tooLong(source.longestRecord()) + hint;
  }

  /** Waits for a slice's turn, or only for the layout. Returns whether the slice is wanted. */
  private synchronized boolean await(long number, boolean layoutSuffices) {
    try {
      while (current < number && number <= lastWanted && !(layoutSuffices && layout != null)) {
        wait();
      }
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    }
    return number <= lastWanted;
  }

  private synchronized @Nullable RecordLayout knownLayout() {
    return layout;
  }

  private synchronized void publish(RecordLayout found) {
    layout = found;
    notifyAll();
  }

  private synchronized void endTurn() {
    current++;
    notifyAll();
  }

  private synchronized void stopAfter(long number) {
    lastWanted = Math.min(lastWanted, number);
    notifyAll();
  }
}
