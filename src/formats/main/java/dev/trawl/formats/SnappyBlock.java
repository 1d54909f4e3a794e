package dev.trawl.formats;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one block of raw snappy: its decoded size, and then literals and copies. The kernel takes
 * all but the last few, and leaves any damage for this class to report.
 */
public final class SnappyBlock {
  private static final int LITERAL = 0;
  private static final int NEAR_COPY = 1;
  private static final int FAR_COPY = 3;

  /** A literal's tag holds a length up to this. A larger number says how many bytes hold it. */
  private static final int SHORT_LITERAL = 60;

  /** Most elements are no longer, and two words move faster than a call to copy them. */
  private static final int MOVE = 2 * Long.BYTES;

  private final @Nullable VectorKernels kernels;
  private final byte[] stored;
  private final int storedEnd;
  private final long size;
  private int read;

  /** Reads the size at the start of {@code stored[from, to)}. */
  public SnappyBlock(byte[] stored, int from, int to) throws IOException {
    this(stored, from, to, Kernels.forBytes(to - from));
  }

  /** The same with these kernels, or in Java alone. */
  public SnappyBlock(byte[] stored, int from, int to, @Nullable VectorKernels kernels)
      throws IOException {
    this.kernels = kernels;
    this.stored = stored;
    this.storedEnd = to;
    this.read = from;
    long declared = 0;
    long digit = 0x80;
    for (int shift = 0; digit >= 0x80; shift += 7) {
      check(shift < Integer.SIZE);
      digit = takeNumber(1);
      declared |= (digit & 0x7f) << shift;
    }
    this.size = declared;
  }

  /** The decoded size that the block declares. */
  public long size() {
    return size;
  }

  /** Writes the block to {@code into[start, start + size())}. */
  public void decode(byte[] into, int start) throws IOException {
    check(expand(into, start, Math.toIntExact(start + size)) == 0 && read == storedEnd);
  }

  /** Fills {@code into[start, end)}. The stored bytes may be cut after those that this takes. */
  public void decodeStart(byte[] into, int start, int end) throws IOException {
    check(end - start <= size);
    expand(into, start, end);
  }

  /** Returns how many bytes of the last element did not fit. */
  private long expand(byte[] into, int start, int end) throws IOException {
    long written = start;
    if (kernels != null) {
      VectorKernels.Expanded done = kernels.expandSnappy(stored, read, storedEnd, into, start, end);
      read = done.read();
      written = done.written();
    }
    while (written < end) {
      int at = expandShortElements(into, start, (int) written, end);
      written = at == end ? end : at + expandElement(into, start, at, end);
    }
    return written - end;
  }

  /** Decodes elements while each takes one move, and returns where they end. */
  private int expandShortElements(byte[] into, int start, int written, int end) {
    int at = written;
    int next = read;
    while (end - at >= MOVE && storedEnd - next > MOVE) {
      int word = (int) Bytes.word(stored, next);
      int kind = word & 3;
      int length = (word >> 2 & 63) + 1;
      if (kind == LITERAL) {
        if (length > MOVE) {
          break;
        }
        move(stored, next + 1, into, at);
        next += 1 + length;
      } else {
        // The two kinds of copy alternate without a pattern, so a mask chooses between them.
        int near = -(kind & NEAR_COPY);
        length = (word >> 2 & (63 ^ (near & 56))) + 1 + (near & 3);
        int offset = (word >> 8 & (0xffff ^ (near & 0xff00))) | (word << 3 & near & 0x700);
        if (kind == FAR_COPY || length > MOVE || offset < length || offset > at - start) {
          break;
        }
        move(into, at - offset, into, at);
        next += 1 + kind;
      }
      at += length;
    }
    read = next;
    return at;
  }

  private static void move(byte[] source, int from, byte[] into, int at) {
    Bytes.putWord(into, at, Bytes.word(source, from));
    Bytes.putWord(into, at + Long.BYTES, Bytes.word(source, from + Long.BYTES));
  }

  /** Writes as much of the next element as fits, and returns its whole length. */
  private long expandElement(byte[] into, int start, int at, int end) throws IOException {
    int tag = (int) takeNumber(1);
    int kind = tag & 3;
    long length = kind == NEAR_COPY ? (tag >> 2 & 7) + 4 : (tag >> 2) + 1;
    if (kind == LITERAL && length > SHORT_LITERAL) {
      length = takeNumber((int) length - SHORT_LITERAL) + 1;
    }
    int count = (int) Math.min(length, end - at);
    if (kind == LITERAL) {
      check(count <= storedEnd - read);
      System.arraycopy(stored, read, into, at, count);
      read += count;
      return length;
    }
    long offset = takeNumber(1 << (kind - 1)) | (kind == NEAR_COPY ? tag >> 5 << 8 : 0);
    check(offset > 0 && offset <= at - start);
    int from = at - (int) offset;
    if (offset >= count) {
      System.arraycopy(into, from, into, at, count);
    } else {
      // A copy that overlaps itself repeats its first bytes.
      for (int i = 0; i < count; i++) {
        into[at + i] = into[from + i];
      }
    }
    return length;
  }

  /** Reads a little-endian number of up to four bytes. */
  private long takeNumber(int bytes) throws IOException {
    check(bytes <= storedEnd - read);
    int at = read;
    read += bytes;
    long number = 0;
    for (int i = 0; i < bytes; i++) {
      number |= (stored[at + i] & 0xffL) << (Byte.SIZE * i);
    }
    return number;
  }

  private static void check(boolean holds) throws IOException {
    if (!holds) {
      throw new IOException("a snappy block is malformed");
    }
  }
}
