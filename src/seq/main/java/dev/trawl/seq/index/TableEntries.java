package dev.trawl.seq.index;

/** Decides what a {@link PositionTable} holds. Several threads call it at once. */
interface TableEntries {
  /** The bases in a key. */
  int keyLength();

  /** About how many runs will be listed. */
  long expectedRuns();

  /** Adds the runs whose first K-mer is in the segment, roughly in order. */
  void list(Segment segment);

  /**
   * Sees a segment's pairs {@code [from, to)} of one shard, if a tandem repeat has made them far
   * more than usual. It moves to the front those that the {@link Reducer} still needs, and returns
   * where they end.
   */
  default int thin(long segmentStart, long[] pairs, int from, int to) {
    return to;
  }

  Reducer newReducer();

  /** Turns the pairs of shards into their entries, on one thread. */
  interface Reducer {
    /**
     * Moves the pairs that get an entry to the front, and returns how many they are.
     *
     * @param pairs sorted by hash; each comes with an index in {@code places}, and must leave with
     *     a position
     * @param places may be overwritten, and so may {@code spare}
     */
    int reduce(long[] pairs, int count, long[] places, long[] spare);
  }
}
