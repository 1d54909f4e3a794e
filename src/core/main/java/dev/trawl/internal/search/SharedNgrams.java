package dev.trawl.internal.search;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.filter.Bloom;
import dev.trawl.internal.filter.Hashes;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;
import java.util.BitSet;
import java.util.List;

/**
 * The n-grams that several patterns hold, each with the IDs of its <em>holders</em>. An engine
 * reports equal strings under the lowest ID alone, and this table gives the others.
 *
 * <p>A first pass over the list finds, with two Bloom filters, the hashes that may occur twice. A
 * second stores only the n-grams that have those. If the filters would exceed their share of
 * memory, both passes are made for one part of the hashes after another. Thread-safe once it is
 * built.
 */
public final class SharedNgrams {
  static final int NONE = NgramTable.NONE;

  /** About one n-gram in a hundred is then stored although it is not shared. */
  private static final int NGRAMS_PER_WORD = 4;

  private final NgramTable ngrams = new NgramTable();
  private final HolderLists holders;
  private final int parts;

  /** By ID, how many distinct n-grams a pattern has. */
  private final int[] totals;

  SharedNgrams(Patterns patterns, Settings settings) {
    long count = patterns.histogram().count();
    long mostWords = Sizes.clamp(settings.verifierBytes() / (2 * Long.BYTES), Sizes.MIB, Sizes.GIB);
    parts = (int) (count / NGRAMS_PER_WORD / mostWords + 1);
    totals = new int[patterns.lastId() + 1];
    try (HolderLists.Builder holdings = new HolderLists.Builder(count, settings)) {
      for (int part = 0; part < parts; part++) {
        storeRepeated(patterns, part, settings.threads(), holdings);
      }
      holders = holdings.build(ngrams.size(), lastId(), repeating -> totals[repeating]--);
    }
  }

  /** No pattern has a higher ID. */
  public int lastId() {
    return totals.length - 1;
  }

  /** How many distinct n-grams the pattern with this ID has. */
  public int total(int id) {
    return totals[id];
  }

  /** Visits the patterns that hold any of some {@link RecordTally#common} n-grams, and how many. */
  public void forEachHolder(List<Integer> common, PatternCounts.Visitor visitor) {
    BitSet any = new BitSet();
    for (int set : common) {
      any.or(holders.set(set));
    }
    for (int id = any.nextSetBit(0); id >= 0; id = any.nextSetBit(id + 1)) {
      visitor.count(id, heldBy(id, common));
    }
  }

  /** How many of some {@link RecordTally#common} n-grams the pattern with this ID holds. */
  public int heldBy(int id, List<Integer> common) {
    int held = 0;
    for (int i = 0; i < common.size(); i++) {
      held += holders.set(common.get(i)).get(id) ? 1 : 0;
    }
    return held;
  }

  /** The number of the n-gram in {@code text[from, to)}, or {@link #NONE} if it has one holder. */
  int find(long hash, byte[] text, int from, int to) {
    int ngram = ngrams.find(hash, text, from, to);
    return ngram != NONE && holders(ngram) > 1 ? ngram : NONE;
  }

  int holders(int ngram) {
    return holders.size(ngram);
  }

  /** See {@link HolderLists#setOf}. */
  int setOf(int ngram) {
    return holders.setOf(ngram);
  }

  HolderLists.Reader newReader() {
    return holders.new Reader();
  }

  private void storeRepeated(
      Patterns patterns, int part, int threads, HolderLists.Builder holdings) {
    long[] repeated = repeatedHashes(patterns, part, threads);
    NgramHashes.forEachBlock(
        patterns,
        threads,
        (block, hashes) -> {
          IntList indexes = new IntList();
          for (int i = 0; i < block.size(); i++) {
            if (isIn(part, hashes[i])) {
              totals[block.id(i)]++;
              if (Bloom.contains(repeated, hashes[i])) {
                indexes.add(i);
              }
            }
          }
          store(block, hashes, indexes, holdings);
        });
  }

  /** A Bloom filter of a part's hashes that occur more than once. */
  private long[] repeatedHashes(Patterns patterns, int part, int threads) {
    int words = (int) (patterns.histogram().count() / NGRAMS_PER_WORD / parts + 1);
    long[] seen = new long[words];
    long[] repeated = new long[words];
    NgramHashes.forEachBlock(
        patterns,
        threads,
        (block, hashes) -> {
          synchronized (seen) {
            for (int i = 0; i < block.size(); i++) {
              if (isIn(part, hashes[i])) {
                int slot = Bloom.slot(hashes[i], words);
                long bits = Bloom.bits(hashes[i]);
                if ((bits & ~seen[slot]) == 0) {
                  repeated[slot] |= bits;
                }
                seen[slot] |= bits;
              }
            }
          }
        });
    return repeated;
  }

  private boolean isIn(int part, long hash) {
    return parts == 1 || Bloom.slot(Hashes.mix(hash), parts) == part;
  }

  private synchronized void store(
      PatternReader block, long[] hashes, IntList indexes, HolderLists.Builder holdings) {
    ngrams.beginText();
    for (int next = 0; next < indexes.size(); next++) {
      int i = indexes.get(next);
      int from = block.start(i);
      holdings.add(ngrams.add(hashes[i], block.bytes(), from, from + block.length(i)), block.id(i));
    }
  }
}
