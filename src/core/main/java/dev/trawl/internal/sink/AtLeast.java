package dev.trawl.internal.sink;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.Values;

/** Passes a line, or a record with one value, that matches in some number of distinct ranges. */
public final class AtLeast implements Verdict {
  private final int least;
  private volatile boolean anyMatch;

  // Of the record that is being joined: whether it matches, and the matches of its latest value.
  private boolean cutMatches;
  private long cutCount;

  public AtLeast(int least) {
    this.least = least;
  }

  /** Whether anything so far had a match, even if too few. */
  public boolean hadAnyMatch() {
    return anyMatch;
  }

  @Override
  public IntList judge(Batch batch, Span span, RecordCursor records, Matches matches) {
    IntList passed = new IntList();
    if (countsInBulk(batch)) {
      judgeCounts(batch.table(), records, matches.countByValue(least), passed);
      return passed;
    }
    for (int at = records.nextMatching(); at < records.end(); at = records.nextMatching()) {
      anyMatch = true;
      if (hasEnough(records, matches)) {
        passed.add(at);
      }
    }
    return passed;
  }

  @Override
  public boolean join(RecordTable table, int record, Matches matches, boolean first) {
    int[] counts = matches.countByValue(least);
    cutMatches &= !first;
    for (int value = table.firstValue(record); value < table.firstValue(record + 1); value++) {
      cutCount = counts[value] + (table.has(value, Values.CONTINUED) ? cutCount : 0);
      cutMatches |= cutCount >= least;
    }
    return cutMatches;
  }

  /** Counting by value uses up the batch's matches, which a {@link Slice#doubt} still needs. */
  private static boolean countsInBulk(Batch batch) {
    for (Slice slice : batch.slices()) {
      if (slice.doubt() != null) {
        return false;
      }
    }
    return batch.hasRecords();
  }

  private void judgeCounts(RecordTable table, RecordCursor records, int[] counts, IntList passed) {
    boolean any = false;
    int value = table.firstValue(records.start());
    for (int record = records.start(), end = records.end(); record < end; record++) {
      int most = 0;
      for (int last = table.firstValue(record + 1); value < last; value++) {
        most = Math.max(most, counts[value]);
      }
      any |= most > 0;
      if (most >= least) {
        passed.add(record);
      }
    }
    if (any) {
      anyMatch = true;
    }
  }

  private boolean hasEnough(RecordCursor records, Matches matches) {
    int count = 0;
    int value = -1;
    long latest = -1;
    while (count < least && records.nextMatch()) {
      long range = (long) matches.start() << 32 | matches.end();
      count = (matches.value() == value ? count : 0) + (range == latest ? 0 : 1);
      value = matches.value();
      latest = range;
    }
    return count == least;
  }
}
