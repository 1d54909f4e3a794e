package dev.trawl;

/** Which occurrences count as matches. */
public enum MatchKind {
  /** Every occurrence of every pattern. */
  OVERLAPPING,
  /** From left to right without overlap, taking the longest pattern at each start. */
  LEFTMOST_LONGEST,
  /** From left to right without overlap, taking the earliest pattern in the list at each start. */
  LEFTMOST_FIRST
}
