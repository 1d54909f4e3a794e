package dev.trawl.cli.grep;

import java.util.Arrays;

/** The line in {@code text[start, end)}, its terminator included. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Line(byte[] text, int start, int end, long number, long offset, Highlights highlights) {
  /** A copy that outlives the batch. */
  Line detached() {
    return new Line(
        Arrays.copyOfRange(text, start, end),
        0,
        end - start,
        number,
        offset,
        highlights.detached(-start));
  }
}
