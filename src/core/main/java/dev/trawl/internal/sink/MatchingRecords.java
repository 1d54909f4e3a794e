package dev.trawl.internal.sink;

import dev.trawl.internal.records.RecordTable;
import dev.trawl.internal.records.Run;
import dev.trawl.internal.records.ValueMatches;

/** Moves through the records of a run that match, and through the matches of each. */
final class MatchingRecords {
  final Run run;
  final ValueMatches matches;

  private final LineRules rules;

  /** The record after the current one. */
  private int after;

  /** The record of the next unused match; the run's end if there is none. */
  private int pending;

  MatchingRecords(LineRules rules, Run run, ValueMatches matches) {
    this.rules = rules;
    this.run = run;
    this.matches = matches;
    this.after = run.first();
    matches.enter(run);
    advance();
  }

  /** Moves to the next record that matches and returns its index, or the run's end. */
  int next() {
    if (pending < after) {
      matches.skipRecord();
      advance();
    }
    int record = rules.emptyPattern() ? after : pending;
    while (record < pending && !matchesEmpty(record)) {
      record++;
    }
    after = Math.min(record + 1, run.end());
    return record;
  }

  /** Whether {@link #matches} stands at a match of the current record. */
  boolean hasMatch() {
    return pending < after;
  }

  void advance() {
    pending = matches.next() ? matches.record() : run.end();
  }

  private boolean matchesEmpty(int record) {
    RecordTable table = matches.table();
    for (int value = table.firstValue(record); value < table.firstValue(record + 1); value++) {
      if (rules.matchesEmptyValue(table.bytes(), table.valueStart(value), table.valueEnd(value))) {
        return true;
      }
    }
    return rules.matchesEverything();
  }
}
