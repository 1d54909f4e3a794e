package dev.trawl.internal.kernel;

import dev.trawl.spi.Hits;

/** A receiver that takes a kernel's buffer of hits as it is. */
public interface BulkHits extends Hits {
  /** Takes {@code count} hits, each a value above its position. */
  void addAll(long[] hits, int count);

  /** Gives such hits to any receiver. */
  static void give(long[] hits, int count, Hits receiver) {
    if (receiver instanceof BulkHits bulk) {
      bulk.addAll(hits, count);
    } else {
      for (int i = 0; i < count; i++) {
        receiver.add((int) hits[i], (int) (hits[i] >>> 32));
      }
    }
  }
}
