package dev.trawl.internal.sink;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.search.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What each pattern has matched of one record, held until the record's end shows which patterns
 * meet a {@link Threshold}. A record that is cut over batches is held in parts, which are joined.
 */
final class HeldMatches {
  /** One pattern's matches. */
  static final class OfPattern {
    final int pattern;
    long matches;
    long places;
    long rank = Long.MAX_VALUE;

    /** For each run of pieces, its first above its length. */
    final LongList pieces = new LongList();

    private long[] placesByValue = new long[2];

    private OfPattern(int pattern) {
      this.pattern = pattern;
    }

    private void addPlaces(int value, long count) {
      if (value >= placesByValue.length) {
        placesByValue = Arrays.copyOf(placesByValue, 2 * value);
      }
      placesByValue[value] += count;
      places += count;
    }
  }

  /** The bits for the length of a run of pieces. */
  static final int RUN_BITS = 30;

  private final Threshold threshold;
  private final boolean keepsPieces;
  private Map<Integer, OfPattern> byPattern = new HashMap<>();
  private long pieces;
  private int values;

  /** The number in its table of the part's first value, and whether that began earlier. */
  private int firstValue;

  private boolean continued;

  HeldMatches(Threshold threshold, boolean keepsPieces) {
    this.threshold = threshold;
    this.keepsPieces = keepsPieces;
  }

  /** Starts on a record, or its part in this table. */
  void enter(RecordTable table, int record) {
    firstValue = table.firstValue(record);
    values = table.firstValue(record + 1) - firstValue;
    continued = table.has(firstValue, Values.CONTINUED);
    pieces = threshold.piecesOf(table, record);
  }

  /** Takes a run of matches, which are in {@code places} new places. */
  void add(int pattern, Matches match, int places, long rank) {
    OfPattern held = byPattern.computeIfAbsent(pattern, OfPattern::new);
    held.matches += match.run();
    held.rank = Math.min(held.rank, rank);
    held.addPlaces(match.value() - firstValue, places);
    if (keepsPieces && places > 0) {
      held.pieces.add(match.piece() << RUN_BITS | places);
    }
  }

  /** Takes the record's next part. */
  void addAll(HeldMatches next) {
    int shift = next.continued ? values - 1 : values;
    values = shift + next.values;
    pieces += next.pieces;
    for (OfPattern more : next.byPattern.values()) {
      OfPattern held = byPattern.computeIfAbsent(more.pattern, OfPattern::new);
      held.matches += more.matches;
      held.rank = Math.min(held.rank, more.rank);
      held.pieces.addAll(more.pieces.array(), more.pieces.size());
      for (int value = 0; value < more.placesByValue.length; value++) {
        held.addPlaces(shift + value, more.placesByValue[value]);
      }
    }
  }

  /** Forgets the record, and returns the patterns that meet the threshold in it. */
  List<OfPattern> takePassing() {
    List<OfPattern> passing = new ArrayList<>();
    for (OfPattern held : byPattern.values()) {
      long most = 0;
      for (long places : held.placesByValue) {
        most = Math.max(most, places);
      }
      if (threshold.isMet(most, held.places, pieces)) {
        passing.add(held);
      }
    }
    // Clearing would take as long as the map was ever large.
    byPattern = new HashMap<>();
    return passing;
  }
}
