package dev.trawl.spi;

import java.nio.LongBuffer;

/**
 * An index of K-mers, as {@code trawl-seq} builds it and describes its parts. The buffers are
 * direct.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record KmerTables(
    int k,
    int minimizerLength,
    Shard[] positionShards,
    Shard[] repeatShards,
    LongBuffer[] referencePages,
    long bases,
    long[] stretches,
    int[] firstStretchOfBlock,
    int blockShift) {
  /**
   * A shard with its dimensions. The words may come from a file, so no index that they hold is used
   * without a check.
   *
   * @param capacity how many entries may be read
   */
  public record Shard(LongBuffer words, int buckets, int capacity) {}
}
