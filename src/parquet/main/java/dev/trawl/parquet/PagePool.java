package dev.trawl.parquet;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The buffers of pages, which the threads of a search reuse. A page may have a hundred megabytes,
 * and fresh memory for each would cost a good part of what decompressing it does. Thread-safe.
 */
final class PagePool {
  /** Smaller buffers are left to the collector. */
  private static final int SMALLEST_POOLED = 64 * Sizes.KIB;

  private final List<byte[]> idle = new ArrayList<>();

  /** What the copies that are being written have been admitted with. */
  private long admitted;

  Lease lease(Limits limits) {
    return new Lease(limits, false, 0);
  }

  /** With this one, only the start of a large page is read. */
  Lease leaseForSample(Limits limits) {
    return new Lease(limits, true, 0);
  }

  /** Waits until the other leases of this kind leave room for about this much. */
  synchronized Lease awaitLease(Limits limits, long footprint) {
    try {
      while (admitted > 0 && admitted + footprint > limits.page()) {
        wait();
      }
    } catch (InterruptedException e) {
      throw Failures.interrupted(e);
    }
    admitted += footprint;
    return new Lease(limits, false, footprint);
  }

  private synchronized void leave(long footprint) {
    admitted -= footprint;
    notifyAll();
  }

  /**
   * The smallest idle buffer that suits, or else null after as much is dropped as a new one has.
   */
  private synchronized byte @Nullable [] reuse(int size) {
    int best = -1;
    for (int i = 0; i < idle.size(); i++) {
      int length = idle.get(i).length;
      if (length >= size
          && length - size <= size / 2
          && (best < 0 || length < idle.get(best).length)) {
        best = i;
      }
    }
    if (best >= 0) {
      return idle.remove(best);
    }
    // A few are kept, as a page's two buffers differ in size and would displace each other.
    for (long dropped = 0; dropped < size && idle.size() > 2; ) {
      dropped += idle.remove(0).length;
    }
    return null;
  }

  private synchronized void keep(byte[] buffer) {
    idle.add(buffer);
  }

  /** The memory of one reader. */
  final class Lease implements AutoCloseable {
    final boolean isForSample;
    private final int largestPage;
    private final long mostBytes;
    private final long footprint;
    private final List<byte[]> buffers = new ArrayList<>();
    private long bytes;

    private Lease(Limits limits, boolean isForSample, long footprint) {
      this.largestPage = limits.page();
      this.mostBytes = limits.pages();
      this.isForSample = isForSample;
      this.footprint = footprint;
    }

    /** A buffer of at least this size, with any content. */
    byte[] take(int size) throws IOException {
      charge(size);
      if (size < SMALLEST_POOLED) {
        return new byte[size];
      }
      byte[] buffer = reuse(size);
      // A column's pages differ a little in size.
      buffer = buffer != null ? buffer : new byte[size + size / 16];
      buffers.add(buffer);
      return buffer;
    }

    /** Takes back a buffer that was asked for with this size. */
    void giveBack(byte[] buffer, int size) {
      refund(size);
      if (size >= SMALLEST_POOLED && buffers.remove(buffer)) {
        keep(buffer);
      }
    }

    /** Counts memory that is about to be allocated for a page. */
    void charge(long size) throws IOException {
      if (size > largestPage) {
        throw Limits.exceeded("a page has", largestPage);
      }
      bytes += size;
      if (bytes > mostBytes) {
        throw Limits.exceeded("the pages of a row have", mostBytes);
      }
    }

    void refund(long size) {
      bytes -= size;
    }

    @Override
    public void close() {
      for (byte[] buffer : buffers) {
        keep(buffer);
      }
      buffers.clear();
      leave(footprint);
    }
  }
}
