package dev.trawl.internal.sink;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.PatternCounter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What one record counts for: the patterns that meet the threshold in it, or the best of them. */
final class RecordPatterns {
  private static final int FIRST_MERGE = 1024;

  private final CountSink.Rows rows;
  private final CountSink.Unit unit;
  private final @Nullable Coverage coverage;

  /** Null if one match is enough. */
  private final @Nullable HeldMatches held;

  /** Each has a pattern in its high half, and how often it matches in its low half. */
  private final LongList entries = new LongList();

  private int mergeAt = FIRST_MERGE;

  /** That of the best patterns so far: their distance, and then their length. Lower is better. */
  private long rank;

  // Of the latest match: its start above its pattern, and its end.
  private long latest = -1;
  private int latestEnd;

  private boolean hasMatch;
  private boolean matched;

  /** With a {@code coverage}, matches are counted there by their pieces. */
  RecordPatterns(
      CountSink.Rows rows, CountSink.Unit unit, Threshold threshold, @Nullable Coverage coverage) {
    this.rows = rows;
    this.unit = unit;
    this.coverage = coverage;
    this.held = threshold.isAny() ? null : new HeldMatches(threshold, coverage != null);
  }

  /** Starts on a record, or its part in this batch. Only a threshold needs the record's table. */
  void enter(Batch batch, int record) {
    if (held != null) {
      held.enter(batch.table(), record);
    }
  }

  void add(int pattern, Matches match) {
    long place = (long) match.start() << 32 | pattern;
    // Several IDs of a pattern, as on two strands, give matches in a row that are one place.
    int places = place == latest && match.end() == latestEnd ? 0 : match.run();
    hasMatch = true;
    latest = place;
    latestEnd = match.end();
    boolean ranked = unit == CountSink.Unit.BEST;
    long itsRank = ranked ? ((long) match.distance() << 32) - rows.length(match.id()) : 0;
    if (held != null) {
      held.add(pattern, match, places, itsRank);
    } else if (coverage == null) {
      add(pattern, unit == CountSink.Unit.MOST_MATCHES ? places : 0, itsRank);
    } else if (places > 0) {
      coverage.add(match.piece(), places);
    }
  }

  private void release(HeldMatches.OfPattern passed, PatternCounter.ThreadCounts counts) {
    if (coverage != null) {
      for (int i = 0; i < passed.pieces.size(); i++) {
        long run = passed.pieces.get(i);
        coverage.add(run >>> HeldMatches.RUN_BITS, (int) run & ((1 << HeldMatches.RUN_BITS) - 1));
      }
    } else if (unit == CountSink.Unit.MATCHES) {
      counts.add(passed.pattern + 1, passed.matches);
    } else {
      int places = (int) Math.min(Integer.MAX_VALUE, passed.places);
      add(passed.pattern, unit == CountSink.Unit.MOST_MATCHES ? places : 0, passed.rank);
    }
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
    hasMatch |= other != null && other.hasMatch;
    if (held != null && other != null) {
      held.addAll(requireNonNull(other.held));
    }
    for (int i = 0; other != null && i < other.entries.size(); i++) {
      add(other.pattern(i), other.matches(i), other.rank);
    }
  }

  /**
   * Counts the patterns, from 1, unless the best are tied, and forgets them. Returns false for a
   * tie.
   */
  boolean takeInto(PatternCounter.ThreadCounts counts) {
    matched = hasMatch && held == null;
    hasMatch = false;
    if (held != null) {
      for (HeldMatches.OfPattern passed : held.takePassing()) {
        matched = true;
        release(passed, counts);
      }
    }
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

  /** Whether any pattern met the threshold in the record that was taken last. */
  boolean matched() {
    return matched;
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
