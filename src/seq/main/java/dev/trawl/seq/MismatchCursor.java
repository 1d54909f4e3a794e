package dev.trawl.seq;

import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.kernel.IndexKernels;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.internal.search.MatchBuffer;
import dev.trawl.internal.search.SortingCursor;
import dev.trawl.spi.EditTables;
import dev.trawl.spi.Hits;
import dev.trawl.spi.MismatchTables;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The matches that a {@link MismatchIndex} finds. The text is taken in steps that stay in cache.
 */
final class MismatchCursor extends SortingCursor implements Hits {
  private static final int STEP = 1 << 16;

  /** The letters on either side of a step's keys that are packed with them. */
  private static final int MARGIN = SequenceKernels.WINDOW_MARGIN;

  private final MismatchIndex index;
  private final boolean indels;
  private final ProbeVerifier exact = (ProbeVerifier) verifier;
  private final SequenceKernels kernels = SequenceKernels.best();
  private final long[] bases = new long[(STEP + 3 * MARGIN) / 32 + SequenceKernels.SPARE_WORDS];
  private final long[] ambiguous = new long[bases.length / 2];
  private long[] candidates = new long[STEP / 16];

  /** Each has the start of a match that a device has verified, above its window's index. */
  private final LongList fromDevice = new LongList();

  private boolean onDevice;

  /** Those of {@link #countByValue}, while one match with edits is enough for a value. */
  private int @Nullable [] matchingValues;

  private int step;
  private int nextKey;

  MismatchCursor(MatchBuffer buffer, MismatchIndex index) {
    super(buffer, index.verifier());
    this.index = index;
    this.indels = index.windowTables().indels();
  }

  /** Starts on the buffer's text, with what a device has found in it if one has read it. */
  void reset(List<Submission.BatchScan> scans) {
    reset();
    step = STEP;
    nextKey = 0;
    fromDevice.clear();
    onDevice = !scans.isEmpty();
    if (onDevice) {
      onDevice = scans.get(0).read(0, buffer.to(), false, this);
    }
  }

  @Override
  protected int find(int from, int wanted) {
    if (onDevice) {
      takeFromDevice();
      return END;
    }
    MismatchTables tables = index.windowTables();
    int length = buffer.to();
    nextKey = Math.max(nextKey, from);
    while (nextKey < length && held() < wanted) {
      int to = Math.min(length, nextKey + step);
      int first = Math.max(0, nextKey - MARGIN);
      // The first group stays zero, so that a window may begin before the text.
      kernels.pack(buffer.bytes(), first, Math.min(length, to + MARGIN), bases, ambiguous, 1);
      int origin = first - 64;
      int count = kernels.findWindows(tables, bases, nextKey - origin, to - origin, candidates);
      if (count >= 0) {
        verifyAll(count, origin);
        nextKey = to;
      } else if (candidates.length < STEP || step == 1) {
        candidates = new long[2 * candidates.length];
      } else {
        step /= 2;
      }
    }
    int reach = indels ? exact.reach() : tables.windowLength();
    return nextKey < length ? Math.max(0, nextKey - reach) : END;
  }

  /** A sequence that has an alignment has a site, which need not be worked out to select it. */
  @Override
  protected void countByValue(int[] counts, int enough) {
    Query query = exact.seeds.probes().query();
    matchingValues =
        enough == 1 && !query.circular() && query.flanks().reach() == 0 ? counts : null;
    super.countByValue(counts, enough);
    matchingValues = null;
  }

  /** Takes a device's hit, which with edits is at its key. */
  @Override
  public void add(int position, int value) {
    int start = position;
    int window = value;
    if (indels) {
      int piece = MismatchTables.PIECE_FIELDS * (value & ((1 << EditTables.PIECE_BITS) - 1));
      start -= index.windowTables().pieces()[piece + MismatchTables.KEY_START];
      window >>>= EditTables.PIECE_BITS;
    }
    fromDevice.add((long) start << 32 | window);
  }

  @Override
  public void addShifted(long[] pairs, int from, int to, int shift) {
    if (indels) {
      Hits.super.addShifted(pairs, from, to, shift);
      return;
    }
    int first = fromDevice.size();
    fromDevice.addAll(pairs, from, to);
    long[] hits = fromDevice.array();
    for (int i = first, end = fromDevice.size(); i < end; i++) {
      hits[i] = (long) ((int) hits[i] - shift) << 32 | hits[i] >>> 32;
    }
  }

  /** A device tells neither one ambiguous letter from another, nor a protein's U from its T. */
  private void takeFromDevice() {
    boolean whole = indels ? index.holdsAll() : index.hasOnlyBases();
    boolean compared = whole && !buffer.values().anyHas(ParsedChunk.PROTEIN);
    long[] hits = sortedFromDevice();
    int count = fromDevice.size();
    int probesPerWindow = index.bothStrands() ? 1 : 2;
    for (int i = 0, end; i < count; i = end) {
      int start = (int) (hits[i] >>> 32);
      take(start, (int) hits[i], compared);
      int fitsBelow = compared && !indels ? exact.allFitBelow(buffer, start) : Integer.MIN_VALUE;
      for (end = i + 1; end < count && (int) (hits[end] >>> 32) < fitsBelow; end++) {
        hits[end] += (int) hits[end] * (probesPerWindow - 1L);
      }
      if (end > i + 1) {
        matchAll(hits, i + 1, end);
      }
    }
  }

  /** A device's hits come in no order. The kernel sorts them without waiting to be compiled. */
  private long[] sortedFromDevice() {
    IndexKernels sorter = kernels.indexing();
    if (sorter == null || indels) {
      // With edits, several keys find one site, which should be aligned once.
      fromDevice.sortDistinct();
      return fromDevice.array();
    }
    long[] sorted = new long[fromDevice.size()];
    sorter.sort(fromDevice.array(), sorted.length, sorted);
    // It sorts only by start. Two hits with one start are usual, and should cost no other sort.
    for (int i = 1; i < sorted.length; i++) {
      long later = sorted[i - 1];
      if (later > sorted[i]) {
        sorted[i - 1] = sorted[i];
        sorted[i] = later;
      }
    }
    return sorted;
  }

  private void verifyAll(int count, int origin) {
    MismatchTables tables = index.windowTables();
    boolean comparedAll = index.holdsAll() && !buffer.values().anyHas(ParsedChunk.PROTEIN);
    for (int i = 0; i < count; i++) {
      int at = (int) (candidates[i] >>> 32);
      boolean compared = comparedAll && (indels || isPlain(at, tables.windowLength()));
      take(origin + at, (int) candidates[i], compared);
    }
  }

  /** Keeps a candidate if it is a match. Its letters may have been {@code compared} already. */
  private void take(int start, int window, boolean compared) {
    if (indels) {
      takeEdited(start - index.offset(window), index.probe(window), compared);
      return;
    }
    int probe = window * (index.bothStrands() ? 1 : 2);
    if (!compared) {
      exact.verifyProbe(buffer, start, probe, this);
    } else if (exact.fits(buffer, start, probe)) {
      match(start, probe);
    }
  }

  /** The letters that the probe was aligned with lie in one value if they are all bases. */
  private void takeEdited(int start, int probe, boolean alignedAll) {
    MismatchTables tables = index.windowTables();
    int from = start - tables.mismatches();
    int to = start + tables.windowLength() + tables.mismatches();
    if (matchingValues != null
        && alignedAll
        && from >= 0
        && to <= buffer.to()
        && Bases.arePlain(buffer.bytes(), from, to)) {
      matchingValues[buffer.valueAt(start)] = 1;
    } else {
      exact.verifyProbe(buffer, start, probe, this);
    }
  }

  /** Whether up to 32 packed letters are all definite bases. */
  private boolean isPlain(int at, int length) {
    long flags = ambiguous[at >>> 6] >>> at | ambiguous[(at >>> 6) + 1] << 1 << ~at;
    return flags << (64 - length) == 0;
  }
}
