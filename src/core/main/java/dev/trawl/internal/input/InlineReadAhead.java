package dev.trawl.internal.input;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stream that never waits for a writer, on the caller's thread and straight into the
 * caller's buffer. Only a sample is read ahead.
 */
final class InlineReadAhead implements ReadAhead {
  /** A stream up to this size is read whole, so that its search can be planned for its size. */
  private static final int SHORT = Sizes.MIB;

  private static final int STEP = 64 * Sizes.KIB;

  private final InputStream stream;
  private byte[] head = {};
  private int headLength;
  private int position;
  private boolean ended;
  private @Nullable IOException failure;

  InlineReadAhead(InputStream stream) {
    this.stream = stream;
  }

  @Override
  public int read(byte[] into, int offset, int length, int millis) throws IOException {
    if (position < headLength) {
      int count = Math.min(length, headLength - position);
      System.arraycopy(head, position, into, offset, count);
      position += count;
      return count;
    }
    if (failure != null) {
      throw failure;
    }
    return ended ? -1 : stream.read(into, offset, length);
  }

  @Override
  public byte[] peek(int length, int millis) {
    readHead(length);
    return Arrays.copyOf(head, Math.min(length, headLength));
  }

  @Override
  public long sizeIfEnded() {
    readHead(SHORT);
    return ended ? headLength : -1;
  }

  @Override
  public void close() {
    Failures.closeQuietly(stream);
  }

  private void readHead(int length) {
    try {
      while (headLength < length && !ended) {
        head = Bytes.withRoom(head, headLength + STEP);
        int count = stream.read(head, headLength, STEP);
        ended = count < 0;
        headLength += Math.max(0, count);
      }
    } catch (IOException e) {
      failure = e;
      ended = true;
    }
  }
}
