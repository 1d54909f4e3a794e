package dev.trawl.simd;

import dev.trawl.internal.kernel.BulkHits;
import dev.trawl.spi.Hits;

/** Where a kernel writes its hits. A kernel returns early when the buffer may fill up. */
final class HitBuffer {
  /**
   * With less room, the kernels of {@code probe.h} and {@code bounded.h} might make no progress.
   */
  private static final int CAPACITY = 80_000;

  private static final ThreadLocal<long[]> OF_THREAD = new ThreadLocal<>();

  private HitBuffer() {}

  static long[] ofThread() {
    long[] buffer = OF_THREAD.get();
    if (buffer == null) {
      buffer = new long[CAPACITY];
      OF_THREAD.set(buffer);
    }
    return buffer;
  }

  /** Delivers the hits of a call that returned {@code result}, and returns the next position. */
  static int drain(long[] buffer, long result, Hits hits) {
    BulkHits.give(buffer, (int) result, hits);
    return (int) (result >>> 32);
  }
}
