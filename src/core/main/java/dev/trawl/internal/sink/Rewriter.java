package dev.trawl.internal.sink;

import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.search.Matches;
import java.io.IOException;

/**
 * Writes the slices of one input with their matches replaced. A slice may depend on those before
 * it, so a scanning thread drafts it on a guess, which is checked in the slice's turn.
 */
interface Rewriter {
  /** Writes any one slice, on a guess. The rewriter must be new, and its output the draft. */
  void draft(Batch batch, Slice slice, Matches matches) throws IOException;

  /** Writes the next slice from what another of its class has drafted, if the guess was right. */
  void adopt(ReplaceSink.Drafted draft, Batch batch, Slice slice, Matches matches)
      throws IOException;

  /** Writes the next slice, of whose matches none has been read. */
  void write(Batch batch, Slice slice, Matches matches) throws IOException;

  /** How many matches it has replaced. */
  long count();
}
