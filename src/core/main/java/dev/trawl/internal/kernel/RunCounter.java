package dev.trawl.internal.kernel;

/**
 * Looks up the runs of K-mers in a slice of packed reads, and counts or lists those that an index
 * has.
 */
public interface RunCounter {
  /**
   * Sequences in one padded text, with at least one byte that is no base between two.
   *
   * @param limits where each read ends in the text
   * @param forwardOnly for each read, whether its other strand is left out
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Reads(byte[] text, int[] limits, boolean[] forwardOnly) {}

  /**
   * A part of the reads' text, packed from position 64 on, and its runs.
   *
   * @param runs as {@link SequenceKernels#minimizers} gives them
   * @param offset the position in the text of position 0 here
   * @param firstRead the first read that ends beyond the slice's start
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Slice(
      long[] bases, long[] ambiguous, long[] runs, int runCount, int offset, int firstRead) {}

  /** Disjoint ranges of a reference, in order, laid out as an index's stretches are. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Ranges(long[] bounds, int[] firstOfBlock, int blockShift) {}

  /** Adds to the count of each read. It may skip a read whose count has reached {@code enough}. */
  void count(Reads reads, Slice slice, int[] counts, int enough);

  /**
   * Lists, by rising run, every <em>hit</em>: some consecutive K-mers of a run that are in the
   * reference at consecutive positions, which fall on the reverse strand. The only hit of a run may
   * be joined to the only hit of the run before.
   *
   * <p>A hit has two words. The first has where its first K-mer starts in the text, above where
   * that does in the reference. The second has where its run starts in the text, above twice the
   * number of its K-mers, plus one on the reverse strand.
   *
   * @param hits has an even length
   * @return how many words it has filled, or more than there are if the hits do not fit
   */
  int list(Reads reads, Slice slice, long[] hits);
}
