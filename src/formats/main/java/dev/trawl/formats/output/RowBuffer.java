package dev.trawl.formats.output;

import dev.trawl.internal.sink.OutputBuffer;
import java.util.Arrays;

/** A buffer that grows, for a part of a row that is formatted once and written many times. */
final class RowBuffer extends OutputBuffer {
  RowBuffer() {
    super(0);
  }

  /** Returns what has been written, and forgets it. */
  byte[] take() {
    byte[] bytes = Arrays.copyOf(buffer, size);
    size = 0;
    return bytes;
  }

  @Override
  protected void drain() {
    buffer = Arrays.copyOf(buffer, 2 * buffer.length + 64);
  }
}
