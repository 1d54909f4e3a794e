package dev.trawl.formats.fields;

import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import java.util.ArrayDeque;
import java.util.Deque;

/** Adds a slice to a batch, and fills it with one section's header, records and other text. */
final class SliceFiller {
  private static final String MAY_BE_RECORD =
      "the first row has a match, but looks like a header; say what it is with --header or --no-header";

  final Slice slice;
  private final FieldSource source;
  private final Batch batch;
  private final RecordAudit.InSlice audited;

  SliceFiller(FieldSource source, Batch batch, Slice raw, RecordAudit audit) {
    this.source = source;
    this.batch = batch;
    slice = batch.addSlice(raw);
    audited = audit.new InSlice(slice);
    slice.setAudit(audited);
  }

  /** Takes what precedes a section's records, with which the lines start. */
  void begin(Preamble preamble, Lines text) {
    RecordLayout told = preamble.layout();
    Preamble.Header header = preamble.header();
    keepOther(told, text.part(text.from(), header == null ? preamble.end() : header.start()));
    slice.addLines(preamble.lines());
    if (header == null) {
      return;
    }
    slice.setHeader(text.part(header.start(), header.end()).copy(header.line() + 1, false));
    if (header.assumed()) {
      int first = batch.table().count();
      told.recordScanner()
          .scan(null, text.bytes(), header.start(), header.end(), true, batch.table());
      RecordRange row =
          new RecordRange(text.bytes(), text.offset(), first, batch.table().count(), 0, 0);
      if (row.first() < row.end()) {
        slice.setDoubt(new Slice.Doubt(Span.of(batch.table(), row), MAY_BE_RECORD));
      }
    }
  }

  /** Adds scanned records to the slice. */
  void accept(RecordLayout known, ScannedLines scan) {
    MissingFields.InSlice found = audited.found;
    found.layout = scan.first() < scan.end() ? known : found.layout;
    Deque<RecordScanner.Skipped> skipped = new ArrayDeque<>(scan.scanner().skipped());
    for (RecordScanner.Skipped record : skipped) {
      audited.skip(record);
    }
    int first = scan.first();
    if (keepsOthers(known)) {
      int at = scan.text().from();
      for (int record = first; record < scan.end(); at = batch.table().end(record++)) {
        int start = batch.table().start(record);
        if (at < start) {
          keepAllBut(skipped, known, scan.text().part(at, start));
          addRecords(known, scan, first, record);
          first = record;
        }
      }
      keepAllBut(skipped, known, scan.text().part(at, scan.stop()));
    }
    addRecords(known, scan, first, scan.end());
    found.census.add(known, scan.scanner(), batch.table(), range(scan, scan.first(), scan.end()));
    slice.addLines(scan.scanner().lines());
  }

  private void addRecords(RecordLayout known, ScannedLines scan, int first, int end) {
    slice.add(Span.of(batch.table(), range(scan, first, end)), known);
  }

  private RecordRange range(ScannedLines scan, int first, int end) {
    return new RecordRange(
        scan.text().bytes(), scan.text().offset(), first, end, slice.lines(), slice.records());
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
  private void keepAllBut(Deque<RecordScanner.Skipped> skipped, RecordLayout known, Lines between) {
    int at = between.from();
    while (!skipped.isEmpty() && skipped.element().start() < between.to()) {
      keepOther(known, between.part(at, skipped.element().start()));
      at = skipped.remove().end();
    }
    keepOther(known, between.part(at, between.to()));
  }

  /** Adds text that is no record, if it is wanted. */
  private void keepOther(RecordLayout known, Lines other) {
    if (keepsOthers(known) && !other.isEmpty()) {
      slice.addOtherLine(other.copy(0, known.hasSeparators()));
    }
  }
}
