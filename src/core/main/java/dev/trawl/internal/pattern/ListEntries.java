package dev.trawl.internal.pattern;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The entries of a list whose format the core does not know, such as a table. */
public interface ListEntries {
  /** Receives one entry, and may keep its arrays. */
  interface Receiver {
    /** Lines are numbered from 1, and several entries may share one. */
    void entry(long line, byte[] pattern, byte @Nullable [] label);
  }

  void forEach(Receiver receiver) throws IOException;
}
