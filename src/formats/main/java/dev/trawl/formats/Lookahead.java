package dev.trawl.formats;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Head;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A stream whose next bytes can be inspected in place. It blocks only for the bytes requested.
 * Peeking treats a read error as the end; the error is thrown when reading reaches it.
 */
final class Lookahead extends InputStream implements Head {
  private InputStream stream;
  private Content.@Nullable Seekable file;
  private long pulled;
  private byte[] buffer;
  private int position;
  private int limit;
  private boolean ended;
  private @Nullable IOException failure;

  Lookahead(InputStream stream, int capacity) {
    this.stream = stream;
    this.buffer = new byte[capacity];
  }

  /** The bytes of a file or a stream. With a file's, it can {@link #rewind}. */
  static Lookahead of(Content content, int capacity) {
    Lookahead bytes = new Lookahead(content.stream(), capacity);
    bytes.file = content instanceof Content.Seekable file ? file : null;
    return bytes;
  }

  /** A stream of exactly these bytes. */
  Lookahead(byte[] bytes) {
    this(bytes, bytes.length);
  }

  /** A stream of the first {@code length} bytes. */
  Lookahead(byte[] bytes, int length) {
    this.stream = InputStream.nullInputStream();
    this.buffer = bytes;
    this.limit = length;
    this.ended = true;
  }

  /** Waits until {@code count} bytes are buffered, or returns false if the stream ends first. */
  boolean has(int count) {
    while (buffered() < count && !ended) {
      makeRoom();
      limit += Math.max(0, pull(buffer, limit, buffer.length - limit));
    }
    return buffered() >= count;
  }

  @Override
  public int peek(int distance) {
    return has(distance + 1) ? buffer[position + distance] & 0xff : -1;
  }

  /** The little-endian number in up to four bytes that lie ahead. Those past the end are zeros. */
  long peekNumber(int distance, int bytes) {
    long number = 0;
    for (int i = 0; i < bytes; i++) {
      number |= (long) Math.max(0, peek(distance + i)) << (8 * i);
    }
    return number;
  }

  /** Whether the bytes that {@code magic} stands for lie {@code distance} ahead. */
  boolean holds(int distance, String magic) {
    for (int i = 0; i < magic.length(); i++) {
      if (peek(distance + i) != magic.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** The compression that starts at the next byte, if any. */
  @Nullable Compression compression() {
    Compression format = Compression.byMagic(this);
    return format == null && LzmaHeader.isAt(this) ? Compression.LZMA : format;
  }

  /** Reads an unsigned little-endian number of up to four bytes. */
  long readNumber(int bytes) throws IOException {
    require(bytes);
    long number = peekNumber(0, bytes);
    position += bytes;
    return number;
  }

  /** Reads exactly {@code count} bytes. */
  byte[] take(int count) throws IOException {
    require(count);
    position += count;
    return Arrays.copyOfRange(buffer, position - count, position);
  }

  void require(int count) throws IOException {
    if (!has(count)) {
      throw new EOFException();
    }
  }

  /** Holds the {@link #buffered} bytes from {@link #position} on, until more are asked for. */
  byte[] array() {
    return buffer;
  }

  int position() {
    return position;
  }

  int buffered() {
    return limit - position;
  }

  void consume(int count) {
    position += count;
  }

  boolean canRewind() {
    return file != null;
  }

  /** The place of the next byte in the file. */
  long offset() {
    return pulled - buffered();
  }

  /** Goes back to an earlier {@link #offset}, as if nothing after it had been read. */
  void rewind(long offset) {
    Content.Seekable all = requireNonNull(file);
    stream = all.storage().stream(all.origin() + offset, all.origin() + all.size());
    pulled = offset;
    position = 0;
    limit = 0;
    ended = false;
    failure = null;
  }

  /** Lets later reads of the stream take up to {@code capacity} bytes at a time. */
  void growBuffer(int capacity) {
    if (buffer.length < capacity) {
      buffer = Arrays.copyOf(buffer, capacity);
    }
  }

  /** Passes over padding, and returns whether any byte follows it. */
  boolean skipZeros() {
    while (peek(0) == 0) {
      position++;
    }
    return has(1);
  }

  /** Passes over {@code count} bytes without holding them all. */
  void discard(long count) throws IOException {
    for (long left = count; left > 0; ) {
      require(1);
      int step = (int) Math.min(left, buffered());
      consume(step);
      left -= step;
    }
  }

  /** Whether more was asked for than the stream had. */
  boolean hasEnded() {
    return ended;
  }

  boolean hasFailed() {
    return failure != null;
  }

  /** Throws the error that ended the stream, if there was one, and otherwise returns -1. */
  int end() throws IOException {
    if (failure != null) {
      throw failure;
    }
    return -1;
  }

  @Override
  public int read() throws IOException {
    return position < limit || has(1) ? buffer[position++] & 0xff : end();
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    if (position == limit && !ended && length >= 16 * Sizes.KIB) {
      int count = pull(into, offset, length);
      return count < 0 ? end() : count;
    }
    if (!has(1)) {
      return end();
    }
    int count = Math.min(length, buffered());
    System.arraycopy(buffer, position, into, offset, count);
    position += count;
    return count;
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }

  private void makeRoom() {
    if (position > 0) {
      System.arraycopy(buffer, position, buffer, 0, buffered());
      limit -= position;
      position = 0;
    } else if (limit == buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * limit);
    }
  }

  private int pull(byte[] into, int offset, int length) {
    int count = -1;
    try {
      count = stream.read(into, offset, length);
    } catch (IOException e) {
      failure = e;
    }
    ended = count < 0;
    pulled += Math.max(0, count);
    return count;
  }
}
