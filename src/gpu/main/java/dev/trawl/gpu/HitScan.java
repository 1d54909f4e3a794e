package dev.trawl.gpu;

import static java.util.Objects.requireNonNull;

import dev.trawl.spi.Hits;
import dev.trawl.spi.Scan;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A scan by kernels that append their hits to the output. It declines if they overflow it. */
final class HitScan implements Scan {
  private static final int FEWEST_EARLY_HITS = 32;

  private final CallBuffers buffers;
  private final int length;
  private final int capacity;
  private final AtomicInteger latestHits;

  /** How many hits are read back before their count is known, which usually saves a wait. */
  private final int early;

  private @Nullable HitList hits;

  /**
   * Queues the kernels, and the reading of their hits.
   *
   * @param length how many positions the text has
   * @param latestHits how many hits the table's latest text had. About as many are read back early.
   */
  HitScan(CallBuffers buffers, int length, AtomicInteger latestHits, Runnable kernels) {
    this(buffers, length, buffers.pairCapacity(), latestHits, kernels);
  }

  /** The same for kernels that keep something else in the output, after this many hits. */
  HitScan(
      CallBuffers buffers, int length, int capacity, AtomicInteger latestHits, Runnable kernels) {
    this.capacity = capacity;
    this.buffers = buffers;
    this.length = length;
    this.latestHits = latestHits;
    int likely = latestHits.get();
    int most = Math.min(capacity, Tiling.parts(length, Long.BYTES));
    early = Math.min(likely + likely / 2 + FEWEST_EARLY_HITS, most);
    buffers.launchThreads(Kernel.CLEAR_WORDS, 1, 0, buffers.hitCount.memory, 1);
    kernels.run();
    buffers.hitCount.download(0, Integer.BYTES);
    buffers.output.download(0, early * Long.BYTES);
  }

  @Override
  public boolean await() {
    buffers.await();
    int count = buffers.hitCount.host.getInt(0);
    if (Integer.compareUnsigned(count, capacity) > 0) {
      return false;
    }
    latestHits.set(count);
    if (count > early) {
      buffers.output.download(early * Long.BYTES, (count - early) * Long.BYTES);
      buffers.await();
    }
    hits = new HitList(buffers.pairs(count), length);
    return true;
  }

  @Override
  public void read(int from, int to, boolean onePerLine, Hits found) {
    requireNonNull(hits).read(from, to, found);
  }
}
