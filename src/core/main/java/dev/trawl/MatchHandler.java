package dev.trawl;

/** Receives matches by rising start, then rising end. */
@FunctionalInterface
public interface MatchHandler {
  /**
   * Takes one match, from {@code start} up to but excluding {@code end}. Offsets count {@code
   * char}s in a {@link CharSequence} and bytes in anything else. Calls never overlap, but in a
   * large text they may come from a thread other than the caller's.
   *
   * @param id the pattern's place in the list, from 1; of equal patterns, the first
   * @return whether the search should go on
   */
  boolean onMatch(long start, long end, int id);
}
