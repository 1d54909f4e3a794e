package dev.trawl.seq.mismatch;

import static dev.trawl.spi.MismatchTables.first;

import dev.trawl.internal.base.LongList;
import dev.trawl.spi.MismatchTables;

/** Lists the keys that differ from a piece's in no more bases than its radius. */
public final class MismatchNeighbours implements EntrySorter.Entries {
  private final Pieces pieces;
  private final long[] windows;

  /** The entries of a window of only A, whose bits are all 0. XOR gives those of any other. */
  private final LongList changes = new LongList();

  /** Where each piece's changes end. */
  private final int[] ends;

  private final LongList entries = new LongList();

  private MismatchNeighbours(Pieces pieces, long[] windows) {
    this.pieces = pieces;
    this.windows = windows;
    this.ends = new int[pieces.count()];
    for (int piece = 0; piece < ends.length; piece++) {
      addChanges(piece, 0, 0, 0);
      ends[piece] = changes.size();
    }
    entries.addAll(changes.array(), changes.size());
  }

  /** Takes over the packed windows. */
  public static MismatchTables tables(Pieces pieces, long[] windows, int threads) {
    return new EntrySorter(pieces, windows.length, pieces.entries(windows.length))
        .build(() -> new MismatchNeighbours(pieces, windows), windows, threads);
  }

  @Override
  public LongList of(int window) {
    for (int piece = 0, i = 0; piece < ends.length; piece++) {
      long own =
          EntrySorter.entry(
              bases(window, pieces.keyStart(piece), pieces.keyLength()),
              bases(window, pieces.checkStart(piece), pieces.checkLength(piece)));
      for (; i < ends[piece]; i++) {
        entries.set(i, own ^ changes.get(i));
      }
    }
    return entries;
  }

  private int bases(int window, int start, int length) {
    return (int) first(windows[window] >>> (2 * start), length);
  }

  /** Adds a change of {@code used} bases, and those that also change bases from {@code from} on. */
  private void addChanges(int piece, int change, int from, int used) {
    int spare = pieces.mismatches() - used;
    changes.add(
        EntrySorter.entry(
            change, spare << MismatchTables.SPARE_SHIFT | piece << MismatchTables.PIECE_SHIFT));
    for (int base = from; used < pieces.radius(piece) && base < pieces.keyLength(); base++) {
      for (int other = 1; other < 4; other++) {
        addChanges(piece, change | other << (2 * base), base + 1, used + 1);
      }
    }
  }
}
