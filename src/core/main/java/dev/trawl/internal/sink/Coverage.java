package dev.trawl.internal.sink;

import dev.trawl.internal.search.PatternCounts;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * How often each piece of each pattern has matched. A pattern is a set of <em>pieces</em>, such as
 * its K-mers, which {@link Matches#piece} numbers. Any thread may add matches, and the rows are
 * read once all have.
 */
public final class Coverage {
  /** What it takes for each number of a piece. */
  public static final int BYTES_PER_PIECE = Integer.BYTES;

  private static final int PAGE_SHIFT = 20;
  private static final int PAGE = 1 << PAGE_SHIFT;

  /** The pieces of the patterns. Equal pieces of one pattern match under one number. */
  public interface Pieces {
    int patterns();

    /** The lowest number of a pattern's pieces; for {@link #patterns}, one above all numbers. */
    long first(int pattern);

    long distinct(int pattern);
  }

  /**
   * The coverage of one pattern.
   *
   * @param covered how many of a pattern's distinct pieces have matched
   * @param depth the median of their counts, the lower of two; 0 if there are none
   */
  public record Row(long covered, long total, long depth) {}

  private final Pieces pieces;

  /**
   * By how much each piece's count exceeds that of the piece before, so that a run of any length
   * takes two additions. The first {@link #row} replaces these with the counts.
   */
  private final AtomicIntegerArray[] pages;

  private boolean summed;

  public Coverage(Pieces pieces) {
    this.pieces = pieces;
    long limit = pieces.first(pieces.patterns()) + 1;
    pages = new AtomicIntegerArray[(int) ((limit + PAGE - 1) >>> PAGE_SHIFT)];
    for (int page = 0; page < pages.length; page++) {
      pages[page] = new AtomicIntegerArray((int) Math.min(PAGE, limit - (long) page * PAGE));
    }
  }

  /** Counts a match for each of some consecutive pieces. */
  void add(long first, int count) {
    pageOf(first).getAndIncrement((int) first & (PAGE - 1));
    pageOf(first + count).getAndDecrement((int) (first + count) & (PAGE - 1));
  }

  public Row row(int pattern) {
    sum();
    PatternCounts piecesByDepth = new PatternCounts();
    long covered = 0;
    for (long piece = pieces.first(pattern), end = pieces.first(pattern + 1);
        piece < end;
        piece++) {
      int depth = pageOf(piece).getPlain((int) piece & (PAGE - 1));
      if (depth != 0) {
        piecesByDepth.add(depth < 0 ? Integer.MAX_VALUE : depth, 1);
        covered++;
      }
    }
    long below = (covered - 1) / 2;
    for (int depth : piecesByDepth.ids()) {
      below -= piecesByDepth.get(depth);
      if (below < 0) {
        return new Row(covered, pieces.distinct(pattern), depth);
      }
    }
    return new Row(0, pieces.distinct(pattern), 0);
  }

  private void sum() {
    int count = 0;
    for (int page = 0; !summed && page < pages.length; page++) {
      for (int i = 0; i < pages[page].length(); i++) {
        count += pages[page].getPlain(i);
        pages[page].setPlain(i, count);
      }
    }
    summed = true;
  }

  private AtomicIntegerArray pageOf(long piece) {
    return pages[(int) (piece >>> PAGE_SHIFT)];
  }
}
