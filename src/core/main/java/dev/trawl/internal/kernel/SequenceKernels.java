package dev.trawl.internal.kernel;

import dev.trawl.spi.KmerTables;
import dev.trawl.spi.MismatchTables;
import dev.trawl.spi.PackedBases;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The hot loops over nucleotides. A <em>packed</em> base has two bits, 0 to 3 for A, C, T and G, so
 * that its complement differs in the higher bit. A word holds 32, the first in its low bits.
 */
public interface SequenceKernels {
  /** The most places that a K-mer may have for its minimizer. */
  int WIDEST_WINDOW = 33;

  /** How many words must follow the one with the last base that {@link #minimizers} needs. */
  int SPARE_WORDS = 4;

  /** How many bases {@link #findWindows} may read on either side of its keys. */
  int WINDOW_MARGIN = 64;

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
   * Packs {@code text[from, to)}, which must be padded, as the letters of {@link PackedBases}. From
   * 1 to 64 ambiguous letters follow them, up to the end of a group.
   *
   * @param into little-endian
   * @param position of the first letter, a multiple of 64
   * @return the breaks
   */
  int[] packWithBreaks(byte[] text, int from, int to, ByteBuffer into, int position);

  /**
   * Finds the minimizer of each K-mer that starts in {@code [from, to)}: of its pieces of {@code
   * length} bases, the one with the lowest hash. The hash is of a piece's middle 15 or 16 bases,
   * and is the same for its reverse complement. Stored indexes depend on every bit of it.
   *
   * @param rightmost whether a tie goes to the last of the pieces, and not the first
   * @param runs receives, for each run of K-mers with one minimizer, its position above that of the
   *     first K-mer, and then {@code to}; it needs room for a run at each K-mer
   * @return the number of runs
   */
  int minimizers(long[] bases, int from, int to, int k, int length, boolean rightmost, long[] runs);

  /**
   * Finds the windows of an index that match with a key that starts in {@code [from, to)}. Of the
   * keys that find a match, only that of the first piece reports it. With indels each key does, and
   * gives the start that the window would have without gaps. A word must follow the margin.
   *
   * @param found receives each match's start above its window's index, in no fixed order
   * @return how many there are, or -1 if they do not fit
   */
  int findWindows(MismatchTables tables, long[] bases, int from, int to, long[] found);

  /** Zeroed words for a {@link KmerTables}, which are freed with the last view of them. */
  LongBuffer allocate(int words);

  /**
   * A thread-safe counter for these tables, or null if the caller must use its own Java form.
   *
   * @param laterCopies no shards, or a table that gives a listing more positions of the repeats
   * @param leftOut where the K-mers start that it must not find, from 0 at the reference's first
   *     base
   */
  @Nullable RunCounter counter(
      KmerTables tables, KmerTables.Shard[] laterCopies, RunCounter.Ranges leftOut);

  /** Null if the caller must use its own Java form. */
  @Nullable IndexKernels indexing();

  /** The other strand of 32 bases. */
  static long reverseComplement(long bases) {
    long word = Long.reverseBytes(bases);
    word = (word >>> 4 & 0x0f0f0f0f0f0f0f0fL) | (word & 0x0f0f0f0f0f0f0f0fL) << 4;
    word = (word >>> 2 & 0x3333333333333333L) | (word & 0x3333333333333333L) << 2;
    return word ^ 0xaaaaaaaaaaaaaaaaL;
  }
}
