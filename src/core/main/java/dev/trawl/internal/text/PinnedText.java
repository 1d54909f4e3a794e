package dev.trawl.internal.text;

import dev.trawl.internal.base.Bytes;
import java.nio.ByteBuffer;

/**
 * Text that was read straight into a device's pinned buffer. It can be searched for terminators in
 * place. Its <em>mirror</em> on the heap has the same positions, but holds only the stretches that
 * have been {@linkplain #fetch fetched}, so most of the text is never copied.
 */
public final class PinnedText {
  private static final byte ESCAPE = 0x1b;

  private final ByteBuffer bytes;
  private byte[] mirror = {};
  private int length;
  private long copiedBytes;

  // The latest stretch that was fetched. Readers mostly move forward, so it prevents most repeats.
  private int fetchedFrom;
  private int fetchedTo;

  /** The buffer is little-endian, and its last {@link Bytes#PADDING} bytes are kept spare. */
  public PinnedText(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  /** Whether the text can reach this position. */
  public boolean hasRoomFor(int end) {
    return end <= bytes.capacity() - Bytes.PADDING;
  }

  /** The buffer's first {@code count} bytes, to be filled before a call of {@link #hold}. */
  public ByteBuffer room(int count) {
    return bytes.slice(0, count);
  }

  /** Takes the buffer's first {@code count} bytes for the text. */
  public void hold(int count, byte[] mirror) {
    this.length = count;
    this.mirror = mirror;
  }

  public byte get(int position) {
    return bytes.get(position);
  }

  /** Writes a byte of the text, or the one after it. */
  public void put(int position, byte value) {
    bytes.put(position, value);
    mirror[position] = value;
    length = Math.max(length, position + 1);
  }

  /** Copies to the mirror what the text has of {@code [from, to)}. */
  public void fetch(int from, int to) {
    int start = Math.max(0, from);
    int end = Math.min(length, to);
    if (start < fetchedFrom || start > fetchedTo) {
      fetchedFrom = start;
      fetchedTo = start;
    }
    if (end > fetchedTo) {
      copy(fetchedTo, mirror, fetchedTo, end - fetchedTo);
      fetchedTo = end;
    }
  }

  public void fetchAll() {
    fetch(0, length);
  }

  /** Whether the mirror is known to have all of the text. */
  public boolean isFetched() {
    return fetchedFrom == 0 && fetchedTo == length;
  }

  public void copy(int from, byte[] into, int offset, int count) {
    bytes.get(from, into, offset, count);
    copiedBytes += count;
  }

  /** How many bytes have been copied out of the buffer. */
  public long copiedBytes() {
    return copiedBytes;
  }

  /** As {@link Terminators#next}. */
  public int next(Terminators terminators, int from, int to) {
    for (int at = from; at < to; at += Long.BYTES) {
      long found = terminators.in(bytes.getLong(at));
      if (found != 0) {
        return Math.min(to, at + (Long.numberOfTrailingZeros(found) >>> 3));
      }
    }
    return to;
  }

  /** As {@link Terminators#lineStart}. */
  public int lineStart(Terminators terminators, int from, int to) {
    int at = to;
    while (at > from && !terminators.includes(bytes.get(at - 1))) {
      at--;
    }
    return at;
  }

  /** As {@link Terminators#count}. */
  public int count(Terminators terminators, int from, int to) {
    int count = 0;
    int at = from;
    for (; at <= to - Long.BYTES; at += Long.BYTES) {
      count += Long.bitCount(terminators.in(bytes.getLong(at)));
    }
    for (; at < to; at++) {
      count += terminators.includes(bytes.get(at)) ? 1 : 0;
    }
    return count;
  }

  /** The first backslash, ESC or byte beyond ASCII in {@code [from, to)}, or {@code to}. */
  public int nextEscapeOrNonAscii(int from, int to) {
    for (int at = from; at < to; at += Long.BYTES) {
      long word = bytes.getLong(at);
      long found =
          (word & Bytes.HIGH_BITS)
              | Bytes.zeroBytes(word ^ ('\\' * Bytes.ONES))
              | Bytes.zeroBytes(word ^ (ESCAPE * Bytes.ONES));
      if (found != 0) {
        return Math.min(to, at + (Long.numberOfTrailingZeros(found) >>> 3));
      }
    }
    return to;
  }
}
