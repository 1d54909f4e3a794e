package dev.trawl.internal.pipeline;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Spans;
import java.util.List;

/** A scanned batch on its way to the sink. */
sealed interface Work<B extends Batch, R> {
  /** One that needs only delivering. Its bench holds the cursor; a shrunk batch is not reusable. */
  record Digested<B extends Batch, R>(B batch, Bench<B> bench, R result, boolean reusable)
      implements Work<B, R> {}

  /** A shrunk one that waits for a round, with the spans to clean up and the keys that hit. */
  record Waiting<B extends Batch, R>(B batch, Spans spans, LongList keys) implements Work<B, R> {}

  B batch();

  static LongList keysOf(List<? extends Work<?, ?>> works) {
    LongList keys = new LongList();
    for (Work<?, ?> work : works) {
      if (work instanceof Waiting<?, ?> waiting) {
        keys.addAll(waiting.keys().array(), waiting.keys().size());
      }
    }
    return keys;
  }

  static long spanBytesOf(List<? extends Work<?, ?>> works) {
    long bytes = 0;
    for (Work<?, ?> work : works) {
      bytes += work instanceof Waiting<?, ?> waiting ? waiting.spans().totalLength() : 0;
    }
    return bytes;
  }
}
