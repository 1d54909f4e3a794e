package dev.trawl.seq.index;

import static dev.trawl.internal.kernel.SequenceKernels.reverseComplement;

import dev.trawl.internal.base.LongList;
import org.jspecify.annotations.Nullable;

/**
 * Looks up runs of K-mers in a table, and compares the candidates with the reference. Runs are
 * taken in groups, and each step is a short loop over a group, so that its cache misses overlap.
 */
final class Lookups {
  private static final int GROUP = 512;

  private final PackedReference reference;
  private final Stretches stretches;
  private final Ranges leftOut;
  private final PositionTable table;
  private final int k;

  /** How many bases a key is the hash of. */
  private final int keyLength;

  /** Takes the K-mers of the runs with a crowded minimizer, each as a run of its own. */
  private final @Nullable Lookups repeats;

  /** Of the repeats only: lists each K-mer in the other sequences that hold it. */
  private final @Nullable Lookups laterCopies;

  private final long[] bases;

  // For each run: its read, its key and where that starts, and its K-mers [first, end).
  private final int[] readOf = new int[GROUP];
  private final long[] keys = new long[GROUP];
  private final int[] positions = new int[GROUP];
  private final int[] firsts = new int[GROUP];
  private final int[] ends = new int[GROUP];
  private final long[] buckets = new long[GROUP];

  /** For each run, a bit for each of its K-mers that has been counted. */
  private final long[] found = new long[GROUP];

  private final int[] passed = new int[GROUP];

  /** Each has a run above a position in the reference. */
  private final long[] candidates = new long[GROUP];

  /** Receives the loads whose only purpose is to fill the cache, so that they are not dropped. */
  private final long[] prefetched = new long[GROUP];

  private final int[] crowded = new int[GROUP];
  private int size;
  private boolean[] forwardOnly = {};
  private int[] counts = {};
  private int enough;

  /** Null while K-mers are counted. */
  private @Nullable LongList hits;

  /** The position in the text of position 0 of the bases. */
  private int offset;

  /** The runs will lie in {@code bases}. */
  Lookups(KmerIndex index, long[] bases) {
    this(
        index,
        index.positions,
        index.minimizers.length(),
        new Lookups(index, index.repeats, index.k(), null, laterCopiesOf(index, bases), bases),
        null,
        bases);
  }

  private Lookups(
      KmerIndex index,
      PositionTable table,
      int keyLength,
      @Nullable Lookups repeats,
      @Nullable Lookups laterCopies,
      long[] bases) {
    this.reference = index.reference();
    this.stretches = index.stretches;
    this.leftOut = index.leftOut;
    this.k = index.k();
    this.table = table;
    this.keyLength = keyLength;
    this.repeats = repeats;
    this.laterCopies = laterCopies;
    this.bases = bases;
  }

  private static @Nullable Lookups laterCopiesOf(KmerIndex index, long[] bases) {
    PositionTable table = index.laterCopies;
    return table == null ? null : new Lookups(index, table, index.k(), null, null, bases);
  }

  /** The K-mers that are found will be added to their reads' counts, until those have enough. */
  void reset(boolean[] forwardOnly, int[] counts, int enough) {
    this.forwardOnly = forwardOnly;
    this.counts = counts;
    this.enough = enough;
    hits = null;
    if (repeats != null) {
      repeats.reset(forwardOnly, counts, enough);
    }
  }

  /** The K-mers that are found will be listed, as {@link RunCounter#list} says. */
  void reset(boolean[] forwardOnly, LongList hits, int offset) {
    this.forwardOnly = forwardOnly;
    this.hits = hits;
    this.offset = offset;
    if (repeats != null) {
      repeats.reset(forwardOnly, hits, offset);
    }
    if (laterCopies != null) {
      laterCopies.reset(forwardOnly, hits, offset);
    }
  }

  void add(int read, int position, int first, int end) {
    readOf[size] = read;
    positions[size] = position;
    firsts[size] = first;
    ends[size] = end;
    keys[size] = Kmers.key(bases, position, keyLength);
    if (++size == GROUP) {
      flush();
    }
  }

  void flush() {
    int count = size;
    size = 0;
    loadBuckets(count);
    int passedCount = filter(count);
    prefetchEntries(passedCount);
    if (hits != null) {
      for (int i = 0; i < passedCount; i++) {
        list(passed[i], hits);
      }
      return;
    }
    int crowdedCount = verifyEntries(passedCount);
    if (repeats != null) {
      for (int i = 0; i < crowdedCount; i++) {
        addKmers(crowded[i], repeats);
      }
      repeats.flush();
    }
  }

  private void loadBuckets(int count) {
    for (int run = 0; run < count; run++) {
      buckets[run] = table.bucket(keys[run]);
    }
  }

  private int filter(int count) {
    int kept = 0;
    for (int run = 0; run < count; run++) {
      passed[kept] = run;
      kept += PositionTable.mayHold(buckets[run], keys[run]) ? 1 : 0;
    }
    return kept;
  }

  private void prefetchEntries(int count) {
    for (int i = 0; i < count; i++) {
      int run = passed[i];
      prefetched[i] = table.entry(keys[run], PositionTable.firstEntry(buckets[run]) + 1);
    }
  }

  /** Returns how many of the runs are crowded. */
  private int verifyEntries(int count) {
    int crowdedCount = 0;
    int waiting = 0;
    for (int i = 0; i < count; i++) {
      int run = passed[i];
      long key = keys[run];
      boolean isCrowded = false;
      found[run] = 0;
      for (int at = PositionTable.firstEntry(buckets[run]), end = table.endEntry(key);
          at < end;
          at++) {
        long entry = table.entry(key, at);
        if (PositionTable.mayBelongTo(entry, key)) {
          long position = PositionTable.positionOf(entry);
          isCrowded |= position == PositionTable.CROWDED;
          candidates[waiting] = (long) run << 32 | position;
          waiting += reference.holds(position) ? 1 : 0;
          if (waiting == GROUP) {
            verify(waiting);
            waiting = 0;
          }
        }
      }
      if (isCrowded) {
        crowded[crowdedCount++] = run;
      }
    }
    verify(waiting);
    return crowdedCount;
  }

  private void verify(int count) {
    for (int i = 0; i < count; i++) {
      prefetched[i] = reference.word(candidates[i] & 0xffffffffL);
    }
    for (int i = 0; i < count; i++) {
      int run = (int) (candidates[i] >>> 32);
      int read = readOf[run];
      if (counts[read] < enough && Long.bitCount(found[run]) < ends[run] - firsts[run]) {
        long position = candidates[i] & 0xffffffffL;
        long matched = matchingKmers(run, position, false);
        if (!forwardOnly[read]) {
          matched |= matchingKmers(run, position, true);
        }
        counts[read] += Long.bitCount(matched & ~found[run]);
        found[run] |= matched;
      }
    }
  }

  private void list(int run, LongList into) {
    long key = keys[run];
    int before = into.size();
    boolean isCrowded = false;
    for (int at = PositionTable.firstEntry(buckets[run]), end = table.endEntry(key);
        at < end;
        at++) {
      long entry = table.entry(key, at);
      long position = PositionTable.positionOf(entry);
      if (PositionTable.mayBelongTo(entry, key)) {
        isCrowded |= position == PositionTable.CROWDED;
        if (reference.holds(position)) {
          listHit(run, position, false, into);
          if (!forwardOnly[readOf[run]]) {
            listHit(run, position, true, into);
          }
        }
      }
    }
    if (laterCopies != null) {
      laterCopies.add(readOf[run], positions[run], firsts[run], ends[run]);
      laterCopies.flush();
    }
    // If the minimizer has a position, the mark was another key's.
    if (isCrowded && into.size() == before && repeats != null) {
      for (int kmer = firsts[run]; kmer < ends[run]; kmer++) {
        repeats.add(readOf[run], kmer, kmer, kmer + 1);
      }
      repeats.flush();
    }
  }

  private void listHit(int run, long position, boolean reversed, LongList into) {
    for (long bits = matchingKmers(run, position, reversed);
        bits != 0;
        bits &= bits + (bits & -bits)) {
      int skipped = Long.numberOfTrailingZeros(bits);
      int count = Long.numberOfTrailingZeros(~(bits >>> skipped));
      int kmer = firsts[run] + skipped;
      into.add((long) (kmer + offset) << 32 | kmerPosition(run, kmer, position, reversed));
      into.add((long) (firsts[run] + offset) << 32 | count << 1 | (reversed ? 1 : 0));
    }
  }

  /** Where a K-mer of the run starts in the reference, with the key at this position. */
  private long kmerPosition(int run, long kmer, long position, boolean reversed) {
    long beforeKey = positions[run] - kmer;
    return position - (reversed ? k - keyLength - beforeKey : beforeKey);
  }

  /** A bit for each K-mer of the run that is in the reference, with its key at this position. */
  private long matchingKmers(int run, long position, boolean reversed) {
    int at = positions[run];
    int right = commonPrefix(Kmers.word(bases, at), strand(position, 0, reversed));
    if (right == 32) {
      right += commonPrefix(Kmers.word(bases, at + 32), strand(position, 32, reversed));
    }
    if (right < keyLength) {
      return 0;
    }
    int left =
        Long.numberOfLeadingZeros(Kmers.word(bases, at - 32) ^ strand(position, -32, reversed)) / 2;
    if (left + right < k) {
      return 0;
    }
    int stretch = stretches.at(position);
    long before = position - stretches.start(stretch);
    long after = stretches.end(stretch) - position - keyLength;
    long first = Math.max(firsts[run], at - Math.min(left, reversed ? after : before));
    long end =
        Math.min(ends[run], at + Math.min(right, keyLength + (reversed ? before : after)) - k + 1);
    long bits = first < end ? ((1L << (end - first)) - 1) << (first - firsts[run]) : 0;
    for (long kmer = first; leftOut.count() > 0 && kmer < end; kmer++) {
      if (leftOut.contains(kmerPosition(run, kmer, position, reversed) - Kmers.MARGIN)) {
        bits &= ~(1L << (kmer - firsts[run]));
      }
    }
    return bits;
  }

  /** 32 bases of one strand, from {@code offset} after the start of the key on that strand. */
  private long strand(long position, int offset, boolean reversed) {
    return reversed
        ? reverseComplement(reference.word(position + keyLength - 32 - offset))
        : reference.word(position + offset);
  }

  private static int commonPrefix(long one, long other) {
    return Long.numberOfTrailingZeros(one ^ other) / 2;
  }

  private void addKmers(int run, Lookups to) {
    for (int kmer = firsts[run]; kmer < ends[run] && counts[readOf[run]] < enough; kmer++) {
      if ((found[run] >>> (kmer - firsts[run]) & 1) == 0) {
        to.add(readOf[run], kmer, kmer, kmer + 1);
      }
    }
  }
}
