package dev.trawl.internal.search;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.WordSorter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;

/**
 * For each shared n-gram, the IDs of the patterns that hold it. They are stored as differences of
 * seven bits to a byte. The holders of a <em>common</em> n-gram, which a large share of the
 * patterns have, are a set of bits instead. Equal sets, as all n-grams of a prompt have, are stored
 * once.
 */
final class HolderLists {
  /** Spreads the n-grams' numbers over the sorter's partitions. */
  private static final int SPREAD = 0x9e3779b9;

  /** Its inverse, modulo 2^32. */
  private static final int UNSPREAD = 0x144cbc89;

  static final int MOST_BYTES_PER_ID = 5;

  /** Beside those of its holders' IDs. */
  static final int BYTES_PER_NGRAM = 2 * Integer.BYTES;

  /** An n-gram is common if this many patterns hold it, and also one in this many. */
  private static final int COMMON = 32;

  /** Where an n-gram's differences start, or the complement of the number of its set. */
  private final int[] starts;

  private final int[] sizes;
  private byte[] differences = new byte[Bytes.PADDING];
  private int filled;
  private final List<BitSet> sets = new ArrayList<>();
  private final Map<BitSet, Integer> setNumbers = new HashMap<>();

  /** Takes the pairs in any order, and sorts on disk what exceeds its share of memory. */
  static final class Builder implements AutoCloseable {
    private final WordSorter sorter;
    private final WordSorter.Writer writer;

    Builder(long mostPairs, Settings settings) {
      sorter = new WordSorter(mostPairs, settings.roundBytes());
      writer = sorter.newWriter();
    }

    void add(int ngram, int id) {
      int spread = ngram * SPREAD;
      writer.add((long) spread << 32 | id);
    }

    /**
     * {@code repeats} gets an ID for each pair that was added again, and {@code grown} the bytes
     * that the IDs take so far.
     */
    HolderLists build(int ngrams, int lastId, IntConsumer repeats, LongConsumer grown) {
      writer.flush();
      HolderLists lists = new HolderLists(ngrams);
      int common = Math.max(COMMON, lastId / COMMON);
      sorter.forEachRun(
          1,
          (pairs, count) -> {
            lists.append(pairs, count, common, repeats);
            grown.accept(lists.filled + (long) lists.sets.size() * (lastId / Byte.SIZE));
          });
      return lists;
    }

    @Override
    public void close() {
      sorter.close();
    }
  }

  /** A cursor over one n-gram's IDs, which rise. */
  final class Reader {
    private int at;
    private int id;

    void start(int ngram) {
      at = starts[ngram];
      id = 0;
    }

    int next() {
      if (at < 0) {
        id = sets.get(~at).nextSetBit(id + 1);
        return id;
      }
      for (int shift = 0; ; shift += 7) {
        byte part = differences[at++];
        id += (part & 0x7f) << shift;
        if (part >= 0) {
          return id;
        }
      }
    }
  }

  private HolderLists(int ngrams) {
    starts = new int[ngrams];
    sizes = new int[ngrams];
  }

  int size(int ngram) {
    return sizes[ngram];
  }

  /** The number of a common n-gram's set of holders. It is negative for any other n-gram. */
  int setOf(int ngram) {
    return ~starts[ngram];
  }

  BitSet set(int number) {
    return sets.get(number);
  }

  /** Takes sorted pairs, among which are all those of their n-grams. */
  private void append(long[] pairs, int count, int common, IntConsumer repeats) {
    for (int from = 0, to = 0; from < count; from = to) {
      int ngram = (int) (pairs[from] >>> 32) * UNSPREAD;
      for (; to < count && pairs[to] >>> 32 == pairs[from] >>> 32; to++) {
        if (to > from && pairs[to] == pairs[to - 1]) {
          repeats.accept((int) pairs[to]);
        } else {
          sizes[ngram]++;
        }
      }
      starts[ngram] = sizes[ngram] >= common ? ~putSet(pairs, from, to) : putList(pairs, from, to);
    }
  }

  private int putSet(long[] pairs, int from, int to) {
    BitSet ids = new BitSet((int) pairs[to - 1] + 1);
    for (int i = from; i < to; i++) {
      ids.set((int) pairs[i]);
    }
    Integer known = setNumbers.putIfAbsent(ids, sets.size());
    if (known != null) {
      return known;
    }
    sets.add(ids);
    return sets.size() - 1;
  }

  private int putList(long[] pairs, int from, int to) {
    int start = filled;
    for (int i = from, previous = 0; i < to; previous = (int) pairs[i++]) {
      if ((int) pairs[i] > previous) {
        put((int) pairs[i] - previous);
      }
    }
    return start;
  }

  private void put(int difference) {
    differences = Bytes.withRoom(differences, Math.addExact(filled, MOST_BYTES_PER_ID));
    int rest = difference;
    for (; rest > 0x7f; rest >>>= 7) {
      differences[filled++] = (byte) (rest | 0x80);
    }
    differences[filled++] = (byte) rest;
  }
}
