package dev.trawl.formats;

import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.kernel.Lz4Codec;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A hash of buffers that must be taken in order. The thread that reads a file only queues them, and
 * the one that is about to reuse a buffer hashes it, so that reading and hashing overlap.
 */
final class DeferredHash {
  private final Lz4Codec.Hash hash;
  private final Queue<Piece> queue = new ConcurrentLinkedQueue<>();
  private final AtomicLong hashingTime = new AtomicLong();

  @SuppressWarnings("ArrayRecordComponent") // A buffer is told by its identity.
  private record Piece(byte[] buffer, int length) {}

  DeferredHash(Lz4Codec.Hash hash) {
    this.hash = hash;
  }

  /** Adds the start of a buffer, which must not change until it has been released. */
  void add(byte[] buffer, int length) {
    queue.add(new Piece(buffer, length));
  }

  /** Hashes the queue as far as this buffer, if it is there. Any thread may call it. */
  void release(byte[] buffer) {
    while (isQueued(buffer)) {
      AtomicLong outer = Parallel.chargeTo(hashingTime);
      hashOldest();
      Parallel.chargeTo(outer);
    }
  }

  /** Hashes all that has been added. */
  void catchUp() {
    while (!queue.isEmpty()) {
      hashOldest();
    }
  }

  synchronized int value() {
    catchUp();
    return hash.value();
  }

  private boolean isQueued(byte[] buffer) {
    for (Piece piece : queue) {
      if (piece.buffer == buffer) {
        return true;
      }
    }
    return false;
  }

  /** A piece leaves the queue only once it has been read. */
  private synchronized void hashOldest() {
    Piece oldest = queue.peek();
    if (oldest != null) {
      hash.update(oldest.buffer, 0, oldest.length);
      queue.remove();
    }
  }
}
