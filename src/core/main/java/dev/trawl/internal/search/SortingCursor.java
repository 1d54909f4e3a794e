package dev.trawl.internal.search;

import dev.trawl.internal.base.LongList;
import java.util.Arrays;

/**
 * Puts in order the verified matches that a subclass finds roughly in order. It holds them a chunk
 * at a time, since many similar patterns can give hundreds at every byte. A reference is an ID.
 */
public abstract class SortingCursor extends MatchCursor implements Verifier.Receiver {
  private static final int CHUNK = 1 << 16;

  /** A value with fewer matches would not repay a {@link MatchBlock}. */
  private static final int FEWEST_IN_BLOCK = 16;

  private static final int MOST_IN_BLOCK = 2048;

  protected final Verifier verifier;

  /** Each match's start, above its ID. The first {@link #settled} are sorted and complete. */
  private final LongList found = new LongList();

  private int settled;
  private int settledBelow;
  private int head;
  private int chunk;
  private int collectedAt;

  protected SortingCursor(MatchBuffer buffer, Verifier verifier) {
    super(buffer);
    this.verifier = verifier.forCursor();
  }

  /**
   * Finds more matches, until about {@code wanted} are {@link #held}. It may skip those that start
   * before {@code from}. Returns a position before which no later one starts, or {@link #END}.
   */
  protected abstract int find(int from, int wanted);

  /** Starts on the buffer's text. */
  protected void reset() {
    found.clear();
    settled = 0;
    settledBelow = 0;
    head = 0;
    chunk = CHUNK;
  }

  protected final int held() {
    return found.size();
  }

  @Override
  public final void match(int start, int id) {
    found.add((long) start << 32 | id);
  }

  /** Takes {@code matches[from, to)}, each a start above an ID. */
  protected final void matchAll(long[] matches, int from, int to) {
    found.addAll(matches, from, to);
  }

  @Override
  protected final int seek(int from, int to) {
    while (true) {
      while (head < settled && start(head) < from) {
        head++;
      }
      if (head < settled || settledBelow >= to) {
        return head < settled && start(head) < to ? start(head) : END;
      }
      System.arraycopy(found.array(), settled, found.array(), 0, held() - settled);
      found.truncate(held() - settled);
      settledBelow = find(from, Math.max(chunk, 2 * held()));
      verifier.flush(buffer, this);
      found.sortDistinct();
      verifier.dropRepeats(found);
      settled = countBelow(settledBelow, held());
      head = 0;
    }
  }

  @Override
  protected final void collect(int start) {
    collectedAt = start;
    int last = head;
    while (last + 1 < settled && start(last + 1) == start) {
      last++;
    }
    for (int i = last; i >= head; i--) {
      int id = (int) found.get(i);
      buffer.addFirst(id, start, verifier.end(buffer, start, id));
    }
  }

  /** Visits the rest of the range that {@code matches} has entered, without the buffer. */
  final boolean forEach(Matches matches, Matches.Visitor visitor) {
    while (seek(matches.from, matches.to) != END) {
      long[] sorted = found.array();
      collectedAt = -1;
      for (int i = head; i < settled && sorted[i] >>> 32 < matches.to; i++) {
        int start = (int) (sorted[i] >>> 32);
        int id = (int) sorted[i];
        // A visitor that stops may come back to this start.
        head = start == collectedAt ? head : i;
        collectedAt = start;
        if (!matches.visit(start, verifier.end(buffer, start, id), id, visitor)) {
          return false;
        }
        if (i + FEWEST_IN_BLOCK < settled
            && sorted[i + FEWEST_IN_BLOCK] >>> 32 < buffer.ceiling
            && sorted[i + 1] >>> 32 > start
            && visitor.takesBlockInValue()) {
          int end = endOfBlock(i + 1, matches.endOfValue());
          matches.visitBlock(sorted, i + 1, end, verifier, visitor);
          i = end - 1;
          head = end;
        }
      }
    }
    return true;
  }

  /** Where a block ends that has only matches before {@code limit}, and all of each start. */
  private int endOfBlock(int first, int limit) {
    int last = first + MOST_IN_BLOCK;
    return Math.max(
        first, countBelow(last < settled ? Math.min(limit, start(last)) : limit, settled));
  }

  /** How many of the first {@code count} matches start before a position. */
  private int countBelow(int position, int count) {
    int index = Arrays.binarySearch(found.array(), 0, count, (long) position << 32);
    return index < 0 ? -index - 1 : index;
  }

  /** Visits the IDs of the matches that start in {@code [from, to)}, without the buffer. */
  final void forEachId(int from, int to, Matches.IdVisitor visitor) {
    while (seek(from, to) != END) {
      for (; head < settled && start(head) < to; head++) {
        visitor.matches((int) found.get(head), 1);
      }
    }
  }

  @Override
  protected final int id(int reference) {
    return reference;
  }

  @Override
  protected final int distance(int reference) {
    return verifier.distance(buffer, collectedAt, reference);
  }

  @Override
  protected final long piece(int reference) {
    return verifier.piece(reference);
  }

  @Override
  protected final byte[] pattern(int reference, int start, int length) {
    return verifier.pattern(buffer, reference);
  }

  @Override
  protected void countByValue(int[] counts, int enough) {
    chunk = Math.min(CHUNK, enough);
    super.countByValue(counts, enough);
  }

  /** The verifier has decided that. */
  @Override
  final boolean owns(int value, int start) {
    return true;
  }

  private int start(int index) {
    return (int) (found.get(index) >>> 32);
  }
}
