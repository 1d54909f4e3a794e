package dev.trawl.internal.search;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The n-grams that several patterns hold, each with the IDs of its <em>holders</em>. An engine
 * reports equal strings under the lowest ID alone, and this table gives the others.
 *
 * <p>A first pass over the list finds the {@link RepeatedNgrams}. A second stores only the n-grams
 * that may be those. If the filters would exceed their share of memory, both passes are made for
 * one part of the hashes after another. Thread-safe once it is built.
 */
public final class SharedNgrams {
  static final int NONE = NgramTable.NONE;

  private final NgramTable ngrams = new NgramTable();
  private final HolderLists holders;

  /** By ID, how many distinct n-grams a pattern has. */
  private final int[] totals;

  /**
   * Builds the table, which may take a quarter of the budget, or else the {@code spareBytes}.
   *
   * @throws TrawlException if it needs more
   */
  SharedNgrams(Patterns patterns, Settings settings, long spareBytes) {
    long count = patterns.histogram().count();
    long mostWords = Sizes.clamp(settings.verifierBytes() / (2 * Long.BYTES), Sizes.MIB, Sizes.GIB);
    int parts = (int) (count / RepeatedNgrams.NGRAMS_PER_WORD / mostWords + 1);
    totals = new int[patterns.lastId() + 1];
    RepeatedNgrams first = new RepeatedNgrams(patterns, 0, parts, settings.threads());
    SharedNgramsBudget budget = new SharedNgramsBudget(first, parts, settings, spareBytes);
    budget.reserve(ngrams);
    try (HolderLists.Builder holdings = new HolderLists.Builder(count, settings)) {
      store(patterns, first, settings.threads(), holdings);
      for (int part = 1; part < parts; part++) {
        RepeatedNgrams next = new RepeatedNgrams(patterns, part, parts, settings.threads());
        store(patterns, next, settings.threads(), holdings);
      }
      holders =
          holdings.build(
              ngrams.size(), lastId(), repeating -> totals[repeating]--, budget::requireRoom);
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

  private void store(
      Patterns patterns, RepeatedNgrams repeated, int threads, HolderLists.Builder holdings) {
    NgramHashes.forEachBlock(
        patterns,
        threads,
        (block, hashes) -> {
          IntList indexes = new IntList();
          for (int i = 0; i < block.size(); i++) {
            if (repeated.isInPart(hashes[i])) {
              totals[block.id(i)]++;
              if (repeated.mayHold(hashes[i])) {
                indexes.add(i);
              }
            }
          }
          AtomicLong outer = Parallel.chargeTo(Parallel.SERIAL);
          store(block, hashes, indexes, holdings);
          Parallel.chargeTo(outer);
        });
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
