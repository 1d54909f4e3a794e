package dev.trawl.internal.sink;

import dev.trawl.internal.records.RawPositions;
import dev.trawl.internal.records.RecordLayout;
import dev.trawl.internal.records.RecordTable;
import dev.trawl.internal.records.Run;
import dev.trawl.internal.records.ValueMatches;
import dev.trawl.internal.sink.SelectionOutput.Highlights;
import dev.trawl.internal.sink.SelectionOutput.MatchReceiver;
import dev.trawl.internal.sink.SelectionOutput.TextRecord;
import java.util.Arrays;

/** A run of records with fields, as they are written. Highlights cover a match's escapes. */
final class FieldCursor implements RecordCursor<TextRecord>, Highlights {
  private final MatchingRecords records;
  private final Run run;
  private final RecordTable table;
  private final RecordLayout layout;
  private final long linesBefore;
  private final boolean decodesMatches;
  private final RawPositions positions;

  // The latest highlighted record, and the text that was handed over for it.
  private int record;
  private byte[] shown = {};

  /**
   * With {@code decodesMatches}, for an output that prints nothing else, a highlighted record is a
   * copy in which each match is decoded in its place.
   */
  FieldCursor(
      MatchingRecords records,
      RecordLayout layout,
      long linesBefore,
      boolean decodesMatches,
      RawPositions positions) {
    this.records = records;
    this.run = records.run;
    this.table = records.matches.table();
    this.layout = layout;
    this.linesBefore = linesBefore;
    this.decodesMatches = decodesMatches;
    this.positions = positions;
  }

  @Override
  public int start() {
    return run.first();
  }

  @Override
  public int end() {
    return run.end();
  }

  @Override
  public int nextMatching() {
    return records.next();
  }

  @Override
  public TextRecord get(int position, boolean highlighted) {
    int start = table.start(position);
    int end = table.end(position);
    long line = linesBefore + run.lines() + table.line(position) + 1;
    long offset = run.offset() + start;
    if (!highlighted || !records.hasMatch()) {
      return new TextRecord(run.raw(), start, end, line, offset, NONE);
    }
    record = position;
    if (!decodesMatches) {
      return new TextRecord(run.raw(), start, end, line, offset, this);
    }
    shown = Arrays.copyOfRange(run.raw(), start, end);
    return new TextRecord(shown, 0, shown.length, line, offset, this);
  }

  @Override
  public int firstId() {
    return records.matches.matches().id();
  }

  @Override
  public byte[] firstPattern() {
    return records.matches.matches().pattern();
  }

  @Override
  public void forEach(MatchReceiver receiver) {
    ValueMatches matches = records.matches;
    positions.reset(layout, run.raw(), table.start(record), table.end(record));
    for (; records.hasMatch(); records.advance()) {
      int decoded = matches.valueOffset() + matches.start();
      int length = matches.end() - matches.start();
      int start = positions.of(decoded);
      if (decodesMatches) {
        start -= table.start(record);
        System.arraycopy(table.bytes(), table.position(record) + decoded, shown, start, length);
        receiver.match(start, start + length);
      } else {
        receiver.match(start, positions.of(decoded + length));
      }
    }
  }
}
