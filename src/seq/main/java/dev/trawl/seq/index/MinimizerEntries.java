package dev.trawl.seq.index;

import static dev.trawl.seq.index.PositionTable.CROWDED;
import static dev.trawl.seq.index.PositionTable.HASH_HALF;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.kernel.IndexKernels;
import dev.trawl.internal.kernel.SequenceKernels;

/**
 * The positions of each minimizer, or a mark if it is crowded. All copies of a K-mer have the same
 * minimizer, so the first copies, which the table of repeats needs, are found among its runs.
 */
final class MinimizerEntries implements TableEntries {
  /**
   * A minimizer with more positions is crowded, which bounds the work for a lookup. A crowded one
   * takes an entry for each of its K-mers, so a lower bound would make a mammal's index larger.
   */
  private static final int MOST_POSITIONS = 128;

  private static final int RECENT = 1 << 10;

  /** A crowded minimizer's set of K-mers starts with at most this many slots. */
  private static final int FIRST_SLOTS = 1 << 15;

  private final PackedReference reference;
  private final Minimizers minimizers;
  private final Stretches stretches;
  private final boolean bySequence;

  /** The first copy of each K-mer whose minimizer is crowded. */
  final RepeatEntries repeats;

  /** Its first copy in each later sequence, if they are asked for. */
  final RepeatEntries laterCopies;

  private final SequenceKernels kernels;
  private final IndexKernels indexing;
  private final IndexKernels.CopyFinder copies;

  /** {@code bySequence} asks for the later copies. */
  MinimizerEntries(
      PackedReference reference,
      Minimizers minimizers,
      Stretches stretches,
      boolean bySequence,
      IndexResources resources) {
    this.reference = reference;
    this.minimizers = minimizers;
    this.stretches = stretches;
    this.bySequence = bySequence;
    this.kernels = resources.kernels();
    this.indexing = resources.indexing();
    repeats = new RepeatEntries(reference, minimizers.k(), kernels);
    laterCopies = new RepeatEntries(reference, minimizers.k(), kernels);
    int[] partStarts = new int[bySequence ? Math.max(1, reference.sequences()) : 1];
    for (int part = 0; part < partStarts.length; part++) {
      partStarts[part] = (int) reference.end(part - 1);
    }
    copies = indexing.copyFinder(reference.pages, minimizers.k(), partStarts);
  }

  @Override
  public int keyLength() {
    return minimizers.length();
  }

  @Override
  public long expectedRuns() {
    long kmers = stretches.kmers();
    return Math.min(kmers, minimizers.expectedRuns(kmers) + stretches.count());
  }

  /**
   * A read chooses the leftmost of tied minimizers, which is the rightmost here if the read is from
   * the other strand. So the K-mers with a tie are in two runs.
   */
  @Override
  public void list(Segment segment) {
    long[][] found = segment.roomForChoices();
    int k = minimizers.k();
    for (int from = 0; from < segment.length(); from += Segment.BLOCK) {
      int to = Math.min(segment.length(), from + Segment.BLOCK);
      int lefts = kernels.minimizers(segment.bases, from, to, k, keyLength(), false, found[0]);
      int rights = kernels.minimizers(segment.bases, from, to, k, keyLength(), true, found[1]);
      segment.reserve(lefts + rights);
      segment.runCount =
          indexing.listRuns(
              new IndexKernels.Choices(k, found[0], lefts, found[1], rights),
              segment.start(),
              stretches.bounds,
              stretches.at(segment.start() + from),
              segment.runs,
              segment.runCount);
    }
  }

  /** Of equal runs, keeps enough to show that their minimizer is crowded. */
  @Override
  public int thin(long segmentStart, long[] pairs, int from, int to) {
    long[] recent = new long[RECENT];
    int[] counts = new int[RECENT];
    int kept = from;
    for (int i = from; i < to; i++) {
      long place = Places.of(segmentStart, (int) pairs[i]);
      long bases =
          reference.word(Places.firstKmer(place)) << (64 - 2 * Math.min(32, minimizers.k()));
      int slot = (int) (Kmers.mix(bases + Places.shape(place)) >>> 32) & (RECENT - 1);
      if (counts[slot] == 0 || !areEqual(recent[slot], place)) {
        recent[slot] = place;
        counts[slot] = 0;
      }
      if (counts[slot]++ <= MOST_POSITIONS) {
        pairs[kept++] = pairs[i];
      }
    }
    return kept;
  }

  /** A run has at most K K-mers, so its first and last hold all of its bases. */
  private boolean areEqual(long place, long other) {
    long one = Places.firstKmer(place);
    long two = Places.firstKmer(other);
    int last = Places.kmers(place) - 1;
    return Places.shape(place) == Places.shape(other)
        && reference.areEqual(minimizers.k(), one, two)
        && reference.areEqual(minimizers.k(), one + last, two + last)
        && (!bySequence || reference.sequenceAt(one) == reference.sequenceAt(two));
  }

  @Override
  public Reducer newReducer() {
    return new Crowding();
  }

  private final class Crowding implements Reducer {
    /** Where the places of each crowded minimizer end. */
    private final IntList ends = new IntList();

    private long[] set = {};
    private long[] laterPlaces = {};
    private long[] laterMasks = {};

    @Override
    public int reduce(long[] pairs, int count, long[] places, long[] crowded) {
      ends.clear();
      int kept = 0;
      for (int i = 0, dropped = 0; i < count; ) {
        long hash = pairs[i] & HASH_HALF;
        if (i + MOST_POSITIONS < count && (pairs[i + MOST_POSITIONS] & HASH_HALF) == hash) {
          for (; i < count && (pairs[i] & HASH_HALF) == hash; i++) {
            crowded[dropped++] = places[(int) pairs[i]];
          }
          ends.add(dropped);
          pairs[kept++] = hash | CROWDED;
        } else {
          pairs[kept++] = hash | Places.keyPosition(places[(int) pairs[i++]]);
        }
      }
      if (ends.size() > 0) {
        addRepeats(crowded, places);
      }
      return kept;
    }

    private void addRepeats(long[] crowded, long[] masks) {
      if (laterMasks.length < masks.length) {
        laterPlaces = new long[masks.length];
        laterMasks = new long[masks.length];
      }
      int from = 0;
      for (int i = 0; i < ends.size(); from = ends.get(i++)) {
        long most = (long) (ends.get(i) - from) * minimizers.width();
        int slots = (int) Math.min(FIRST_SLOTS, Long.highestOneBit(2 * most));
        while (!copies.find(crowded, from, ends.get(i), setOf(slots), slots, masks, laterMasks)) {
          slots *= 4;
        }
      }
      System.arraycopy(crowded, 0, laterPlaces, 0, from);
      laterCopies.add(laterPlaces, laterMasks, from);
      repeats.add(crowded, masks, from);
    }

    private long[] setOf(int slots) {
      if (set.length < 2 * slots) {
        set = new long[2 * slots];
      }
      return set;
    }
  }
}
