package dev.trawl.internal.filter;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.HashBuffer;
import dev.trawl.internal.kernel.VectorKernels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Buffers one thread's additions to a shared Bloom filter. Atomic updates would wait for each cache
 * miss in turn, so hashes are sorted into regions, and a region's are added together under its
 * lock.
 */
final class BloomWriter {
  private static final int REGIONS = HashBuffer.REGIONS;

  private final Shared target;
  private final HashBuffer buffer;
  private final @Nullable VectorKernels kernels;

  /** The words under construction, in a number that divides evenly into regions. */
  static final class Shared {
    final long[] words;
    private final Object[] locks = new Object[REGIONS];

    Shared(int words) {
      this.words = new long[(words + REGIONS - 1) & -REGIONS];
      Arrays.setAll(locks, region -> new Object());
    }
  }

  BloomWriter(Shared target, int depth, @Nullable VectorKernels kernels) {
    this.target = target;
    this.buffer = new HashBuffer(depth);
    this.kernels = kernels;
  }

  /** How many hashes a region's buffer should hold for a thread's share of a filter. */
  static int depthFor(long shareBytes) {
    // Not a power of two, or the regions would compete for the same cache sets.
    return (int) Sizes.clamp(shareBytes >> 19, 1, 32) * 128 + 8;
  }

  HashBuffer buffer() {
    return buffer;
  }

  void add(long hash, int rotation) {
    int region = buffer.add(hash, rotation);
    if (buffer.sizes()[region] == buffer.depth()) {
      flush(region);
    }
  }

  /** Empties the buffer if a kernel could not add another pattern to it. */
  void makeRoom() {
    if (buffer.isNearlyFull()) {
      flush();
    }
  }

  void flush() {
    for (int region = 0; region < REGIONS; region++) {
      flush(region);
    }
  }

  private void flush(int region) {
    int from = region * buffer.depth();
    int count = buffer.sizes()[region];
    synchronized (target.locks[region]) {
      if (kernels == null) {
        insert(target.words, buffer.hashes(), from, from + count);
      } else {
        kernels.insertHashes(target.words, buffer.hashes(), from, count);
      }
    }
    buffer.sizes()[region] = 0;
  }

  private static void insert(long[] words, long[] hashes, int from, int to) {
    for (int i = from; i < to; i++) {
      long hash = hashes[i];
      words[Bloom.slot(hash, words.length)] |= Long.rotateLeft(Bloom.bits(hash), (int) hash);
    }
  }
}
