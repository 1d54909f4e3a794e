package dev.trawl.formats;

import java.util.concurrent.atomic.AtomicLong;

/** The threads on which one file may be decoded, and the memory that all such files share. */
final class Parallelism {
  static final Parallelism NONE = new Parallelism(1, 0);

  private final int threads;
  private final AtomicLong spareBytes;

  /** With {@code blockBytes} for the blocks that are being decoded in parallel. */
  Parallelism(int threads, long blockBytes) {
    this.threads = threads;
    this.spareBytes = new AtomicLong(blockBytes);
  }

  int threads() {
    return threads;
  }

  /** Takes this much memory until it is given back, or returns false if there is too little. */
  boolean reserve(long bytes) {
    for (long spare = spareBytes.get(); spare >= bytes; spare = spareBytes.get()) {
      if (spareBytes.compareAndSet(spare, spare - bytes)) {
        return true;
      }
    }
    return false;
  }

  void giveBack(long bytes) {
    spareBytes.addAndGet(bytes);
  }
}
