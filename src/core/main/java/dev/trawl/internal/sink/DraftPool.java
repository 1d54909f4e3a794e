package dev.trawl.internal.sink;

import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lends the {@link Draft}s of a search their chunks, within its share of memory. Thread-safe. */
final class DraftPool {
  private static final int LARGEST_CHUNK = 128 * Sizes.KIB;

  private final Deque<byte[]> idle = new ArrayDeque<>();
  private final int chunkBytes;
  private final long mostForOne;
  private long unallocated;

  DraftPool(Settings settings, long bytes) {
    long forOne = Math.min(bytes / 2 / settings.threads(), 64L * settings.batchBytes());
    chunkBytes = (int) Sizes.clamp(forOne / 4, OutputBuffer.LONGEST_NUMBER, LARGEST_CHUNK);
    mostForOne = forOne / chunkBytes;
    unallocated = bytes / chunkBytes;
  }

  /** Another chunk for a draft that has this many, or null if it may have no more. */
  byte @Nullable [] take(int held) {
    synchronized (this) {
      if (held >= mostForOne || (idle.isEmpty() && unallocated == 0)) {
        return null;
      }
      if (!idle.isEmpty()) {
        return idle.pop();
      }
      unallocated--;
    }
    return new byte[chunkBytes];
  }

  synchronized void release(List<byte[]> chunks) {
    for (byte[] chunk : chunks) {
      idle.push(chunk);
    }
  }
}
