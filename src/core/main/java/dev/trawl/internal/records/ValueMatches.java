package dev.trawl.internal.records;

import dev.trawl.MatchKind;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.text.MatchRules;

/**
 * A cursor over the matches in a batch's values, each of which lies within one value. For the
 * leftmost kinds it passes over overlaps itself. Runs must be entered in the table's order.
 */
public final class ValueMatches {
  private final RecordTable table;
  private final Matches matches;
  private final boolean overlapping;
  private final boolean wholeValues;
  private int record;
  private int value;
  private int start;
  private int end;
  private int ceiling;

  /** Whether {@code matches} is confined to the current value, and not to the run. */
  private boolean confined;

  public ValueMatches(RecordTable table, Matches matches, MatchKind kind, MatchRules rules) {
    this.table = table;
    this.matches = matches;
    this.overlapping = kind == MatchKind.OVERLAPPING;
    this.wholeValues = rules.boundary() == MatchRules.Boundary.LINE;
  }

  public RecordTable table() {
    return table;
  }

  /** The engines' cursor, which describes the current match. It knows nothing of values. */
  public Matches matches() {
    return matches;
  }

  public void enter(Run run) {
    record = run.first();
    value = table.firstValue(record);
    ceiling = table.position(run.end());
    enterRunAt(table.valueStart(value));
  }

  public boolean next() {
    while (true) {
      if (!matches.next()) {
        if (!confined) {
          return false;
        }
        enterRunAt(table.valueEnd(value) + 1);
        continue;
      }
      start = matches.start();
      end = matches.end();
      value = table.valueAt(start, value);
      if (isInValue()) {
        record = table.recordOf(value, record);
        if (!overlapping) {
          matches.skipTo(end);
        }
        return true;
      }
    }
  }

  /** Passes over the rest of the current match's record. */
  public void skipRecord() {
    if (confined) {
      enterRunAt(table.position(record + 1));
    } else {
      matches.skipTo(table.position(record + 1));
    }
  }

  /** The index in the table of the current match's record. */
  public int record() {
    return record;
  }

  /** Where the match starts in its value. */
  public int start() {
    return start - table.valueStart(value);
  }

  public int end() {
    return end - table.valueStart(value);
  }

  /** Where its value starts, counted from the record's first. */
  public int valueOffset() {
    return table.valueStart(value) - table.position(record);
  }

  /** Only a NUL in a pattern or in a value can make this false. */
  private boolean isInValue() {
    int valueStart = table.valueStart(value);
    int valueEnd = table.valueEnd(value);
    if (end > valueEnd) {
      if (!overlapping) {
        // This occurrence may have hidden another that starts with it.
        matches.enter(valueStart, start, valueEnd, valueEnd);
        confined = true;
      }
      return false;
    }
    if (wholeValues
        && end - start < valueEnd - valueStart
        && RecordTable.SEPARATOR.next(table.bytes(), valueStart, valueEnd) < valueEnd) {
      matches.skipTo(valueEnd + 1);
      return false;
    }
    return true;
  }

  private void enterRunAt(int position) {
    matches.enter(position, position, ceiling, ceiling);
    confined = false;
  }
}
