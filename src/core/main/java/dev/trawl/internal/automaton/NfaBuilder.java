package dev.trawl.internal.automaton;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.spi.DfaTables;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Builds the trie a level at a time, as a radix sort would: a node is a run of the patterns, and
 * sorting that run by its next byte gives the children. The passes over a level that miss the cache
 * are shared among threads.
 */
final class NfaBuilder {
  /** The DFA keeps a cold node's number, above its dense rows, in 28 bits. */
  private static final int MOST_NODES = (1 << DfaTables.WEIGHT_SHIFT) - (1 << 24);

  private static final int INSERTION_SORT = 24;
  private static final int FIRST_CAPACITY = 1 << 20;

  /** A pass over this many patterns or nodes repays starting a thread. */
  private static final int CHUNK = 1 << 15;

  private final PatternSet patterns;
  private final PrefixChains chains;
  private final int threads;

  private final int[] rootRow = new int[256];
  private byte[] labels = {};
  private int[] firstChild = {};
  private int[] fail = {};
  private int[] results = {};
  private int size = 1;
  private int mostNodes;
  private int depth;

  // The patterns that reach this depth, by rising node; each one's node; and its next byte plus
  // one, or 0 if it ends here.
  private final int[] order;
  private final int[] nodes;
  private final char[] keys;
  private int open;

  private final int[] spare;

  private interface Pass {
    void run(int from, int to);
  }

  NfaBuilder(PatternSet patterns, PrefixChains chains, int threads) {
    this.patterns = patterns;
    this.chains = chains;
    this.threads = threads;
    order = patterns.distinct();
    open = order.length;
    nodes = new int[open];
    keys = new char[open];
    spare = new int[open];
  }

  /** The automaton, or null if it has more than {@code limit} nodes. */
  @Nullable Nfa build(long limit) {
    mostNodes = (int) Math.min(Math.min(limit, MOST_NODES), patterns.totalBytes() + 1L);
    if (mostNodes < 1) {
      return null;
    }
    resize(Math.min(mostNodes, FIRST_CAPACITY));
    firstChild[0] = 1;
    results[0] = PrefixChains.NONE;
    for (depth = 0; open > 0; depth++) {
      Failures.stopIfInterrupted();
      if (!addLevel()) {
        return null;
      }
    }
    firstChild[size] = size;
    return new Nfa(labels, firstChild, fail, results, rootRow, size, patterns.longest());
  }

  private boolean addLevel() {
    boolean small = open <= CHUNK;
    if (small) {
      readKeys(0, open);
      sortRuns(0, open);
    } else {
      inChunks(0, open, this::readKeys);
      inChunks(0, open, this::sortRuns);
    }
    int first = size;
    if (!addChildren()) {
      return false;
    }
    if (depth == 0) {
      linkToRoot();
    } else if (small) {
      linkFailures(first, size);
    } else {
      inChunks(first, size, this::linkFailures);
    }
    return true;
  }

  private void inChunks(int from, int to, Pass pass) {
    Parallel.forEach(
        threads,
        (to - from + CHUNK - 1) / CHUNK,
        () -> chunk -> pass.run(from + chunk * CHUNK, Math.min(to, from + (chunk + 1) * CHUNK)));
  }

  /** A pass of its own, so that the cache misses of many patterns overlap. */
  private void readKeys(int from, int to) {
    byte[] bytes = patterns.bytes();
    int[] bounds = patterns.bounds();
    for (int i = from; i < to; i++) {
      int at = bounds[order[i] + 1] - 1 - depth;
      keys[i] = (char) (at < bounds[order[i]] ? 0 : (bytes[at] & 0xff) + 1);
    }
  }

  /** Sorts by key each node's run that starts in {@code [from, to)}. */
  private void sortRuns(int from, int to) {
    int start = from;
    while (start > 0 && start < to && nodes[start] == nodes[start - 1]) {
      start++;
    }
    for (int end; start < to; start = end) {
      boolean sorted = true;
      for (end = start + 1; end < open && nodes[end] == nodes[start]; end++) {
        sorted &= keys[end - 1] <= keys[end];
      }
      if (!sorted && end - start > INSERTION_SORT) {
        countingSort(start, end);
      } else if (!sorted) {
        insertionSort(start, end);
      }
    }
  }

  /**
   * Moves each pattern to its node's child, and links those that end. A new node's parent is left
   * in {@link #fail}. Returns false if there are too many nodes.
   */
  private boolean addChildren() {
    int kept = 0;
    for (int i = 0, node = -1, key = 0; i < open; i++) {
      if (nodes[i] != node) {
        node = nodes[i];
        key = 0;
        firstChild[node] = size;
      }
      if (keys[i] == 0) {
        // The patterns are distinct, so only this one ends here.
        chains.link(order[i], results[node]);
        results[node] = order[i];
        continue;
      }
      if (keys[i] != key) {
        if (size == labels.length && !grow()) {
          return false;
        }
        key = keys[i];
        labels[size] = (byte) (key - 1);
        fail[size++] = node;
      }
      order[kept] = order[i];
      nodes[kept++] = size - 1;
    }
    open = kept;
    return true;
  }

  private void linkToRoot() {
    for (int node = 1; node < size; node++) {
      rootRow[labels[node] & 0xff] = node;
      results[node] = PrefixChains.NONE;
    }
  }

  /** It reads only shallower nodes, which are complete. */
  private void linkFailures(int from, int to) {
    for (int node = from; node < to; node++) {
      fail[node] = Nfa.next(labels, firstChild, fail, rootRow, fail[fail[node]], labels[node]);
      results[node] = results[fail[node]];
    }
  }

  /**
   * Makes room for the most nodes that can still be added. Growing by that much at once leaves no
   * large arrays behind, and wastes little, since few patterns share a node so far into a large
   * trie.
   */
  private boolean grow() {
    if (size == mostNodes) {
      return false;
    }
    long bytesLeft = 0;
    for (int i = 0; i < open; i++) {
      bytesLeft += patterns.length(order[i]) - depth;
    }
    resize((int) Math.min(mostNodes, size + bytesLeft));
    return true;
  }

  private void resize(int capacity) {
    labels = Arrays.copyOf(labels, capacity);
    firstChild = Arrays.copyOf(firstChild, capacity + 1);
    fail = Arrays.copyOf(fail, capacity);
    results = Arrays.copyOf(results, capacity);
  }

  private void insertionSort(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      char key = keys[i];
      int pattern = order[i];
      int j = i;
      for (; j > from && keys[j - 1] > key; j--) {
        keys[j] = keys[j - 1];
        order[j] = order[j - 1];
      }
      keys[j] = key;
      order[j] = pattern;
    }
  }

  private void countingSort(int from, int to) {
    int[] buckets = new int[258];
    for (int i = from; i < to; i++) {
      buckets[keys[i] + 1]++;
    }
    buckets[0] = from;
    for (int key = 1; key < buckets.length; key++) {
      buckets[key] += buckets[key - 1];
    }
    for (int i = from; i < to; i++) {
      spare[buckets[keys[i]]++] = order[i];
    }
    System.arraycopy(spare, from, order, from, to - from);
    for (int key = 0, i = from; i < to; key++) {
      for (; i < buckets[key]; i++) {
        keys[i] = (char) key;
      }
    }
  }
}
