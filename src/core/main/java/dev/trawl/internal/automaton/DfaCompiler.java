package dev.trawl.internal.automaton;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.spi.DfaTables;
import java.util.Random;

/** Gives the hottest nodes of an NFA dense rows, and leaves the others as they are. */
final class DfaCompiler {
  /** A table this small stays in cache in any order, so its states are not ranked. */
  private static final int CACHED_BYTES = 256 * Sizes.KIB;

  /** Text like the sample visits at most about this many times as many states as the sample. */
  private static final int VISITED_MARGIN = 64;

  /**
   * One thread builds the rows. If they take this share of the text that each thread reads, they
   * cost little beside reading it.
   */
  private static final int TEXT_BYTES_PER_SPARE_BYTE = 16;

  private final Nfa nfa;
  private final PrefixChains chains;
  private final Settings settings;
  private final byte[] classOf = new byte[256];
  private final int classes;

  DfaCompiler(Nfa nfa, PrefixChains chains, Settings settings) {
    this.nfa = nfa;
    this.chains = chains;
    this.settings = settings;
    this.classes = assignClasses();
  }

  StateMachine compile(int longestPattern, Workload workload, long mostHotBytes) {
    int pitch = classes + 1;
    long rowBytes = 4L * pitch;
    // Dense rows take time to build, so a short text gets fewer of them.
    long hotBytes = Math.min(mostHotBytes, 4 * workload.textBytes());
    int hotCount = (int) Sizes.clamp(hotBytes / rowBytes, 1, nfa.size());
    boolean staysCached = hotCount == nfa.size() && rowBytes * hotCount <= CACHED_BYTES;
    boolean ranked = settings.uses(Optimization.HOT_STATES) && !staysCached;
    // It holds the counts of visits first, so that no second array of this size is needed.
    int[] stateOf = new int[nfa.size()];
    LongList visited = ranked ? visit(workload.sample(), stateOf) : new LongList();
    if (hotCount < nfa.size() && visited.size() > 0) {
      // Some states stay cold anyway, and rows that the text never reaches would only cost time.
      long eachReads = workload.textBytes() / Math.max(2, settings.threads());
      long spare = eachReads / TEXT_BYTES_PER_SPARE_BYTE / rowBytes;
      hotCount = (int) Math.min(hotCount, spare + (long) VISITED_MARGIN * visited.size());
    }
    int[] hot = hottest(visited, stateOf, hotCount);
    if (settings.uses(Optimization.STATE_SHUFFLING)) {
      shuffleAllButFirst(hot);
    }
    int[] rows = new int[hotCount * pitch];
    number(hot, pitch, stateOf);
    // In the NFA's order, a node's failure link has its row already.
    for (int node = 0, filled = 0; filled < hotCount; node++) {
      if ((stateOf[node] & Dfa.PLACE) < rows.length) {
        Failures.stopIfInterrupted(filled++);
        fillRow(rows, stateOf, node);
      }
    }
    int[] none = {};
    DfaTables tables =
        hotCount == nfa.size()
            ? new DfaTables(
                longestPattern, classes, classOf, rows, new byte[0], none, none, none, none)
            : new DfaTables(
                longestPattern,
                classes,
                classOf,
                rows,
                nfa.labels,
                nfa.firstChild,
                nfa.fail,
                stateOf,
                nfa.results);
    boolean shuffled = settings.uses(Optimization.ALPHABET_SHUFFLING);
    boolean replicated = settings.uses(Optimization.REPLICATION);
    return shuffled || replicated
        ? new ScatteredDfa(tables, shuffled, replicated)
        : new Dfa(tables);
  }

  /** Each byte of a pattern gets a column, and all other bytes share one. */
  private int assignClasses() {
    boolean[] used = new boolean[256];
    for (int node = 1; node < nfa.size(); node++) {
      used[nfa.labels[node] & 0xff] = true;
    }
    int count = 0;
    int others = -1;
    for (int value = 0; value < 256; value++) {
      if (!used[value] && others < 0) {
        others = count++;
      }
      classOf[value] = (byte) (used[value] ? count++ : others);
    }
    return count;
  }

  /**
   * Counts the sample's visits, and returns the visited nodes, most visited first, in the low
   * halves of words. A visit also counts for the failure link, which thus ranks higher: a hot
   * node's link is always hot.
   */
  private LongList visit(byte[] sample, int[] visits) {
    for (int at = sample.length - 1, node = 0; at >= 0; at--) {
      node = nfa.step(node, sample, at);
      visits[node]++;
    }
    LongList visited = new LongList();
    for (int node = nfa.size() - 1; node > 0; node--) {
      if (visits[node] > 0) {
        visits[nfa.fail[node]] += visits[node];
        visited.add((long) -visits[node] << 32 | node);
      }
    }
    visited.sortDistinct();
    return visited;
  }

  /** The root, the visited nodes, and then the shallowest. */
  private static int[] hottest(LongList visited, int[] visits, int count) {
    int[] hot = new int[count];
    int size = 1;
    for (int i = 0; i < visited.size() && size < count; i++) {
      hot[size++] = (int) visited.get(i);
    }
    for (int node = 1; size < count; node++) {
      if (visits[node] == 0) {
        hot[size++] = node;
      }
    }
    return hot;
  }

  private static void shuffleAllButFirst(int[] nodes) {
    Random random = new Random(nodes.length);
    for (int i = nodes.length - 1; i > 1; i--) {
      int other = 1 + random.nextInt(i);
      int node = nodes[other];
      nodes[other] = nodes[i];
      nodes[i] = node;
    }
  }

  private void number(int[] hot, int pitch, int[] stateOf) {
    int[] results = nfa.results;
    for (int node = 0, firstCold = hot.length * pitch; node < stateOf.length; node++) {
      stateOf[node] = firstCold + node;
      if (results[node] != PrefixChains.NONE) {
        stateOf[node] |=
            Math.min(Dfa.MOST_WEIGHT, chains.size(results[node])) << DfaTables.WEIGHT_SHIFT;
      }
    }
    for (int rank = 0; rank < hot.length; rank++) {
      stateOf[hot[rank]] = (stateOf[hot[rank]] & ~Dfa.PLACE) | rank * pitch;
    }
  }

  private void fillRow(int[] rows, int[] stateOf, int node) {
    int row = stateOf[node] & Dfa.PLACE;
    System.arraycopy(rows, stateOf[nfa.fail[node]] & Dfa.PLACE, rows, row, classes);
    for (int child = nfa.firstChild[node]; child < nfa.firstChild[node + 1]; child++) {
      rows[row + (classOf[nfa.labels[child] & 0xff] & 0xff)] = stateOf[child];
    }
    rows[row + classes] = nfa.results[node];
  }
}
