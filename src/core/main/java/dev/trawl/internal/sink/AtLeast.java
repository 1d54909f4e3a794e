package dev.trawl.internal.sink;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.Values;
import java.util.Arrays;

/** Passes a line or a record that meets a {@link Threshold}. Only sequences may need a share. */
public final class AtLeast implements Verdict.Joining {
  private final Threshold threshold;
  private final int least;
  private volatile boolean anyMatch;

  // Of the record that is being joined: the places in its latest value, the most in one value and
  // those in all, and its pieces.
  private long cutCount;
  private long cutMost;
  private long cutPlaces;
  private long cutPieces;

  public AtLeast(int least) {
    this(new Threshold(least, 0, 0));
  }

  public AtLeast(Threshold threshold) {
    this.threshold = threshold;
    this.least = threshold.least();
  }

  /** Whether anything so far had a match, even if too few. */
  public boolean hadAnyMatch() {
    return anyMatch;
  }

  @Override
  public IntList judge(Batch batch, Span span, RecordCursor records, Matches matches) {
    IntList passed = new IntList();
    if (countsInBulk(batch)) {
      judgeCounts(batch.table(), records, counts(batch.table(), matches), passed);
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
    int[] counts = counts(table, matches);
    if (first) {
      cutMost = 0;
      cutPlaces = 0;
      cutPieces = 0;
    }
    for (int value = table.firstValue(record); value < table.firstValue(record + 1); value++) {
      cutCount = counts[value] + (table.has(value, Values.CONTINUED) ? cutCount : 0);
      cutMost = Math.max(cutMost, cutCount);
      cutPlaces += counts[value];
    }
    cutPieces += threshold.piecesOf(table, record);
    return threshold.isMet(cutMost, cutPlaces, cutPieces);
  }

  private int[] counts(RecordTable table, Matches matches) {
    return threshold.share() == 0
        ? matches.countByValue(least)
        : matches.countByValue(() -> enoughForEachValue(table));
  }

  /** The first record and the last may be cut, and then it is not known how long they are. */
  private int[] enoughForEachValue(RecordTable table) {
    int[] enough = new int[table.valueCount()];
    for (int record = 0; record < table.count(); record++) {
      boolean whole = record > 0 && record < table.count() - 1;
      long places = whole ? threshold.enough(threshold.piecesOf(table, record)) : Sizes.GIB;
      Arrays.fill(
          enough,
          table.firstValue(record),
          table.firstValue(record + 1),
          (int) Math.min(Sizes.GIB, places));
    }
    return enough;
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
      long places = 0;
      for (int last = table.firstValue(record + 1); value < last; value++) {
        most = Math.max(most, counts[value]);
        places += counts[value];
      }
      any |= most > 0;
      if (most >= least
          && (threshold.share() == 0
              || threshold.isMet(most, places, threshold.piecesOf(table, record)))) {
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
