package dev.trawl.spi;

import java.util.function.IntConsumer;

/**
 * The lines of a text in which a device has found a match. It can be read until the text is closed,
 * by several threads at once, and never fails.
 */
public interface MatchingLines {

  /** How many of them start in {@code [from, to)}. */
  int count(int from, int to);

  /** Gives the starts of those, in order. */
  void read(int from, int to, IntConsumer starts);

  /** Whether a position lies in one of them. */
  boolean include(int position);
}
