package dev.trawl.internal.pipeline;

import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.sink.SliceResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A batch that has been loaded and not yet delivered. */
sealed interface PendingBatch extends Accountable {
  /** The objects around a batch, which matter once its text is gone. */
  int OVERHEAD = 512;

  /** A batch that was read early, whole or compacted, and will be scanned in its turn. */
  record Unscanned(Batch batch) implements PendingBatch {}

  /** A compacted batch that waits for a round, with the spans to verify and the keys that hit. */
  record Waiting(Batch batch, Spans spans, LongList keys) implements PendingBatch {
    @Override
    public long footprint() {
      return OVERHEAD + batch.footprint() + 16L * (keys.size() + spans.size());
    }
  }

  /**
   * A batch ready for delivery. Its buffers hold the cursor, if the sink needs its text in order.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Processed(Batch batch, @Nullable ScanBuffers buffers, SliceResult[] result)
      implements PendingBatch {}

  Batch batch();

  @Override
  default long footprint() {
    return OVERHEAD + batch().footprint();
  }

  static LongList keysOf(List<PendingBatch> batches) {
    LongList keys = new LongList();
    for (PendingBatch scanned : batches) {
      if (scanned instanceof Waiting waiting) {
        keys.addAll(waiting.keys().array(), waiting.keys().size());
      }
    }
    return keys;
  }

  static long spanBytesOf(List<PendingBatch> batches) {
    long bytes = 0;
    for (PendingBatch scanned : batches) {
      bytes += scanned instanceof Waiting waiting ? waiting.spans().totalLength() : 0;
    }
    return bytes;
  }
}
