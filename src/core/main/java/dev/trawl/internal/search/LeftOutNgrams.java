package dev.trawl.internal.search;

import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.Exclusions;
import dev.trawl.internal.pattern.Labels;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;
import java.util.Arrays;
import java.util.BitSet;

/** Works out which of a list's n-grams an allow list has too, or too many patterns hold. */
public final class LeftOutNgrams {
  private final Patterns patterns;
  private final Settings settings;

  /** For each block, the indexes of its n-grams that are left out. */
  private final BitSet[] byBlock;

  /** The allow list's n-grams that the list has not been compared with yet. */
  private NgramTable allowed = new NgramTable();

  private interface Test {
    boolean leavesOut(long hash, byte[] text, int from, int to);
  }

  private LeftOutNgrams(Patterns patterns, Settings settings) {
    this.patterns = patterns;
    this.settings = settings;
    byBlock = new BitSet[patterns.blocks()];
    Arrays.setAll(byBlock, block -> new BitSet());
  }

  /** The list with these exclusions in place of any that it has. See {@link Exclusions}. */
  public static Patterns apply(Patterns list, Patterns allowed, int mostShared, Settings settings) {
    if (list.rules().ngrams() == 0) {
      return list.with(new Exclusions(allowed, mostShared, Labels.NONE));
    }
    int threads = settings.threads();
    Patterns whole = list.exclusions() == null ? list : list.with(null).resurveyed(threads);
    LeftOutNgrams found = new LeftOutNgrams(whole, settings);
    if (mostShared > 0) {
      found.markShared(mostShared);
    }
    found.markAllowed(allowed);
    return whole.with(new Exclusions(allowed, mostShared, found.byId())).resurveyed(threads);
  }

  private void markShared(int most) {
    SharedNgrams shared = new SharedNgrams(patterns, settings, settings.tableBytes());
    mark(
        (hash, text, from, to) -> {
          int ngram = shared.find(hash, text, from, to);
          return ngram != SharedNgrams.NONE && shared.holders(ngram) > most;
        });
  }

  /** An allow list that exceeds its share of memory takes several passes. */
  private void markAllowed(Patterns allowList) {
    long mostBytes = Math.min(settings.tableBytes() / 3, Sizes.GIB / 2);
    NgramHashes.forEachBlock(
        allowList,
        1,
        (block, hashes) -> {
          allowed.beginText();
          for (int i = 0; i < block.size(); i++) {
            allowed.add(hashes[i], block.bytes(), block.start(i), block.start(i) + block.length(i));
          }
          if (allowed.footprint() > mostBytes) {
            markGathered();
          }
        });
    markGathered();
  }

  private void markGathered() {
    if (allowed.size() > 0) {
      mark((hash, text, from, to) -> allowed.find(hash, text, from, to) != NgramTable.NONE);
      allowed = new NgramTable();
    }
  }

  private void mark(Test test) {
    NgramHashes.forEachBlock(
        patterns,
        settings.threads(),
        (block, hashes) -> {
          BitSet marked = byBlock[block.written().number()];
          for (int i = 0; i < block.size(); i++) {
            int from = block.start(i);
            if (test.leavesOut(hashes[i], block.bytes(), from, from + block.length(i))) {
              marked.set(i);
            }
          }
        });
  }

  /** A stored list has other blocks, but the same IDs. */
  private Labels byId() {
    Labels.Builder bits = new Labels.Builder(settings.spoolBytes());
    PatternReader block = patterns.newReader();
    for (int number = 0; number < byBlock.length; number++) {
      BitSet marked = byBlock[number];
      if (!marked.isEmpty()) {
        patterns.read(number, block);
      }
      for (int next = marked.nextSetBit(0); next >= 0; ) {
        int id = block.id(next);
        int end = block.firstIndexOf(id + 1);
        bits.add(id, marked.get(block.firstIndexOf(id), end).toByteArray());
        next = marked.nextSetBit(end);
      }
    }
    return bits.build();
  }
}
