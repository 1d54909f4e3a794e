package dev.trawl;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Parallel;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Makes a lazy stream of a search that calls a handler. The search starts on a thread of its own
 * when the first match is wanted. It stops when the stream is closed, or else collected.
 */
final class MatchStream extends Spliterators.AbstractSpliterator<Match> {
  private static final Cleaner CLEANER = Cleaner.create();

  private final Producer producer;
  private Iterator<Match> taken = Collections.emptyIterator();

  private MatchStream(Producer producer) {
    super(Long.MAX_VALUE, ORDERED | NONNULL);
    this.producer = producer;
  }

  static Stream<Match> of(Consumer<MatchHandler> search) {
    Producer producer = new Producer(search);
    MatchStream matches = new MatchStream(producer);
    return StreamSupport.stream(matches, false)
        .onClose(CLEANER.register(matches, producer::stop)::clean);
  }

  @Override
  public boolean tryAdvance(Consumer<? super Match> action) {
    if (!taken.hasNext()) {
      try {
        taken = producer.take().iterator();
      } finally {
        Reference.reachabilityFence(this);
      }
    }
    if (!taken.hasNext()) {
      return false;
    }
    action.accept(taken.next());
    return true;
  }

  /** Runs the search, a little ahead of the consumer. It holds no reference to the stream. */
  private static final class Producer implements MatchHandler {
    private static final int MOST_WAITING = 8192;

    private final Consumer<MatchHandler> search;
    private List<Match> waiting = new ArrayList<>();
    private @Nullable Thread thread;
    private @Nullable Throwable failure;
    private boolean ended;
    private boolean stopped;

    Producer(Consumer<MatchHandler> search) {
      this.search = search;
    }

    /** The next matches, or none at the end. A failure comes after the matches before it. */
    synchronized List<Match> take() {
      if (thread == null && !stopped) {
        thread = Parallel.start("trawl-stream", this::run);
      }
      try {
        Failures.stopIfInterrupted();
        while (waiting.isEmpty() && !ended && !stopped) {
          await();
        }
      } catch (TrawlException interrupted) {
        stop();
        throw interrupted;
      }
      if (stopped) {
        throw new IllegalStateException("the stream of matches is closed");
      }
      if (waiting.isEmpty() && failure != null) {
        throw Failures.rethrow(failure);
      }
      List<Match> matches = waiting;
      waiting = new ArrayList<>();
      notifyAll();
      return matches;
    }

    @Override
    public synchronized boolean onMatch(long start, long end, int id) {
      while (waiting.size() == MOST_WAITING && !stopped) {
        await();
      }
      if (waiting.isEmpty()) {
        notifyAll();
      }
      waiting.add(new Match(start, end, id));
      return !stopped;
    }

    synchronized void stop() {
      stopped = true;
      notifyAll();
      if (thread != null) {
        thread.interrupt();
      }
    }

    private void run() {
      Throwable thrown = null;
      try {
        search.accept(this);
      } catch (Throwable e) {
        thrown = e;
      }
      synchronized (this) {
        failure = thrown;
        ended = true;
        notifyAll();
      }
    }

    @SuppressWarnings("WaitNotInLoop") // Each caller has the loop.
    private void await() {
      try {
        wait();
      } catch (InterruptedException e) {
        throw Failures.interrupted(e);
      }
    }
  }
}
