package dev.trawl.internal.search;

import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.automaton.PrefixChains;
import dev.trawl.internal.base.Parallel;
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

    // A text is read by two automata at most, so older ones are added to the counts and released.
    // Only their chains are kept, so that the tables of a past round can be collected.
    private final List<PrefixChains> automata = new ArrayList<>();
    private final List<long[]> chainCounts = new ArrayList<>();

    /** Counts by the number of a shared n-gram, plus one. */
    private final PatternCounts sharedCounts = new PatternCounts();

    private @Nullable SharedNgrams shared;

    public void add(int id) {
      counts.add(id, 1);
    }

    public void add(int id, long count) {
      counts.add(id, count);
    }

    /** Ends a thread's use. Counts of more than {@code most} patterns are moved to the total. */
    public void giveBack(long most) {
      limitTo(most);
      idle.add(this);
    }

    private void limitTo(long most) {
      if (counts.size() > most) {
        synchronized (PatternCounter.this) {
          AtomicLong outer = Parallel.chargeTo(Parallel.SERIAL);
          total.addAll(counts);
          Parallel.chargeTo(outer);
        }
        counts.clear();
      }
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

    /** Counts by pattern index, in which a pattern also stands for all its prefixes. */
    long[] chainCounts(Automaton automaton) {
      return chainCounts(automaton.chains());
    }

    private long[] chainCounts(PrefixChains chains) {
      int index = automata.indexOf(chains);
      if (index >= 0) {
        return chainCounts.get(index);
      }
      if (automata.size() == 2) {
        flushOldest();
      }
      long[] fresh = new long[chains.patterns().size()];
      automata.add(chains);
      chainCounts.add(fresh);
      return fresh;
    }

    private void addAll(ThreadCounts other) {
      counts.addAll(other.counts);
      sharedCounts.addAll(other.sharedCounts);
      shared = shared == null ? other.shared : shared;
      // Adding arrays is much faster than spreading each thread's counts to the patterns.
      for (int i = 0; i < other.automata.size(); i++) {
        long[] sums = chainCounts(other.automata.get(i));
        long[] added = other.chainCounts.get(i);
        for (int pattern = 0; pattern < sums.length; pattern++) {
          sums[pattern] += added[pattern];
        }
      }
    }

    private void flushOldest() {
      PrefixChains chains = automata.remove(0);
      long[] byIndex = chainCounts.remove(0);
      chains.spreadToPrefixes(byIndex);
      for (int pattern = 0; pattern < byIndex.length; pattern++) {
        if (byIndex[pattern] > 0) {
          counts.add(chains.patterns().id(pattern), byIndex[pattern]);
        }
      }
    }
  }

  /** Counts that no other thread uses until they are given back. */
  public ThreadCounts borrow() {
    ThreadCounts counts = idle.poll();
    return counts == null ? new ThreadCounts() : counts;
  }

  /** The sum over all threads, once counting is over. */
  public PatternCounts total() {
    if (!idle.isEmpty()) {
      List<ThreadCounts> parts = new ArrayList<>(idle);
      idle.clear();
      ThreadCounts sum = sumOf(parts);
      while (!sum.automata.isEmpty()) {
        sum.flushOldest();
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
