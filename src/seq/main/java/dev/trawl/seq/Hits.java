package dev.trawl.seq;

import dev.trawl.internal.base.LongList;
import java.util.Arrays;

/**
 * A cursor over the hits of one batch, by start and then by probe: one for each pattern, strand and
 * start. It holds them a chunk at a time, since many similar patterns can give hundreds of hits at
 * every letter. A subclass proposes candidates, roughly in order.
 */
abstract sealed class Hits permits SeedHits, IndexedHits {
  /** What {@link #propose} returns when the batch has no more candidates. */
  static final int END = Integer.MAX_VALUE;

  private static final int CHUNK = 1 << 16;

  final RecordBatch batch;
  final Probes probes;
  private final RepeatedKmers repeats;
  private final Flanks flanks;
  private final int reach;
  private final boolean circular;
  private final LongList found = new LongList();

  /** How many of the hits that were found make up the current chunk. */
  private int size;

  private boolean ended;
  private int chunk = CHUNK;

  Hits(RecordBatch batch) {
    this.batch = batch;
    this.probes = batch.verifier.probes();
    this.repeats = batch.verifier.repeats();
    this.flanks = probes.query().flanks();
    this.reach = flanks.reach();
    this.circular = probes.query().circular();
  }

  /** Makes the chunks smaller, for a reader that needs only the first few hits. */
  final Hits inChunksOf(int hits) {
    chunk = Math.min(CHUNK, hits);
    return this;
  }

  /** Moves to the next chunk, and returns false if there is none. */
  final boolean next() {
    System.arraycopy(found.array(), size, found.array(), 0, found.size() - size);
    found.truncate(found.size() - size);
    size = 0;
    while (size == 0 && !ended) {
      int settledBelow = propose(Math.max(chunk, 2 * found.size()));
      ended = settledBelow == END;
      deduplicate();
      int index = Arrays.binarySearch(found.array(), 0, found.size(), (long) settledBelow << 32);
      size = index < 0 ? -index - 1 : index;
    }
    return size > 0;
  }

  final int size() {
    return size;
  }

  /** Where a hit of the chunk starts in the batch's text. */
  final int start(int index) {
    return (int) (found.get(index) >>> 32);
  }

  final int probe(int index) {
    return (int) found.get(index);
  }

  /**
   * Passes candidates to {@link #verify} until about this many hits are {@linkplain #held held}.
   * Returns a position before which no later candidate starts, or {@link #END}.
   */
  abstract int propose(int wanted);

  final int held() {
    return found.size();
  }

  /** Keeps a candidate if it is a hit that the part owns. It may be one that is known already. */
  final void verify(int part, int start, int probe) {
    if (fits(part, start, probe, probes.length(probe))
        && probes.mismatches(probe, batch, part, start) <= probes.query().substitutions()) {
      int copy = probe;
      do {
        keep(start, copy);
        copy = repeats.nextCopy(copy);
      } while (copy != RepeatedKmers.END);
    }
  }

  final void keep(int start, int probe) {
    found.add((long) start << 32 | probe);
  }

  /** Whether a candidate is a hit that the part owns, provided that its letters match. */
  final boolean fits(int part, int start, int probe, int length) {
    int floor = batch.start(part);
    int ceiling = batch.ceiling(part);
    // A part owns a hit if it has the leftmost letter that a flank could need.
    int anchor = start - reach;
    if (anchor < floor && start >= floor && !circular && batch.offsetOf(part, floor) == 0) {
      anchor = floor;
    }
    boolean reversed = Probes.isReversed(probe);
    return anchor >= floor
        && anchor < batch.end(part)
        && length <= ceiling - start
        && !(reversed && batch.has(part, RecordBatch.PROTEIN))
        && (reach == 0
            || flanks.surround(batch.text(), floor, start, start + length, ceiling, reversed));
  }

  /** Sorts the hits, and of a pattern's K-mers at one start and on one strand keeps the first. */
  private void deduplicate() {
    found.sortDistinct();
    if (probes.query().k() == 0) {
      return;
    }
    int kept = 0;
    long[] latest = {-1, -1};
    for (int i = 0; i < found.size(); i++) {
      int strand = probe(i) & 1;
      long place = (long) start(i) << 32 | probes.pattern(probe(i));
      if (place != latest[strand]) {
        latest[strand] = place;
        found.set(kept++, found.get(i));
      }
    }
    found.truncate(kept);
  }
}
