package dev.trawl.internal.sink;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spool;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * The output for one slice, which a scanning thread writes and which is then copied out in order.
 * It leaves places for line numbers, since only the slices before it can tell those. What exceeds
 * its share of the heap waits on disk.
 *
 * <p>It is a series of parts, each a word and then bytes. The word has the number of bytes in its
 * low half, and above that the mark that precedes them.
 */
public final class Draft extends OutputStream {
  private static final int CHUNK = 64 * Sizes.KIB;

  // Any other mark is a line's number, from 1.
  private static final int NO_MARK = 0;
  private static final int ROW_END = -1;

  /** The full chunks. Fewer bytes than a word at the end of one are unused. */
  private final Spool full;

  private byte[] chunk = new byte[Sizes.KIB];
  private int size = Long.BYTES;

  // Where the latest part starts in the chunk, and its mark.
  private int part;
  private int mark = NO_MARK;

  Draft(long heapBytes) {
    full = new Spool(heapBytes);
  }

  @Override
  public void write(int value) {
    makeRoom(1);
    chunk[size++] = (byte) value;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; ) {
      makeRoom(1);
      int count = Math.min(length - done, chunk.length - size);
      System.arraycopy(bytes, offset + done, chunk, size, count);
      size += count;
      done += count;
    }
  }

  /** Stands for the digits of a line's number, which counts from 1 at the slice's start. */
  public void line(int number) {
    beginPart(number);
  }

  void endRow() {
    beginPart(ROW_END);
  }

  /** Copies all of it. */
  void writeTo(OutputStream out, long linesBefore) {
    writeTo(out, linesBefore, Long.MAX_VALUE);
  }

  /** Copies its first rows. */
  void writeTo(OutputStream out, long linesBefore, long rows) {
    endPart();
    byte[] bytes = new byte[full.size() == 0 ? 0 : CHUNK];
    long left = rows;
    try {
      for (long position = 0; position < full.size() && left > 0; position += CHUNK) {
        read(position, bytes);
        left = copy(bytes, CHUNK, out, linesBefore, left);
      }
      copy(chunk, size, out, linesBefore, left);
    } catch (IOException e) {
      throw Failures.of("output", e);
    }
  }

  @Override
  public void close() {
    full.close();
  }

  /** Returns how many rows are still wanted. */
  private static long copy(byte[] bytes, int end, OutputStream out, long linesBefore, long rows)
      throws IOException {
    long left = rows;
    for (int at = 0; at + Long.BYTES <= end && left > 0; ) {
      long word = Bytes.word(bytes, at);
      int mark = (int) (word >> Integer.SIZE);
      if (mark == ROW_END) {
        left--;
      } else if (mark != NO_MARK) {
        out.write(Long.toString(linesBefore + mark).getBytes(US_ASCII));
      }
      if (left > 0) {
        out.write(bytes, at + Long.BYTES, (int) word);
      }
      at += Long.BYTES + (int) word;
    }
    return left;
  }

  private void read(long position, byte[] into) {
    try {
      full.read(position, into, 0, CHUNK);
    } catch (IOException e) {
      throw Spool.failure(e);
    }
  }

  private void beginPart(int next) {
    makeRoom(Long.BYTES);
    endPart();
    part = size;
    mark = next;
    size += Long.BYTES;
  }

  private void endPart() {
    Bytes.putWord(chunk, part, (long) mark << Integer.SIZE | (size - part - Long.BYTES));
  }

  private void makeRoom(int bytes) {
    if (size + bytes <= chunk.length) {
      return;
    }
    if (chunk.length < CHUNK) {
      chunk = Arrays.copyOf(chunk, 4 * chunk.length);
      return;
    }
    endPart();
    full.append(chunk, 0, CHUNK);
    part = 0;
    mark = NO_MARK;
    size = Long.BYTES;
  }
}
