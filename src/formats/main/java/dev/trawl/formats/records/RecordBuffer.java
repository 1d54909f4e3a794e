package dev.trawl.formats.records;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.Terminators;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The bytes of a FASTA or FASTQ file that have been read, and how far they are parsed. */
final class RecordBuffer {
  private static final int LONGEST_HEADER = 16 * Sizes.MIB;
  private static final long LINE_FEEDS = '\n' * Bytes.ONES;

  String name;

  /** Holds line feeds from {@code limit} on, so that the inner loops need no bounds test. */
  byte[] bytes;

  int position;
  int limit;
  boolean ended;

  private InputStream stream;
  private @Nullable Exception failure;

  RecordBuffer(String name, InputStream stream, int capacity) {
    this.name = name;
    this.stream = stream;
    this.bytes = new byte[capacity + Bytes.PADDING];
  }

  int remaining() {
    return limit - position;
  }

  /** The byte at the position. */
  byte peek() {
    return bytes[position];
  }

  /** The index of the next line feed, or else the limit. */
  int lineEnd() {
    return Terminators.NEWLINE.next(bytes, position, limit);
  }

  /** Forgets all that was read. */
  void reset(String newName) {
    name = newName;
    position = 0;
    limit = 0;
    ended = false;
    failure = null;
  }

  void readFrom(InputStream next) {
    stream = next;
  }

  /** Reads until the stream pauses, ends or fails. */
  void drain() {
    boolean arrived = true;
    while (arrived) {
      arrived = !ended && failure == null && read();
    }
  }

  /** Reads more, for a parser that cannot go on without. Returns false if the stream pauses. */
  boolean refill() {
    if (remaining() >= LONGEST_HEADER) {
      throw new TrawlException(name + ": a header is longer than the limit of 16 MiB");
    }
    boolean arrived = failure == null && read();
    if (failure != null) {
      throw failure instanceof IOException io ? Failures.of(name, io) : Failures.rethrow(failure);
    }
    return arrived;
  }

  /**
   * Reads more if little is left. A failure waits for {@link #refill}, so that the records before
   * it are still parsed.
   */
  void topUp() {
    if (!ended && failure == null && remaining() < bytes.length / 2) {
      read();
    }
  }

  /** Adds a missing final line feed. */
  private boolean read() {
    boolean lineIsOpen = limit > 0 && bytes[limit - 1] != '\n';
    // One byte before the position is kept, to tell later whether the last line has ended.
    int drop = Math.max(0, position - 1);
    System.arraycopy(bytes, drop, bytes, 0, limit - drop);
    position -= drop;
    limit -= drop;
    bytes = Bytes.withRoom(bytes, limit + 1);
    int count = 0;
    try {
      count = stream.read(bytes, limit, bytes.length - Bytes.PADDING - limit);
    } catch (IOException | TrawlException e) {
      failure = e;
    }
    ended = count < 0;
    limit += Math.max(0, count);
    if (ended && lineIsOpen) {
      bytes[limit++] = '\n';
    }
    Bytes.putWord(bytes, limit, LINE_FEEDS);
    return count != 0;
  }
}
