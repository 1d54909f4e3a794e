package dev.trawl.seq.mismatch;

import static dev.trawl.spi.MismatchTables.first;

import dev.trawl.internal.base.IntList;
import dev.trawl.spi.MismatchTables;

/** Sorts the entries of all windows by key, in three passes: mark, count and place. */
public final class MismatchTablesBuilder {
  private final Pieces pieces;
  private final long[] windows;
  private final long[] present;

  /** For each piece, the XOR of its key with each neighbour, the key itself included. */
  private final int[][] changes;

  private MismatchTablesBuilder(Pieces pieces, long[] windows) {
    this.pieces = pieces;
    this.windows = windows;
    this.present = new long[(pieces.keys() + 31) / 32];
    this.changes = new int[pieces.count()][];
    for (int piece = 0; piece < changes.length; piece++) {
      IntList found = new IntList();
      addChanges(0, 0, pieces.radius(piece), found);
      changes[piece] = found.toArray();
    }
  }

  /** Takes over the packed windows. */
  public static MismatchTables build(Pieces pieces, long[] windows) {
    return new MismatchTablesBuilder(pieces, windows).build();
  }

  private MismatchTables build() {
    for (int piece = 0; piece < changes.length; piece++) {
      mark(piece);
    }
    int keys = 0;
    for (int i = 0; i < present.length; i++) {
      present[i] |= (long) keys << 32;
      keys += Integer.bitCount((int) present[i]);
    }
    // Each element is first a key's count, then its end, and after the placing its start.
    int[] firstEntries = new int[keys + 1];
    for (int piece = 0; piece < changes.length; piece++) {
      count(piece, firstEntries);
    }
    for (int rank = 1; rank <= keys; rank++) {
      firstEntries[rank] += firstEntries[rank - 1];
    }
    int[] checks = new int[firstEntries[keys]];
    int[] owners = new int[checks.length];
    for (int piece = 0; piece < changes.length; piece++) {
      place(piece, firstEntries, checks, owners);
    }
    return pieces.tables(present, firstEntries, checks, owners, windows);
  }

  private void addChanges(int change, int from, int radius, IntList found) {
    found.add(change);
    for (int base = from; radius > 0 && base < pieces.keyLength(); base++) {
      for (int other = 1; other < 4; other++) {
        addChanges(change | other << (2 * base), base + 1, radius - 1, found);
      }
    }
  }

  private void mark(int piece) {
    int shift = 2 * pieces.keyStart(piece);
    int mask = pieces.keys() - 1;
    for (int change : changes[piece]) {
      for (long window : windows) {
        int key = ((int) (window >>> shift) & mask) ^ change;
        present[key >>> 5] |= 1L << (key & 31);
      }
    }
  }

  private void count(int piece, int[] counts) {
    int shift = 2 * pieces.keyStart(piece);
    int mask = pieces.keys() - 1;
    for (int change : changes[piece]) {
      for (long window : windows) {
        counts[rankOf(((int) (window >>> shift) & mask) ^ change)]++;
      }
    }
  }

  private void place(int piece, int[] ends, int[] checks, int[] owners) {
    int shift = 2 * pieces.keyStart(piece);
    int mask = pieces.keys() - 1;
    int checkShift = 2 * pieces.checkStart(piece);
    int checkMask = (int) first(-1, pieces.checkLength(piece));
    for (int change : changes[piece]) {
      int spare = pieces.mismatches() - Integer.bitCount((change | change >>> 1) & 0x55555555);
      int fields = spare << MismatchTables.SPARE_SHIFT | piece << MismatchTables.PIECE_SHIFT;
      for (int owner = 0; owner < windows.length; owner++) {
        int entry = --ends[rankOf(((int) (windows[owner] >>> shift) & mask) ^ change)];
        checks[entry] = fields | ((int) (windows[owner] >>> checkShift) & checkMask);
        owners[entry] = owner;
      }
    }
  }

  private int rankOf(int key) {
    long word = present[key >>> 5];
    return (int) (word >>> 32) + Integer.bitCount((int) word & ((1 << key) - 1));
  }
}
