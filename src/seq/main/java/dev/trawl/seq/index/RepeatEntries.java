package dev.trawl.seq.index;

import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.kernel.IndexKernels;
import dev.trawl.internal.kernel.SequenceKernels;
import java.nio.LongBuffer;

/**
 * Some copies of the K-mers whose minimizer is crowded. They are gathered, as a bit for each
 * position, while the table of minimizers is built.
 */
final class RepeatEntries implements TableEntries, Accountable {
  private final int k;
  private final SequenceKernels kernels;
  private final int words;

  /** Empty until a K-mer is added, since most lists have none. */
  private LongBuffer bits = LongBuffer.allocate(0);

  private long count;

  RepeatEntries(PackedReference reference, int k, SequenceKernels kernels) {
    this.k = k;
    this.kernels = kernels;
    words = (int) ((reference.bases() + Kmers.MARGIN) >>> 6) + 2;
  }

  /**
   * Adds K-mers of some {@link Places}. Each has a mask, with a bit for each of its K-mers. Both
   * arrays are overwritten.
   */
  synchronized void add(long[] places, long[] masks, int placeCount) {
    // Without a branch in the second loop, its cache misses overlap.
    int marked = 0;
    for (int i = 0; i < placeCount; i++) {
      places[marked] = Places.firstKmer(places[i]);
      masks[marked] = masks[i];
      count += Long.bitCount(masks[i]);
      marked += Long.signum(masks[i]);
    }
    if (marked > 0 && bits.limit() == 0) {
      bits = kernels.allocate(words);
    }
    LongBuffer all = bits;
    for (int i = 0; i < marked; i++) {
      int word = (int) (places[i] >>> 6);
      all.put(word, all.get(word) | masks[i] << places[i]);
      all.put(word + 1, all.get(word + 1) | masks[i] >>> 1 >>> ~places[i]);
    }
  }

  @Override
  public int keyLength() {
    return k;
  }

  /** A K-mer with tied minimizers may be counted twice. */
  @Override
  public synchronized long expectedRuns() {
    return count;
  }

  /** Each K-mer is a run of its own. None may be added any more. */
  @Override
  public void list(Segment segment) {
    int firstWord = (int) (segment.start() >>> 6);
    for (int word = 0; word < (segment.length() + 63) / 64; word++) {
      segment.reserve(Long.SIZE);
      int[] runs = segment.runs;
      int at = segment.runCount;
      for (long left = bits.get(firstWord + word); left != 0; left &= left - 1) {
        runs[at++] = (64 * word + Long.numberOfTrailingZeros(left)) << IndexKernels.FIRST_SHIFT | 1;
      }
      segment.runCount = at;
    }
  }

  @Override
  public Reducer newReducer() {
    return (pairs, size, places, spare) -> {
      for (int i = 0; i < size; i++) {
        pairs[i] = (pairs[i] & PositionTable.HASH_HALF) | Places.firstKmer(places[(int) pairs[i]]);
      }
      return size;
    };
  }

  @Override
  public synchronized long footprint() {
    return 8L * bits.limit();
  }
}
