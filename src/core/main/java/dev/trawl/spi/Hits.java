package dev.trawl.spi;

/** Receives the windows that pass the first filter. */
public interface Hits {
  /** Records that the {@code window} bytes at {@code position} passed. */
  void add(int position, int window);
}
