package dev.trawl.internal.searcher;

import org.jspecify.annotations.Nullable;

/**
 * A searcher that one thread may close while others use it. A long call takes a {@link Lease}, and
 * the list is released when the last one ends. A short call takes none, as that would cost more
 * than its search: if it then needs the released file, the read throws. Thread-safe.
 */
public final class SearcherHandle {
  private volatile @Nullable Searcher searcher;
  private int leases;

  public SearcherHandle(Searcher searcher) {
    this.searcher = searcher;
  }

  /** Keeps the searcher's list readable until it is closed. */
  public final class Lease implements AutoCloseable {
    private final Searcher leased;

    private Lease(Searcher leased) {
      this.leased = leased;
    }

    public Searcher searcher() {
      return leased;
    }

    @Override
    public void close() {
      synchronized (SearcherHandle.this) {
        leases--;
        releaseIfUnused(leased);
      }
    }
  }

  /**
   * The searcher, for a short call.
   *
   * @throws IllegalStateException if this is closed
   */
  public Searcher get() {
    Searcher open = searcher;
    if (open == null) {
      throw new IllegalStateException("the dictionary is closed");
    }
    return open;
  }

  public synchronized Lease lease() {
    Lease lease = new Lease(get());
    leases++;
    return lease;
  }

  /** Refuses further calls, and does not wait for those that are running. */
  public synchronized void close() {
    Searcher open = searcher;
    if (open != null) {
      searcher = null;
      releaseIfUnused(open);
    }
  }

  private void releaseIfUnused(Searcher last) {
    if (searcher == null && leases == 0) {
      last.list().close();
    }
  }
}
