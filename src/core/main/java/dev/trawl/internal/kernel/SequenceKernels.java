package dev.trawl.internal.kernel;

/**
 * The hot loops over nucleotides. A <em>packed</em> base has two bits, 0 to 3 for A, C, T and G, so
 * that its complement differs in the higher bit. A word holds 32, the first in its low bits.
 */
public interface SequenceKernels {
  /** The most candidates in a window. */
  int WIDEST_WINDOW = 64;

  /** How many words must follow the one with the last base that {@link #minimizers} needs. */
  int SPARE_WORDS = 4;

  /** The fastest form that this process has. */
  static SequenceKernels best() {
    VectorKernels vector = Kernels.vector();
    return vector == null ? JavaSequenceKernels.INSTANCE : vector.sequences();
  }

  /**
   * Packs {@code text[from, to)}, which must be padded, in whole groups of 64 letters. Any byte but
   * an upper-case A, C, G or T is <em>ambiguous</em>, and so is the rest of the last group.
   *
   * @param bases receives two words for each group; an ambiguous byte gives 0
   * @param ambiguous receives a word for each group, with a bit for each letter
   * @param firstGroup where in both arrays to start
   */
  void pack(byte[] text, int from, int to, long[] bases, long[] ambiguous, int firstGroup);

  /**
   * Finds the minimizer of each window that starts in {@code [from, to)}: of the {@code width}
   * grams that start in it, the one with the lowest hash. A gram and its reverse complement have
   * the same hash. Stored indexes depend on every bit of it.
   *
   * @param gram from 1 to 16 bases
   * @param rightmost whether a tie goes to the last of the grams, and not the first
   * @param runs receives, for each run of windows with one minimizer, its position above the first
   *     window; it needs room for one at each window
   * @return the number of runs
   */
  int minimizers(
      long[] bases, int from, int to, int gram, int width, boolean rightmost, long[] runs);

  /** The other strand of 32 bases. */
  static long reverseComplement(long bases) {
    long word = Long.reverseBytes(bases);
    word = (word >>> 4 & 0x0f0f0f0f0f0f0f0fL) | (word & 0x0f0f0f0f0f0f0f0fL) << 4;
    word = (word >>> 2 & 0x3333333333333333L) | (word & 0x3333333333333333L) << 2;
    return word ^ 0xaaaaaaaaaaaaaaaaL;
  }
}
