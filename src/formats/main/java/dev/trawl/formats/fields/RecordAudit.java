package dev.trawl.formats.fields;

import dev.trawl.TrawlException;
import dev.trawl.internal.input.Audit;
import dev.trawl.internal.input.Slice;
import org.jspecify.annotations.Nullable;

/**
 * What one input's records show as a whole: missing fields, skipped records and a doubtful layout.
 */
final class RecordAudit {
  private final FieldSource source;
  private final String name;
  private final MissingFields.InInput fields;

  // In the slices that the sink has taken.
  private long lines;
  private long records;
  private long skipped;
  private String firstSkipped = "";
  private @Nullable String likelyKey;

  RecordAudit(FieldSource source, String name, MissingFields.InInput fields) {
    this.source = source;
    this.name = name;
    this.fields = fields;
  }

  /** The part of one slice, which its parsing fills in. */
  final class InSlice implements Audit {
    final MissingFields.InSlice found = fields.newSlice();
    private final Slice slice;
    private int skippedHere;
    private int firstLine;
    private String firstReason = "";

    InSlice(Slice slice) {
      this.slice = slice;
    }

    /** Notes a record of a scan whose lines the slice has not counted yet. */
    void skip(RecordScanner.Skipped record) {
      if (skippedHere++ == 0) {
        firstLine = slice.lines() + record.line();
        firstReason = record.reason();
      }
    }

    @Override
    public boolean add() {
      if (skipped == 0 && skippedHere > 0) {
        firstSkipped = "on line " + (lines + firstLine + 1) + ": " + firstReason;
      }
      skipped += skippedHere;
      lines += slice.lines();
      records += slice.records();
      likelyKey = found.layout == null ? likelyKey : found.layout.likelyRecordsKey();
      return found.add();
    }

    @Override
    public @Nullable TrawlException end(boolean whole) {
      if (skipped > 0) {
        source.warn(
            name
                + ": skipped "
                + (skipped == 1
                    ? "1 malformed record, "
                    : skipped + " malformed records, the first ")
                + firstSkipped);
      }
      if (whole && records == 1 && likelyKey != null) {
        String doubt =
            name
                + ": all of it is one record; give --records "
                + likelyKey
                + " for the elements of that array, or else --format jsonl";
        if (source.keepsStructure()) {
          return new TrawlException(doubt);
        }
        source.warn(doubt);
      }
      return found.end(whole);
    }
  }
}
