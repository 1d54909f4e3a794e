package dev.trawl.internal.pipeline;

import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.BatchReader;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.sink.BatchSink;
import java.util.ArrayDeque;
import java.util.Deque;

/** Lends a search its batches and their scan buffers. Thread-safe. */
final class BatchPool {
  private final SearchState search;
  private final BatchReader reader;
  private final BatchSink sink;

  // Last in, first out: the buffer that was used last is the one still in cache.
  private final Deque<Batch> idleBatches = new ArrayDeque<>();
  private final Deque<ScanBuffers> idleBuffers = new ArrayDeque<>();

  BatchPool(SearchState search, BatchReader reader, BatchSink sink) {
    this.search = search;
    this.reader = reader;
    this.sink = sink;
  }

  synchronized Batch takeBatch() {
    return idleBatches.isEmpty() ? reader.newBatch() : idleBatches.pop();
  }

  synchronized ScanBuffers takeBuffers() {
    return idleBuffers.isEmpty()
        ? new ScanBuffers(search, sink.kind(), sink.withinLines())
        : idleBuffers.pop();
  }

  /** A compacted batch is only a copy, and is not reused. */
  synchronized void release(Batch batch) {
    if (!batch.isCompacted()) {
      idleBatches.push(batch);
    }
  }

  void release(ScanBuffers buffers) {
    buffers.clear();
    releaseUnused(buffers);
  }

  /** Takes back buffers that have been given no text. */
  synchronized void releaseUnused(ScanBuffers buffers) {
    idleBuffers.push(buffers);
  }
}
