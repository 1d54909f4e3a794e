package dev.trawl.internal.searcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.MatchHandler;
import dev.trawl.Replacer;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spool;
import dev.trawl.internal.base.Storage;
import dev.trawl.internal.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;

/** Copies bytes to a stream, with a replacement for each match. It reads them once, in order. */
final class Splicer implements MatchHandler {
  private final Storage text;
  private final OutputStream out;
  private final Replacer replacer;
  private final byte[] buffer;
  private int buffered;
  private long position;
  private long count;

  Splicer(Storage text, OutputStream out, Replacer replacer, int bufferBytes) {
    this.text = text;
    this.out = out;
    this.replacer = replacer;
    this.buffer = new byte[bufferBytes];
  }

  /** How many matches it has taken. */
  long count() {
    return count;
  }

  @Override
  public boolean onMatch(long start, long end, int id) {
    copyTo(start);
    if (end - position > Sizes.GIB) {
      throw new TrawlException(
          "the match at byte " + start + " is over 1 GiB, too long to replace");
    }
    // Two matches in one normalized character both cover all of it, and the first has taken it.
    byte[] bytes = new byte[(int) Math.max(0, end - position)];
    read(bytes, 0, bytes.length);
    String found = new String(bytes, UTF_8);
    CharSequence replacement = Replacement.of(replacer, found, id);
    put(found.contentEquals(replacement) ? bytes : Utf8.encode(replacement));
    count++;
    return true;
  }

  /** Writes out all of the text before {@code offset}, where no further match starts. */
  void settle(long offset) {
    copyTo(offset);
    drain();
  }

  private void copyTo(long offset) {
    while (position < offset) {
      if (buffered == buffer.length) {
        drain();
      }
      int length = (int) Math.min(buffer.length - buffered, offset - position);
      read(buffer, buffered, length);
      buffered += length;
    }
  }

  private void read(byte[] into, int offset, int length) {
    try {
      text.read(position, into, offset, length);
      position += length;
    } catch (IOException e) {
      throw Spool.failure(e);
    }
  }

  private void put(byte[] bytes) {
    if (bytes.length > buffer.length - buffered) {
      drain();
      write(bytes, bytes.length);
    } else {
      System.arraycopy(bytes, 0, buffer, buffered, bytes.length);
      buffered += bytes.length;
    }
  }

  private void drain() {
    write(buffer, buffered);
    buffered = 0;
  }

  private void write(byte[] bytes, int length) {
    try {
      out.write(bytes, 0, length);
    } catch (IOException e) {
      throw Failures.of("output", e);
    }
  }
}
