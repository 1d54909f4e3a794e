package dev.trawl.spi;

/** Receives the positions at which patterns start. */
public interface Marks {
  /** Records the automaton's result for the longest pattern that starts at {@code position}. */
  void add(int position, int result);
}
