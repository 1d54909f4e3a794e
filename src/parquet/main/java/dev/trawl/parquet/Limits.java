package dev.trawl.parquet;

import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import java.io.IOException;

/** The largest things that a file may hold, given the memory budget of a search. */
record Limits(long memory) {
  static final int NESTING = 100;

  /** Its objects take several times as much. */
  int footer() {
    return (int) Sizes.clamp(memory / 16, Sizes.MIB, Sizes.GIB);
  }

  /** Also of a row, as for a line. */
  int page() {
    return Settings.defaults().withMemory(memory).longestLine();
  }

  /** The pages that one thread holds at once, compressed or not. */
  long pages() {
    return 2L * page();
  }

  static IOException exceeded(String what, long limit) {
    return new IOException(
        what + " more than " + Sizes.describe(limit) + "; a larger memory budget would allow it");
  }
}
