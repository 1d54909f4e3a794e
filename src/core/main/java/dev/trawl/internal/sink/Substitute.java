package dev.trawl.internal.sink;

import java.io.IOException;
import java.io.OutputStream;

/** Writes what takes the place of a match. For one thread at a time. */
public interface Substitute {
  /** The match is {@code text[from, to)}, and is of the pattern with this ID. */
  void write(byte[] text, int from, int to, int id, OutputStream out) throws IOException;

  /** If false, it may be given only a part of the match, which then need not be held whole. */
  default boolean readsMatch() {
    return true;
  }
}
