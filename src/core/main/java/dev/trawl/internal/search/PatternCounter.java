package dev.trawl.internal.search;

import dev.trawl.internal.automaton.PrefixChains;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Counts matches by pattern ID. Each thread has its own counts. */
public final class PatternCounter {
  private final Queue<ThreadCounts> idle = new ConcurrentLinkedQueue<>();

  private PatternCounts total = new PatternCounts();

  /** One thread's counts. */
  public final class ThreadCounts {
    private final PatternCounts counts = new PatternCounts();

    /** For how many patterns it may keep counts between uses. */
    private final long most;

    // A text is read by two automata at most, so older ones are added to the counts and released.
    // Only their chains are kept, so that the tables of a past round can be collected.
    private final List<ChainCounts> automata = new ArrayList<>();

    /** Counts by the number of a shared n-gram, plus one. */
    private final PatternCounts sharedCounts = new PatternCounts();

    private @Nullable SharedNgrams shared;

    private ThreadCounts(long most) {
      this.most = most;
    }

    public void add(int id) {
      counts.add(id, 1);
    }

    public void add(int id, long count) {
      counts.add(id, count);
    }

    /** Ends a thread's use. If it has counts for too many patterns, they are moved to the total. */
    public void giveBack() {
      for (int i = 0; i < automata.size(); i++) {
        automata.get(i).limitTo(most, counts);
      }
      if (counts.size() + sharedCounts.size() > most) {
        synchronized (PatternCounter.this) {
          AtomicLong outer = Parallel.chargeTo(Parallel.SERIAL);
          total.addAll(counts);
          flushShared();
          Parallel.chargeTo(outer);
        }
        counts.clear();
      }
      idle.add(this);
    }

    /** Counts a match for each pattern that holds the n-gram. */
    void addShared(SharedNgrams table, int ngram) {
      shared = table;
      sharedCounts.add(ngram + 1, 1);
    }

    private void flushShared() {
      if (shared == null) {
        return;
      }
      HolderLists.Reader ids = shared.newReader();
      for (int key : sharedCounts.ids()) {
        long count = sharedCounts.get(key);
        ids.start(key - 1);
        for (int left = shared.holders(key - 1); left > 0; left--) {
          total.add(ids.next(), count);
        }
      }
      sharedCounts.clear();
    }

    ChainCounts chainCounts(PrefixChains chains) {
      for (ChainCounts known : automata) {
        if (known.chains.equals(chains)) {
          return known;
        }
      }
      if (automata.size() == 2) {
        automata.remove(0).addTo(counts);
      }
      ChainCounts fresh = new ChainCounts(chains, most * Settings.BYTES_PER_COUNT);
      automata.add(fresh);
      return fresh;
    }

    private void addAll(ThreadCounts other) {
      counts.addAll(other.counts);
      sharedCounts.addAll(other.sharedCounts);
      shared = shared == null ? other.shared : shared;
      // Adding arrays is much faster than spreading each thread's counts to the patterns.
      for (ChainCounts added : other.automata) {
        chainCounts(added.chains).addAll(added);
      }
    }
  }

  /**
   * Counts that no other thread uses until they are given back.
   *
   * @param most for how many patterns they may then be kept apart from the total
   */
  public ThreadCounts borrow(long most) {
    ThreadCounts counts = idle.poll();
    return counts == null ? new ThreadCounts(most) : counts;
  }

  /** The sum over all threads, once counting is over. */
  public PatternCounts total() {
    if (!idle.isEmpty()) {
      List<ThreadCounts> parts = new ArrayList<>(idle);
      idle.clear();
      ThreadCounts sum = sumOf(parts);
      for (ChainCounts marks : sum.automata) {
        marks.addTo(sum.counts);
      }
      if (total.size() == 0) {
        total = sum.counts;
      } else {
        total.addAll(sum.counts);
      }
      sum.flushShared();
    }
    return total;
  }

  /** Adds them in pairs, side by side, so that the time grows with the logarithm of the threads. */
  private static ThreadCounts sumOf(List<ThreadCounts> parts) {
    while (parts.size() > 2) {
      int pairs = parts.size() / 2;
      int kept = parts.size() - pairs;
      Parallel.Worker adder = pair -> parts.get(pair).addAll(parts.get(kept + pair));
      Parallel.forEach(pairs, pairs, () -> adder);
      parts.subList(kept, parts.size()).clear();
    }
    if (parts.size() == 2) {
      parts.get(0).addAll(parts.get(1));
    }
    return parts.get(0);
  }
}
