package dev.trawl.internal.sink;

import dev.trawl.internal.records.RecordBatchReader;
import dev.trawl.internal.records.RecordSlice;
import dev.trawl.internal.records.Run;
import dev.trawl.internal.records.ValueMatches;

/** Gives a {@link MatchSink} the matches in the values of records. */
final class RecordMatchSink extends RecordSink {
  private final MatchSink owner;

  RecordMatchSink(MatchSink owner, Setup setup) {
    super(owner, setup);
    this.owner = owner;
  }

  @Override
  RecordBatchReader.Needs needs() {
    return RecordBatchReader.Needs.MATCHES;
  }

  @Override
  boolean take(RecordSlice slice, ValueMatches matches, long count) {
    for (Run run : slice.runs()) {
      matches.enter(run);
      while (matches.next()) {
        int record = matches.record();
        owner.place(
            linesBefore + run.lines() + matches.table().line(record) + 1,
            recordsBefore + run.recordsBefore() + (record - run.first()) + 1);
        if (!owner.receiver.match(matches.start(), matches.end(), matches.matches())) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  boolean continues() {
    return false;
  }
}
