package dev.trawl.internal.lookup;

import static dev.trawl.internal.kernel.LookupTables.CROWDED;
import static java.util.Objects.requireNonNull;

import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.filter.FilterShape;
import dev.trawl.internal.kernel.BulkHits;
import dev.trawl.internal.kernel.LookupKernels;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.pattern.ListFile;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.spi.Hits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The occurrences that a lookup table finds in a text, in order of their starts. They are found on
 * demand and a part at a time, so that memory is bounded. One thread reuses a cursor.
 */
public final class LookupCursor implements BulkHits {
  public static final int END = Integer.MAX_VALUE;

  /** Shorter texts are too quick to time, and are not reported to the observer. */
  private static final int LEAST_OBSERVED = 4 * Sizes.KIB;

  /** How far after a start its window can end, and so can the CRLF after a short line. */
  private static final int WINDOW_REACH = FilterShape.LAST_ANCHOR + LengthHistogram.LONG;

  /** With fewer candidates than one in this many bytes, few need the text to stay in cache. */
  private static final int SPARSE_BYTES = 4 * Sizes.KIB;

  /** Such text is taken this many steps at once, as a step has a fixed cost in a new JVM. */
  private static final int SPARSE_STEPS = 16;

  /** No further step of text is scanned once this many occurrences wait. */
  private final int mostWaiting;

  private final long[] candidates = new long[256];
  private @Nullable CrowdedScan crowdedScan;

  private @Nullable LoadedLookup loaded;
  private @Nullable DeviceScan onDevice;
  private LookupKernels.Range range = new LookupKernels.Range(new byte[0], 0, 0, 0);
  private int candidateCount;
  private long verified;

  /** Each has its start in the high half, and what {@link #found} returns in the low. */
  private long[] occurrences = new long[16];

  /** The length of each occurrence. */
  private int[] lengths = {};

  private int size;
  private int head;

  /** While lines are counted, no occurrence before this can add one. */
  private int uncounted;

  /** The length of a step, where the text is too dense with occurrences for the usual one. */
  private long denseStep = Integer.MAX_VALUE;

  /** Whether the last step had few candidates. */
  private boolean sparse;

  /** With more occurrences than this, the step is given up for a shorter one. */
  private int mostInStep;

  /** What a device has found in the text, as {@link dev.trawl.spi.PatternTable} defines it. */
  public interface DeviceScan {
    /** Gives what is in {@code [from, to)}. If it returns false, it may have given some of that. */
    boolean read(int from, int to, Hits found);
  }

  public LookupCursor(int mostWaiting) {
    this.mostWaiting = mostWaiting;
  }

  /** Starts on {@code text[from, to)}. Without a table there are no occurrences. */
  public void reset(@Nullable LoadedLookup loaded, byte[] text, int from, int to) {
    this.loaded = loaded;
    range = new LookupKernels.Range(text, from, loaded == null ? to : from, to);
    size = 0;
    head = 0;

    onDevice = null;
  }

  /** Until the next reset, takes the occurrences from a device for as long as it gives them. */
  public void readFrom(DeviceScan scan) {
    onDevice = scan;
  }

  public Lookup lookup() {
    return requireNonNull(loaded).lookup();
  }

  /** The first start at or after {@code from}, or {@link #END} if none is before {@code to}. */
  public int seek(int from, int to) {
    while (true) {
      while (head < size && startAt(head) < from) {
        head++;
      }
      if (head < size) {
        return startAt(head) < to ? startAt(head) : END;
      }
      if (Math.max(range.to(), from) >= to) {
        return END;
      }
      refill(from);
    }
  }

  /**
   * Passes over the occurrences that start in {@code [from, to)}, and counts the lines in which the
   * rules allow one. The range must be whole lines. Of the crowded patterns at a start it tries
   * only the longest, so with those the rules must have no boundary.
   */
  public long countLines(int from, int to, MatchRules rules, Terminators terminators) {
    long count = 0;
    for (uncounted = from; seek(uncounted, to) != END; ) {
      count += countWaitingLines(from, to, rules, terminators);
      uncounted = Math.max(uncounted, startAt(head - 1) + 1);
    }
    return count;
  }

  private int countWaitingLines(int floor, int to, MatchRules rules, Terminators terminators) {
    byte[] text = range.text();
    boolean wholeLines = rules.boundary() == MatchRules.Boundary.LINE;
    int count = 0;
    int next = uncounted;
    int i = head;
    for (; i < size && startAt(i) < to; i++) {
      int start = startAt(i);
      int end = start + lengths[i];
      if (start >= next
          && end < to
          && rules.allowsStart(text, floor, start, terminators)
          && rules.allowsEnd(text, end, to, terminators)) {
        next = 1 + (wholeLines ? end : terminators.next(text, end, to));
        count++;
      }
    }
    head = i;
    uncounted = next;
    return count;
  }

  /** How many occurrences share the start that {@link #seek} found. */
  public int countHere() {
    int end = head + 1;
    while (end < size && startAt(end) == startAt(head)) {
      end++;
    }
    return end - head;
  }

  /** One of those: an entry, or the complement of the crowded automaton's longest pattern. */
  public int found(int index) {
    return (int) occurrences[head + index];
  }

  /** The length of one of those. */
  public int length(int index) {
    return lengths[head + index];
  }

  /** Takes candidates. */
  @Override
  public void addAll(long[] hits, int count) {
    if (size > mostInStep) {
      return;
    }
    verified += count;
    LookupKernels kernels = lookup().kernelsFor(range.limit() - range.from());
    int grown;
    while ((grown = kernels.verify(lookup().tables, range, hits, count, occurrences, size)) < 0) {
      grow(count);
    }
    size = grown;
  }

  /** Takes one candidate. */
  @Override
  public void add(int position, int value) {
    candidates[candidateCount++] = (long) value << 32 | position;
    if (candidateCount == candidates.length) {
      verifyCandidates();
    }
  }

  private void append(int start, int found) {
    if (size == occurrences.length) {
      grow(1);
    }
    occurrences[size++] = (long) start << 32 | Integer.toUnsignedLong(found);
  }

  private int startAt(int index) {
    return (int) (occurrences[index] >>> 32);
  }

  private void grow(int more) {
    occurrences =
        Arrays.copyOf(
            occurrences, Sizes.grown(occurrences.length, (long) occurrences.length + more));
  }

  private void verifyCandidates() {
    if (candidateCount > 0) {
      addAll(candidates, candidateCount);
      candidateCount = 0;
    }
  }

  private void refill(int from) {
    int first = Math.max(range.to(), from);
    ListFile file = lookup().file();
    boolean wasCopied = file != null && file.isCopied();
    findFrom(first);
    if (file != null && !file.confirms(wasCopied)) {
      findFrom(first);
    }
  }

  private void findFrom(int first) {
    LoadedLookup engine = requireNonNull(loaded);
    int limit = range.limit();
    boolean observed = limit - first >= LEAST_OBSERVED;
    long started = observed ? System.nanoTime() : 0;
    int reach = Math.max(WINDOW_REACH, lookup().longest() + 2);

    head = 0;
    size = 0;
    verified = 0;
    for (int start = first; start < limit && size < mostWaiting; start = range.to()) {
      int sorted = size;
      scanStep(engine, start, reach);
      Automaton crowded = lookup().crowded();
      if (crowded != null) {
        scanCrowded(crowded, sorted);
      }
      size = LongList.sortDistinct(occurrences, sorted, size);
      readLengths(sorted);
    }
    if (observed) {
      engine.observer().looked(range.to() - first, verified, System.nanoTime() - started);
    }
  }

  /** Moves the range to the next step, which is short enough that its occurrences fit. */
  private void scanStep(LoadedLookup engine, int start, int reach) {
    int before = size;
    int limit = range.limit();
    while (true) {
      // Only the CPU's own scan needs the text to stay in cache.
      long usual =
          onDevice == null ? engine.stepBytes() * (sparse ? SPARSE_STEPS : 1L) : limit - start;
      int step = (int) Math.max(Math.min(usual, denseStep), 2L * reach);
      mostInStep = step > 2 * reach ? before + mostWaiting : Integer.MAX_VALUE;
      range =
          new LookupKernels.Range(
              range.text(), start, start + Math.min(step, limit - start), limit);
      long verifiedBefore = verified;
      int end = range.to() + Math.min(reach, limit - range.to());
      if (onDevice != null && !readRange(onDevice, end)) {
        onDevice = null;
      }
      if (onDevice == null) {
        engine.scanner().scan(range.text(), start, end, this);
      }
      verifyCandidates();
      sparse = (verified - verifiedBefore) * SPARSE_BYTES < range.to() - start;
      if (size <= mostInStep) {
        denseStep = size - before < mostWaiting / 4 ? Math.max(denseStep, 2L * step) : denseStep;
        return;
      }
      denseStep = step / 4;
      size = before;
    }
  }

  /**
   * Takes what a device has found from the range's start up to {@code end}. Its text goes on beyond
   * this one's limit.
   */
  private boolean readRange(DeviceScan scan, int end) {

    int allFit = range.limit() - lookup().longest();
    return scan.read(
        range.from(),
        end,
        (position, value) -> {
          if (size > mostInStep) {
            return;
          }
          if (value == CROWDED) {
            verified++;
            append(position, CROWDED);
          } else if (value < 0) {
            if (~value <= end - position) {
              add(position, ~value);
            }
          } else if (position < range.to()
              && (position <= allFit || lookup().length(value) <= range.limit() - position)) {
            append(position, value);
          }
        });
  }

  /** Reads them while the entries are still in cache. */
  private void readLengths(int first) {
    if (lengths.length < size) {
      lengths = Arrays.copyOf(lengths, occurrences.length);
    }
    Lookup table = lookup();
    for (int i = first; i < size; i++) {
      int found = (int) occurrences[i];
      lengths[i] =
          found >= 0
              ? table.length(found)
              : requireNonNull(table.crowded()).patterns().length(~found);
    }
  }

  /** Replaces the crowded candidates from {@code first} on by the automaton's marks around them. */
  private void scanCrowded(Automaton crowded, int first) {
    if (crowdedScan == null) {
      crowdedScan = new CrowdedScan((start, pattern) -> append(start, ~pattern));
    }
    int kept = first;
    for (int i = first; i < size; i++) {
      if ((int) occurrences[i] == CROWDED) {
        crowdedScan.addCandidate(startAt(i), range, crowded);
      } else {
        occurrences[kept++] = occurrences[i];
      }
    }
    size = kept;
    crowdedScan.scan(range, crowded);
  }
}
