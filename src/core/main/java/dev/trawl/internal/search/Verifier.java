package dev.trawl.internal.search;

import dev.trawl.internal.base.LongList;

/**
 * Turns a hit of a <em>seed</em>, which is a pattern of the list, into the matches around it. A
 * match holds its seed, stays within its value, is known by its start and ID, and has its own end
 * and distance. Matches with one start are read by rising ID. Thread-safe.
 */
public interface Verifier {
  /** Takes matches in any order, and the same one any number of times. */
  interface Receiver {
    void match(int start, int id);
  }

  /** The length of the longest match. */
  int reach();

  /** Gives the matches for the seed that starts at {@code start}. */
  void verify(MatchBuffer text, int start, int seedId, Receiver matches);

  /** The verifier for one cursor, which need not be thread-safe and may put off its work. */
  default Verifier forCursor() {
    return this;
  }

  /** Gives the matches that have been put off. */
  default void flush(MatchBuffer text, Receiver matches) {}

  int end(MatchBuffer text, int start, int id);

  /** By how many edits a match differs from its pattern. */
  default int distance(MatchBuffer text, int start, int id) {
    return 0;
  }

  /** A copy of the pattern that has a match's ID, as the user wrote it. */
  default byte[] pattern(MatchBuffer text, int id) {
    return text.search.written().copy(id);
  }

  /** See {@link Matches#piece}. */
  default long piece(int id) {
    return id;
  }

  /** Whether the seeds' hits in this text cover exactly the ranges that the matches do. */
  default boolean acceptsEveryHit(MatchBuffer text) {
    return false;
  }

  /**
   * Removes the matches that others stand for. Each is a start above an ID, and they are sorted.
   */
  default void dropRepeats(LongList matches) {}
}
