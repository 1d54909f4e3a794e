package dev.trawl.seq;

import dev.trawl.internal.base.Bytes;
import java.util.Arrays;

/**
 * The K-mers of the patterns that equal an earlier one. Hundreds of similar references have few
 * distinct K-mers, and only those need seeds. K-mers are named by their forward position.
 */
final class RepeatedKmers {
  /** No copy can be at position 0, since it follows another K-mer. */
  static final int END = 0;

  private static final long MULTIPLIER = 0x9e3779b97f4a7c15L;

  private final PatternSequences sequences;
  private final byte[] letters;
  private final int k;
  private final long[] repeated;

  /** For a K-mer, its first copy in the next pattern that has one. Empty while there is none. */
  private int[] nextCopies = {};

  /** Open addressing: the end of each distinct K-mer's chain, plus one. */
  private int[] slots = new int[1024];

  private int distinct;

  /** Once its table would exceed {@code mostBytes}, it takes every further K-mer as distinct. */
  RepeatedKmers(PatternSequences sequences, int k, long mostBytes) {
    this.sequences = sequences;
    this.letters = sequences.strand(false);
    this.k = k;
    this.repeated = new long[k == 0 ? 0 : sequences.bases() / 64 + 1];
    boolean hasRoom = k > 0;
    for (int pattern = 0; pattern < sequences.size() && hasRoom; pattern++) {
      int start = sequences.start(pattern);
      int last = start + sequences.length(pattern) - k;
      for (int at = start; at <= last && hasRoom; at++) {
        add(at, start);
        hasRoom = distinct <= slots.length / 2 || grow(mostBytes);
      }
    }
    slots = new int[0];
  }

  boolean isRepeat(int probe) {
    int position = probe >>> 1;
    return k > 0 && (repeated[position >>> 6] >>> position & 1) != 0;
  }

  /** The probe of the same letters and strand in a later pattern, or {@link #END}. */
  int nextCopy(int probe) {
    int position = nextCopies.length == 0 ? END : nextCopies[probe >>> 1];
    return position == END ? END : 2 * position + (probe & 1);
  }

  private void add(int position, int patternStart) {
    int slot = firstSlot(position);
    while (slots[slot] != 0 && !areEqual(slots[slot] - 1, position)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    int latest = slots[slot] - 1;
    if (latest < 0) {
      distinct++;
    } else {
      repeated[position >>> 6] |= 1L << position;
      // A pattern has one hit at a place, however many of its K-mers match there.
      if (latest >= patternStart) {
        return;
      }
      if (nextCopies.length == 0) {
        nextCopies = new int[sequences.bases()];
      }
      nextCopies[latest] = position;
    }
    slots[slot] = position + 1;
  }

  private boolean grow(long mostBytes) {
    if (12L * slots.length > mostBytes || slots.length == 1 << 30) {
      return false;
    }
    int[] old = slots;
    slots = new int[2 * old.length];
    for (int entry : old) {
      if (entry != 0) {
        int slot = firstSlot(entry - 1);
        while (slots[slot] != 0) {
          slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] = entry;
      }
    }
    return true;
  }

  private boolean areEqual(int one, int other) {
    return Arrays.equals(letters, one, one + k, letters, other, other + k)
        && sequences.haveSameU(one, other, k);
  }

  private int firstSlot(int position) {
    return (int) (hash(letters, position, k) >>> 32) & (slots.length - 1);
  }

  /** The hash of K letters, which are followed by padding. */
  static long hash(byte[] letters, int position, int k) {
    long hash = 0;
    for (int i = 0; i < k; i += 8) {
      long word = Bytes.word(letters, position + i) << (8 * Math.max(0, i + 8 - k));
      hash = (Long.rotateLeft(hash, 29) ^ word) * MULTIPLIER;
    }
    return (hash ^ hash >>> 32) * MULTIPLIER;
  }
}
