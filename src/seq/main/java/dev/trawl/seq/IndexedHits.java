package dev.trawl.seq;

import dev.trawl.internal.kernel.MismatchTables;
import dev.trawl.internal.kernel.SequenceKernels;

/** The hits that a {@link MismatchIndex} finds. The text is taken in slices that stay in cache. */
final class IndexedHits extends Hits {
  private static final int SLICE = 1 << 16;

  /** The letters on either side of a slice's keys that are packed with them. */
  private static final int MARGIN = SequenceKernels.WINDOW_MARGIN;

  private final MismatchIndex index;
  private final SequenceKernels kernels = SequenceKernels.best();
  private final long[] bases = new long[(SLICE + 3 * MARGIN) / 32 + SequenceKernels.SPARE_WORDS];
  private final long[] ambiguous = new long[bases.length / 2];
  private long[] candidates = new long[SLICE / 16];
  private int step = SLICE;

  /** The position of the next key. */
  private int from;

  private int part;

  IndexedHits(RecordBatch batch, MismatchIndex index) {
    super(batch);
    this.index = index;
  }

  @Override
  int propose(int wanted) {
    MismatchTables tables = index.tables();
    int length = batch.text.size();
    while (from < length && held() < wanted) {
      int to = Math.min(length, from + step);
      int first = Math.max(0, from - MARGIN);
      // The first group stays zero, so that a window may begin before the text.
      kernels.pack(batch.text(), first, Math.min(length, to + MARGIN), bases, ambiguous, 1);
      int origin = first - 64;
      int count = kernels.findWindows(tables, bases, from - origin, to - origin, candidates);
      if (count >= 0) {
        verifyAll(count, origin);
        from = to;
      } else if (candidates.length < SLICE || step == 1) {
        candidates = new long[2 * candidates.length];
      } else {
        step /= 2;
      }
    }
    return from < length ? Math.max(0, from - tables.windowLength()) : END;
  }

  private void verifyAll(int count, int origin) {
    int length = index.tables().windowLength();
    for (int i = 0; i < count; i++) {
      int start = origin + (int) (candidates[i] >>> 32);
      while (part > 0 && start < batch.start(part)) {
        part--;
      }
      while (part < batch.parts() - 1 && start > batch.ceiling(part)) {
        part++;
      }
      int probe = index.probeOf((int) candidates[i]);
      if (!index.holdsAll()
          || !isPlain(start - origin, length)
          || batch.has(part, RecordBatch.PROTEIN)) {
        verify(part, start, probe);
      } else if (fits(part, start, probe, length)) {
        keep(start, probe);
      }
    }
  }

  /** Whether up to 32 packed letters are all definite bases. */
  private boolean isPlain(int at, int length) {
    long flags = ambiguous[at >>> 6] >>> at | ambiguous[(at >>> 6) + 1] << 1 << ~at;
    return flags << (64 - length) == 0;
  }
}
