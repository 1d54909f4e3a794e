package dev.trawl.seq.index;

import static dev.trawl.internal.kernel.SequenceKernels.reverseComplement;

/** Reads and hashes packed bases. Stored indexes depend on every bit of the hash. */
final class Kmers {
  /** How many unused bases come before a sequence, so that words may be read to its left. */
  static final int MARGIN = 64;

  private Kmers() {}

  /** The 32 bases from a position on. */
  static long word(long[] bases, int position) {
    return join(bases[position >>> 5], bases[(position >>> 5) + 1], 2 * position);
  }

  /** The 64 bits that start at bit {@code shift % 64} of the first of two words. */
  static long join(long low, long high, int shift) {
    return low >>> shift | high << 1 << ~shift;
  }

  /** A hash of 1 to 64 bases that is the same for their reverse complement. */
  static long key(long[] bases, int position, int length) {
    long first = word(bases, position);
    if (length <= 32) {
      int unused = 64 - 2 * length;
      return mix(Math.min(first << unused >>> unused, reverseComplement(first) >>> unused));
    }
    long last = word(bases, position + length - 32);
    return mix(mix(first) + last) + mix(mix(reverseComplement(last)) + reverseComplement(first));
  }

  static long mix(long value) {
    long product = (value + 1) * 0x9e3779b97f4a7c15L;
    return (product ^ product >>> 32) * 0xd6e8feb86659fd93L;
  }
}
