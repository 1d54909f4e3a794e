package dev.trawl.internal.kernel;

import java.nio.LongBuffer;

/**
 * An index of K-mers, as {@code trawl-seq} builds it and describes its parts. The buffers are
 * direct.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record KmerTables(
    int k,
    int minimizerLength,
    LongBuffer[] positionShards,
    LongBuffer[] repeatShards,
    LongBuffer[] referencePages,
    long[] stretches,
    int[] firstStretchOfBlock,
    int blockShift) {}
