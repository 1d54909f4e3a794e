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
      written += expandElement(into, start, (int) written, end);
    }
    return written - end;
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
      move(stored, read, into, at, count, end);
      read += count;
      return length;
    }
    long offset = takeNumber(1 << (kind - 1)) | (kind == NEAR_COPY ? tag >> 5 << 8 : 0);
    check(offset > 0 && offset <= at - start);
    int from = at - (int) offset;
    if (offset >= count) {
      move(into, from, into, at, count, end);
    } else {
      // A copy that overlaps itself repeats its first bytes.
      for (int i = 0; i < count; i++) {
        into[at + i] = into[from + i];
      }
    }
    return length;
  }

  /** Copies {@code count} bytes, and may overwrite those after them up to {@code end}. */
  private static void move(byte[] source, int from, byte[] into, int at, int count, int end) {
    if (count <= MOVE && end - at >= MOVE && source.length - from >= MOVE) {
      Bytes.putWord(into, at, Bytes.word(source, from));
      Bytes.putWord(into, at + Long.BYTES, Bytes.word(source, from + Long.BYTES));
    } else {
      System.arraycopy(source, from, into, at, count);
    }
  }

  /** Reads a little-endian number of up to four bytes. */
  private long takeNumber(int bytes) throws IOException {
    check(bytes <= storedEnd - read);
    int at = read;
    read += bytes;
    if (stored.length - at >= Long.BYTES) {
      return Bytes.word(stored, at) & ((1L << (Byte.SIZE * bytes)) - 1);
    }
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
