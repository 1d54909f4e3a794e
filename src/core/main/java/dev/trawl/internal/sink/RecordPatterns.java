package dev.trawl.internal.sink;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.PatternCounter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The distinct patterns that one record holds, or only the best of them. */
final class RecordPatterns {
  private static final int FIRST_MERGE = 1024;

  private final CountSink.Rows rows;
  private final CountSink.Unit unit;

  /** Each has a pattern in its high half, and how often it matches in its low half. */
  private final LongList entries = new LongList();

  private int mergeAt = FIRST_MERGE;

  /** That of the best patterns so far: their distance, and then their length. Lower is better. */
  private long rank;

  /** The start and the pattern of the latest match. */
  private long latest = -1;

  RecordPatterns(CountSink.Rows rows, CountSink.Unit unit) {
    this.rows = rows;
    this.unit = unit;
  }

  void add(int pattern, Matches match) {
    long place = (long) match.start() << 32 | pattern;
    // Several IDs of a pattern, as on two strands, give matches in a row that count once.
    int count = unit == CountSink.Unit.MOST_MATCHES && place != latest ? 1 : 0;
    latest = place;
    boolean ranked = unit == CountSink.Unit.BEST;
    add(pattern, count, ranked ? ((long) match.distance() << 32) - rows.length(match.id()) : 0);
  }

  private void add(int pattern, int matches, long itsRank) {
    if (itsRank < rank) {
      entries.clear();
    } else if (itsRank > rank && entries.size() > 0) {
      return;
    }
    rank = itsRank;
    entries.add((long) pattern << 32 | matches);
    if (entries.size() >= mergeAt) {
      merge();
      mergeAt = Math.max(FIRST_MERGE, 2 * entries.size());
    }
  }

  void addAll(@Nullable RecordPatterns other) {
    for (int i = 0; other != null && i < other.entries.size(); i++) {
      add(other.pattern(i), other.matches(i), other.rank);
    }
  }

  /**
   * Counts the patterns, from 1, unless the best are tied, and forgets them. Returns false for a
   * tie.
   */
  boolean takeInto(PatternCounter.ThreadCounts counts) {
    if (entries.size() > 1) {
      merge();
      keepThoseWithMostMatches();
    }
    boolean decided = true;
    for (int i = 1; unit != CountSink.Unit.RECORDS && decided && i < entries.size(); i++) {
      decided = rows.areEqual(pattern(0), pattern(i));
    }
    for (int i = 0; decided && i < entries.size(); i++) {
      counts.add(pattern(i) + 1);
    }
    entries.clear();
    return decided;
  }

  /** Leaves one entry for each pattern, with the sum of its matches. */
  private void merge() {
    Arrays.sort(entries.array(), 0, entries.size());
    int last = 0;
    for (int i = 1; i < entries.size(); i++) {
      if (pattern(i) == pattern(last)) {
        entries.set(last, entries.get(last) + matches(i));
      } else {
        entries.set(++last, entries.get(i));
      }
    }
    entries.truncate(last + 1);
  }

  private void keepThoseWithMostMatches() {
    int kept = 1;
    for (int i = 1; i < entries.size(); i++) {
      if (matches(i) >= matches(0)) {
        kept = matches(i) > matches(0) ? 0 : kept;
        entries.set(kept++, entries.get(i));
      }
    }
    entries.truncate(kept);
  }

  private int pattern(int entry) {
    return (int) (entries.get(entry) >>> 32);
  }

  private int matches(int entry) {
    return (int) entries.get(entry);
  }
}
