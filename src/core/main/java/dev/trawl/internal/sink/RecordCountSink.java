package dev.trawl.internal.sink;

import dev.trawl.MatchKind;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.records.RecordBatchReader;
import dev.trawl.internal.records.RecordSlice;
import dev.trawl.internal.records.RecordTable;
import dev.trawl.internal.records.Run;
import dev.trawl.internal.records.ValueMatches;
import dev.trawl.internal.search.PatternCounter;
import dev.trawl.internal.text.MatchRules;
import org.jspecify.annotations.Nullable;

/** Counts the matches in the values of records for a {@link CountSink}, on all threads. */
final class RecordCountSink extends RecordSink {
  /** A longer list is not read once more, as counting its matches one by one costs less. */
  private static final int MOST_EXAMINED = 8 * Sizes.MIB;

  private final CountSink owner;
  private final @Nullable PatternCounter tally;

  /** Whether every match that the engines find lies within a value, so that they can count. */
  private final boolean inBulk;

  RecordCountSink(CountSink owner, @Nullable PatternCounter tally, Setup setup) {
    super(owner, setup);
    this.owner = owner;
    this.tally = tally;
    this.inBulk =
        kind() == MatchKind.OVERLAPPING
            && setup.rules().boundary() != MatchRules.Boundary.LINE
            && (withinLines() || !mayHoldSeparator(setup.patterns()));
  }

  @Override
  RecordBatchReader.Needs needs() {
    return RecordBatchReader.Needs.MATCHES;
  }

  @Override
  public boolean needsTextInOrder() {
    return false;
  }

  @Override
  long count(RecordSlice slice, ValueMatches matches) {
    if (tally != null) {
      tally.withThreadCounts(counts -> countEach(slice, matches, counts));
      return 0;
    }
    long count = 0;
    for (Run run : slice.runs()) {
      matches.enter(run);
      count += inBulk ? matches.matches().count() : 0;
      while (!inBulk && matches.next()) {
        count++;
      }
    }
    return count;
  }

  private void countEach(
      RecordSlice slice, ValueMatches matches, PatternCounter.ThreadCounts counts) {
    for (Run run : slice.runs()) {
      matches.enter(run);
      if (inBulk) {
        matches.matches().countInto(counts);
      }
      while (!inBulk && matches.next()) {
        counts.add(matches.matches().id());
      }
    }
  }

  @Override
  boolean take(RecordSlice slice, ValueMatches matches, long count) {
    owner.add(count);
    return true;
  }

  @Override
  boolean continues() {
    return true;
  }

  private static boolean mayHoldSeparator(Patterns patterns) {
    if (patterns.histogram().bytes() > MOST_EXAMINED) {
      return true;
    }
    PatternReader block = patterns.newReader();
    for (int number = 0; number < patterns.blocks(); number++) {
      patterns.read(number, block);
      for (int i = 0; i < block.size(); i++) {
        int end = block.start(i) + block.length(i);
        if (RecordTable.SEPARATOR.next(block.bytes(), block.start(i), end) < end) {
          return true;
        }
      }
    }
    return false;
  }
}
