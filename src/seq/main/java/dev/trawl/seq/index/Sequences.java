package dev.trawl.seq.index;

/**
 * The user's patterns, however they are held. They lie end to end, and an <em>offset</em> counts
 * their letters from 0. Thread-safe.
 */
public interface Sequences {
  int size();

  /** Where a sequence starts; for {@link #size}, where the last ends. */
  long offset(int sequence);

  int sequenceAt(long offset);

  /** The letters as they were written. */
  byte[] letters(long offset, int count);

  /** A sequence's whole header, or for one without a header its letters. */
  byte[] name(int sequence);

  /** Whether two sequences differ at most in case, and in U for T. */
  boolean areEqual(int one, int other);
}
