package dev.trawl.seq;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.seq.index.RunHits;
import dev.trawl.seq.index.Sequences;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the hits of the index into a queue of matches, by start and then by offset. A pattern has
 * one match at a start on each strand: that of its first K-mer with those letters. With runs, one
 * entry stands for matches at consecutive starts.
 */
final class KmerRuns implements Consumer<RunHits> {
  /** Says whether the K-mer at a start of the text is a match on that strand. */
  interface Filter {
    boolean accepts(int start, boolean reversed);
  }

  // The fields of an entry. The offset is the lowest of its K-mers', and has no sign.
  private static final int START = 0;
  private static final int COUNT = 1;
  private static final int OFFSET = 2;
  private static final int ID = 3;
  private static final int FIELDS = 4;

  private static final long NO_OFFSET = Long.MAX_VALUE;
  private static final int INDEX_BITS = 31;

  private final Probes probes;
  private final Sequences patterns;
  private final @Nullable Filter filter;

  private int[] entries = {};
  private int size;
  private boolean keepsRuns;

  // The pattern that was looked up last, and its offsets.
  private int pattern;
  private long patternStart;
  private long patternEnd;

  /** The hits of one run, each an offset above an index. */
  private final LongList byOffset = new LongList();

  /** Their matches, as {@link #keyOf} gives them. */
  private final LongList keys = new LongList();

  /** For each K-mer of the run and each strand, its lowest offset in one pattern. */
  private final long[] lowest = new long[2 * SequenceKernels.WIDEST_WINDOW];

  KmerRuns(Probes probes, @Nullable Filter filter) {
    this.probes = probes;
    this.patterns = probes.excerpts().patterns();
    this.filter = filter;
    Arrays.fill(lowest, NO_OFFSET);
  }

  void clear(boolean withRuns) {
    size = 0;
    keepsRuns = withRuns && filter == null;
  }

  int size() {
    return size;
  }

  int start(int entry) {
    return entries[FIELDS * entry + START];
  }

  int count(int entry) {
    return entries[FIELDS * entry + COUNT];
  }

  long offset(int entry) {
    return Integer.toUnsignedLong(entries[FIELDS * entry + OFFSET]);
  }

  int id(int entry) {
    return entries[FIELDS * entry + ID];
  }

  @Override
  public void accept(RunHits hits) {
    if (hits.size() > 1) {
      addSeveral(hits);
    } else if (keepsRuns) {
      append(hits.start(0), hits.count(0), hits.lowestOffset(0), hits.isReversed(0));
    } else {
      for (int kmer = 0; kmer < hits.count(0); kmer++) {
        append(hits.start(0) + kmer, 1, hits.offset(0, kmer), hits.isReversed(0));
      }
    }
  }

  private void addSeveral(RunHits hits) {
    byOffset.clear();
    for (int hit = 0; hit < hits.size(); hit++) {
      byOffset.add(hits.lowestOffset(hit) << INDEX_BITS | hit);
    }
    byOffset.sortDistinct();
    keys.clear();
    for (int first = 0, end = 0; first < byOffset.size(); first = end) {
      long offset = byOffset.get(first) >>> INDEX_BITS;
      enterPatternAt(offset);
      do {
        end++;
      } while (end < byOffset.size() && byOffset.get(end) >>> INDEX_BITS < patternEnd);
      if (end - first == 1 && keepsRuns) {
        int hit = hitAt(first);
        keys.add(
            keyOf(
                hits.start(hit) - hits.runStart(), offset, hits.isReversed(hit), hits.count(hit)));
      } else {
        addKeysOfKmers(hits, first, end);
      }
    }
    keys.sortDistinct();
    for (int i = 0; i < keys.size(); i++) {
      long key = keys.get(i);
      append(
          hits.runStart() + (int) (key >>> 40),
          (int) key & 0x7f,
          key >>> 8 & 0xffffffffL,
          (key & 0x80) != 0);
    }
  }

  /** The hits {@code [first, end)} of {@link #byOffset} are in one pattern. */
  private void addKeysOfKmers(RunHits hits, int first, int end) {
    int used = 0;
    for (int rank = first; rank < end; rank++) {
      int hit = hitAt(rank);
      int slot = 2 * (hits.start(hit) - hits.runStart()) + (hits.isReversed(hit) ? 1 : 0);
      for (int kmer = 0; kmer < hits.count(hit); kmer++, slot += 2) {
        lowest[slot] = Math.min(lowest[slot], hits.offset(hit, kmer));
      }
      used = Math.max(used, slot - 1);
    }
    for (int kmer = 0, count; 2 * kmer < used; kmer += count) {
      count = 1;
      while (keepsRuns && 2 * (kmer + count) < used && goesOn(kmer + count)) {
        count++;
      }
      if (lowest[2 * kmer] != NO_OFFSET) {
        keys.add(keyOf(kmer, lowest[2 * kmer], false, count));
      }
      if (lowest[2 * kmer + 1] != NO_OFFSET) {
        keys.add(keyOf(kmer, lowest[2 * kmer + 1] - (count - 1), true, count));
      }
    }
    Arrays.fill(lowest, 0, used + used % 2, NO_OFFSET);
  }

  /** Whether a K-mer follows the one before on both strands, and the same strand has the lower. */
  private boolean goesOn(int kmer) {
    long forward = lowest[2 * kmer - 2];
    long reverse = lowest[2 * kmer - 1];
    return lowest[2 * kmer] == (forward == NO_OFFSET ? NO_OFFSET : forward + 1)
        && lowest[2 * kmer + 1] == (reverse == NO_OFFSET ? NO_OFFSET : reverse - 1)
        && Long.compare(lowest[2 * kmer], lowest[2 * kmer + 1]) == Long.compare(forward, reverse);
  }

  /** A number that sorts matches as the queue has them. */
  private static long keyOf(int kmer, long offset, boolean reversed, int count) {
    return (long) kmer << 40 | offset << 8 | (reversed ? 0x80 : 0) | count;
  }

  private int hitAt(int rank) {
    return (int) byOffset.get(rank) & Integer.MAX_VALUE;
  }

  private void enterPatternAt(long offset) {
    if (offset < patternStart || offset >= patternEnd) {
      pattern = patterns.sequenceAt(offset);
      patternStart = patterns.offset(pattern);
      patternEnd = patterns.offset(pattern + 1);
    }
  }

  private void append(int start, int count, long offset, boolean reversed) {
    if (filter != null && !filter.accepts(start, reversed)) {
      return;
    }
    enterPatternAt(offset);
    int at = FIELDS * size++;
    if (at == entries.length) {
      entries = Arrays.copyOf(entries, FIELDS * Sizes.grown(size, size));
    }
    entries[at + START] = start;
    entries[at + COUNT] = count;
    entries[at + OFFSET] = (int) offset;
    entries[at + ID] = probes.idInIndex(pattern, reversed);
  }
}
