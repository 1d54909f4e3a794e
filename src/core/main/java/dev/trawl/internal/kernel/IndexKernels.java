package dev.trawl.internal.kernel;

import java.nio.LongBuffer;

/**
 * The hot loops that build an index of K-mers, whose tables {@code dev.trawl.seq.index} describes.
 *
 * <p>A <em>run</em> is some consecutive K-mers that share one key. It is an int that holds, from
 * the top: where the first K-mer starts in its segment of the reference (20 bits), how far from
 * there the key's bases start (6), and how many K-mers there are (6). A <em>pair</em> is a long
 * with a key's hash in its high half.
 */
public interface IndexKernels {
  int FIRST_SHIFT = 12;
  int OFFSET_SHIFT = 6;
  int FIELD_MASK = 63;

  /**
   * The minimizers of some K-mers, as {@link SequenceKernels#minimizers} lists them for both rules.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Choices(int k, long[] leftmost, int lefts, long[] rightmost, int rights) {}

  /**
   * Lists the runs of both rules, once if they are in both, cut to the K-mers within a stretch.
   *
   * @param start where the segment starts in the reference
   * @param stretches each start above its end, and then -1
   * @param stretch none before this one holds a minimizer
   * @param runs needs room from {@code at} on for the runs of both rules
   * @return where the runs end
   */
  int listRuns(Choices choices, long start, long[] stretches, int stretch, int[] runs, int at);

  /** The first {@code count} of some runs in a segment's bases, whose keys have this length. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Runs(long[] bases, int[] runs, int count, int keyLength) {}

  /**
   * Pairs each run with its hash, and sorts the pairs by shard, keeping their order within one.
   *
   * @param spare is overwritten
   * @param bounds receives where each shard starts, and then the count; its length less one is the
   *     number of shards
   */
  void distribute(Runs runs, long[] spare, long[] pairs, int[] bounds);

  /** Sorts pairs by unsigned hash, keeping the order of equal ones. It overwrites its input. */
  void sort(long[] pairs, int count, long[] sorted);

  /**
   * A finder in these packed bases, which any thread may use.
   *
   * @param partStarts where each part of the reference starts, unsigned and rising
   */
  CopyFinder copyFinder(LongBuffer[] pages, int k, int[] partStarts);

  /** Tells which K-mers are the first of their kind in their part of a reference, on one strand. */
  interface CopyFinder {
    /**
     * Goes through the K-mers of {@code places[from, to)}, which are runs that count from the start
     * of the reference, in rising order.
     *
     * @param set is overwritten; its first {@code 2 * slots} words are used
     * @param slots a power of two, at least 128
     * @param masks receives for each place a bit for each K-mer that no earlier one equals
     * @param laterMasks the same for each K-mer that only some in earlier parts equal
     * @return false if the K-mers need more slots
     */
    boolean find(
        long[] places, int from, int to, long[] set, int slots, long[] masks, long[] laterMasks);
  }

  /**
   * Writes the words of a shard, from sorted pairs that hold positions. They must be zeroed, and
   * have room for four more than the buckets and the entries fill.
   */
  void writeShard(long[] pairs, int count, int buckets, long[] words);
}
