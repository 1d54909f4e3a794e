package dev.trawl.formats.fields;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Parallel;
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
  private final FieldSource source;
  private final RecordAudit audit;
  private final SliceTurns turns = new SliceTurns();

  /** Only the slice whose turn it is may use it. */
  private final Sections sections;

  /** The lines that no record has taken yet. Only the slice whose turn it is may use them. */
  private Lines rest = Lines.NONE;

  /** How long the rest was when it was last scanned in vain. */
  private int scannedRest;

  /** The offset at which the slices end that have had their turn. */
  private long readUpTo;

  RecordSplitter(FieldSource source, JoinedText members, RecordAudit audit) {
    this.source = source;
    this.sections = new Sections(source.query(), members);
    this.audit = audit;
  }

  /** Takes the input's next slice. Calls never overlap, and each result must be scanned. */
  ParsingSource.Parsing claim(Batch batch, Slice text) {
    return new Turn(turns.claim(), batch, text);
  }

  /** One slice's work. */
  private final class Turn implements ParsingSource.Parsing {
    private final long number;
    private final Batch batch;
    private final Slice raw;

    /** Takes the records of the current section. It is set when parsing starts. */
    @SuppressWarnings("NullAway.Init")
    private SliceFiller section;

    /** What is wrong with the record that follows the slice's lines. */
    private @Nullable String fault;

    /** Why the input's layout could not be told. */
    private @Nullable IOException unreadable;

    /** The slice's last scan and its layout. Its records are added once the turn has ended. */
    private @Nullable ScannedLines lastScan;

    private @Nullable RecordLayout lastLayout;

    /** Holds the records from the guess on, if the slice has lines before it. */
    private @Nullable RecordTable spare;

    /** How many of those are yet to be moved to the batch's table. */
    private int spareRecords;

    private Turn(long number, Batch batch, Slice raw) {
      this.number = number;
      this.batch = batch;
      this.raw = raw;
    }

    /** Adds the records that end in the slice, which has been loaded, to the batch. */
    @Override
    public void parse() {
      section = new SliceFiller(source, batch, raw, audit);
      Lines text = Lines.NONE;
      for (Span span : raw.spans()) {
        text = new Lines(batch.stored(), span.start(), span.end(), span.offset() - span.start());
      }
      if (!turns.await(number, true)) {
        return;
      }
      RecordLayout known = turns.knownLayout();
      if (known == null) {
        Parallel.chargeTo(Parallel.SERIAL);
        scanSections(text);
      } else if (!scanAhead(known, text)) {
        return;
      }
      readUpTo = Math.max(readUpTo, text.offset() + text.to());
      if (section.slice.isLast()) {
        section.slice.setInputEnd(readUpTo);
      }
      end();
      if (spare != null) {
        if (spareRecords > 0) {
          batch.table().append(spare, 0, spareRecords, 0);
        }
        source.giveBack(spare);
      }
      if (lastScan != null) {
        section.accept(requireNonNull(lastLayout), lastScan);
      }
    }

    /** Scans from a guess, and then in its turn. Returns whether the slice is wanted. */
    private boolean scanAhead(RecordLayout known, Lines text) {
      int mark = batch.table().count();
      int guess = known.guessRecordStart(text.bytes(), text.from(), text.to());
      RecordTable later = source.takeSpare();
      spare = later;
      ScannedLines ahead =
          scan(known, text.part(guess, text.to()), guess == text.from() ? batch.table() : later);
      // What looked like a record may have been inside one.
      while (!known.isInLines() && ahead.scanner().fault() != null && guess < text.to()) {
        batch.table().truncate(mark);
        later.truncate(0);
        guess = known.guessRecordStart(text.bytes(), Math.max(guess + 1, ahead.stop()), text.to());
        ahead = scan(known, text.part(guess, text.to()), later);
      }
      boolean wanted = turns.await(number, false);
      Parallel.chargeTo(wanted ? Parallel.SERIAL : null);
      RecordLayout actual = wanted ? sections.layoutUpTo(text.offset() + text.to()) : null;
      boolean usable = actual != null && guess < text.to() && !ahead.scanner().metHeader();
      if (usable && guess == text.from() && rest.isEmpty() && Objects.equals(known, actual)) {
        finish(known, ahead);
      } else if (!usable
          || guess == text.from()
          || !join(requireNonNull(actual), known, text, ahead)) {
        // Records beyond a fault must not be searched, as some sinks count out of order.
        batch.table().truncate(mark);
        if (wanted) {
          scanSections(text);
        }
      }
      return wanted;
    }

    /** Releases the later slices, which would otherwise wait for this one. */
    @Override
    public void cancel() {
      turns.stopAfter(number);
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
        if (known.mayHaveDatabaseEscapes(batch.table(), range)) {
          check.reportDatabaseEscapes(name);
        }
        int record = known.firstMergedRows(batch.table(), range);
        if (record >= 0) {
          check.reportMergedRows(name, range.offset() + batch.table().start(record));
        }
      }
    }

    /** Scans the unfinished rest and these lines in its turn, with a slice for each section. */
    private void scanSections(Lines text) {
      boolean continues = !rest.isEmpty();
      Lines left = continues ? rest.plus(text) : text;
      boolean failed = raw.readFailure() != null;
      if (continues && !section.slice.isLast() && !failed && canWait(left, text)) {
        rest = left;
        return;
      }
      rest = Lines.NONE;
      while (true) {
        Sections.Part part;
        try {
          part =
              sections.next(
                  left.bytes(),
                  left.from(),
                  left.to(),
                  left.offset(),
                  section.slice.isLast() || failed);
        } catch (IOException e) {
          unreadable = e;
          return;
        }
        if (part == null) {
          keep(Lines.NONE.plus(left));
          return;
        }
        if (part.preamble() != null) {
          turns.publish(part.preamble().layout());
          section.begin(part.preamble(), left);
        }
        boolean last = part.to() < left.to() || (part.last() && !failed);
        ScannedLines scan =
            scan(part.layout(), left.part(part.from(), part.to()), last, batch.table());
        if (scan.scanner().fault() != null
            || !(scan.scanner().metHeader() || part.to() < left.to())) {
          finish(part.layout(), scan);
          return;
        }
        accept(part.layout(), scan);
        left = left.part(scan.stop(), left.to());
        section = new SliceFiller(source, batch, raw, audit);
      }
    }

    /** A long record is scanned again only when it has doubled, which keeps the time linear. */
    private boolean canWait(Lines all, Lines added) {
      boolean endsLine =
          turns.knownLayout() instanceof JsonLayout
              && added.bytes()[Math.max(0, added.to() - 1)] == '\n';
      return !endsLine
          && scannedRest >= Sizes.MIB
          && all.length() / 2 < scannedRest
          && all.length() <= source.longestRecord();
    }

    /** Scans what precedes the guess. If that proves it right, it takes both scans. */
    private boolean join(
        RecordLayout actual, RecordLayout guessed, Lines text, ScannedLines ahead) {
      Lines added = text.part(text.from(), ahead.text().from());
      Lines before = rest.plus(added);
      if (!rest.isEmpty() && canWait(before, added)) {
        return false;
      }
      ScannedLines first = scan(actual, before, false, batch.table());
      if (first.stop() < before.to() || !guessed.equals(first.scanner().layoutAfter(actual))) {
        return false;
      }
      accept(actual, first);
      spareRecords = ahead.end();
      finish(
          guessed,
          new ScannedLines(
              ahead.scanner(),
              ahead.text(),
              first.end(),
              first.end() + spareRecords,
              ahead.stop()));
      return true;
    }

    private ScannedLines scan(RecordLayout known, Lines text, RecordTable into) {
      return scan(known, text, section.slice.isLast() && raw.readFailure() == null, into);
    }

    private ScannedLines scan(RecordLayout known, Lines text, boolean last, RecordTable into) {
      RecordScanner scanner = known.scanner();
      scanner.place(text.offset(), source.longestRecord());
      if (source.query().skipsMalformed()) {
        scanner.skipMalformed();
      }
      if (source.keepsEveryByte()) {
        scanner.refuseMisplacedValues();
      }
      int first = into.count();
      int stop = scanner.scan(text.bytes(), text.from(), text.to(), last, into);
      if (stop - text.from() > source.longestRecord()) {
        for (int record = first; record < into.count(); record++) {
          if (into.end(record) - into.start(record) > source.longestRecord()) {
            stop = into.start(record);
            scanner.reject(into, record, tooLong());
          }
        }
      }
      return new ScannedLines(scanner, text, first, into.count(), stop);
    }

    /** Adds scanned records to the slice, and notes how their scan ended. */
    private void accept(RecordLayout known, ScannedLines scan) {
      section.accept(known, scan);
      noteEnd(known, scan);
    }

    private void noteEnd(RecordLayout known, ScannedLines scan) {
      fault = scan.scanner().fault();
      sections.endsAt(scan.scanner());
      turns.publish(Objects.requireNonNullElse(scan.scanner().layoutAfter(known), known));
    }

    /** Notes the slice's last scan, and leaves what it could not finish to the next slice. */
    private void finish(RecordLayout known, ScannedLines scan) {
      lastScan = scan;
      lastLayout = known;
      noteEnd(known, scan);
      if (fault == null) {
        Lines text = scan.text();
        keep(
            scan.stop() == text.to()
                ? Lines.NONE
                : Lines.NONE.plus(text.part(scan.stop(), text.to())));
      }
    }

    private void keep(Lines unfinished) {
      rest = unfinished;
      scannedRest = rest.length();
      if (rest.length() > source.longestRecord()) {
        fault = tooLong();
      }
    }

    private void end() {
      TrawlException failure = raw.readFailure();

      IOException cause = unreadable;
      if (fault != null) {
        section.slice.reject(fault);
      } else if (cause != null && failure == null) {
        section.slice.reject(before -> Sections.unreadable(cause, before));
      }
      if (fault != null || cause != null || failure != null) {
        rest = Lines.NONE;
        turns.stopAfter(number);
      }
      turns.endTurn();
      Parallel.chargeTo(null);
    }
  }

  private String tooLong() {
    RecordLayout known = turns.knownLayout();
    String hint = "";
    if (!rest.isEmpty() && known instanceof TableLayout) {
      hint = "; a quote may never be closed";
    } else if (known instanceof JsonLayout || known instanceof JsonDocumentLayout) {
      hint = "; if it wraps an array of records, name that with --records";
    }
    return RecordScanner.tooLong(source.longestRecord()) + hint;
  }
}
