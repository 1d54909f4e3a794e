package dev.trawl.internal.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.Bytes;
import java.io.OutputStream;

/**
 * What results are formatted into, by one thread at a time: the output itself, or a {@link Draft}
 * of it.
 */
public abstract class OutputBuffer extends OutputStream {
  /** A number is written in up to three words. */
  static final int LONGEST_NUMBER = 24;

  private static final int EIGHT_DIGITS = 100_000_000;
  private static final long ZEROS = '0' * Bytes.ONES;

  protected byte[] buffer;
  protected int size;

  protected OutputBuffer(int capacity) {
    buffer = new byte[capacity];
  }

  /** Makes room in the buffer for at least a number. */
  protected abstract void drain();

  /** Takes bytes for which the buffer has no room left. */
  protected void overflow(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; ) {
      if (size == buffer.length) {
        drain();
      }
      int count = Math.min(length - done, buffer.length - size);
      System.arraycopy(bytes, offset + done, buffer, size, count);
      size += count;
      done += count;
    }
  }

  @Override
  public final void write(int value) {
    if (size == buffer.length) {
      drain();
    }
    buffer[size++] = (byte) value;
  }

  @Override
  public final void write(byte[] bytes) {
    write(bytes, 0, bytes.length);
  }

  @Override
  public final void write(byte[] bytes, int offset, int length) {
    if (length > buffer.length - size) {
      overflow(bytes, offset, length);
    } else if (length > 0) {
      System.arraycopy(bytes, offset, buffer, size, length);
      size += length;
    }
  }

  public final void text(String text) {
    write(text.getBytes(UTF_8));
  }

  /** Writes a number that is not negative. */
  public final void number(long value) {
    if (buffer.length - size < LONGEST_NUMBER) {
      drain();
    }
    size = putNumber(buffer, size, value);
  }

  /**
   * The buffer, for a loop that writes after {@link #size()} by itself. Any write may change it.
   */
  public final byte[] array() {
    return buffer;
  }

  public final int size() {
    return size;
  }

  public final void setSize(int size) {
    this.size = size;
  }

  @Override
  public void flush() {}

  /** Returns where the digits end. Eight are made at once, in the bytes of one word. */
  private static int putNumber(byte[] bytes, int at, long value) {
    if (value < EIGHT_DIGITS) {
      return putShort(bytes, at, (int) value);
    }
    long high = value / EIGHT_DIGITS;
    int end = high < EIGHT_DIGITS ? putShort(bytes, at, (int) high) : putNumber(bytes, at, high);
    Bytes.putWord(bytes, end, eightDigitsOf((int) (value - high * EIGHT_DIGITS)));
    return end + 8;
  }

  private static int putShort(byte[] bytes, int at, int value) {
    long digits = eightDigitsOf(value);
    int leadingZeros = Long.numberOfTrailingZeros((digits ^ ZEROS) | 1L << 56) >>> 3;
    Bytes.putWord(bytes, at, digits >>> (8 * leadingZeros));
    return at + 8 - leadingZeros;
  }

  private static long eightDigitsOf(int value) {
    return fourDigitsOf(value / 10_000, value % 10_000);
  }

  /** The four digits of each of two numbers below 10,000, as text, the first in the lowest byte. */
  public static long fourDigitsOf(int first, int second) {
    long fours = first | (long) second << 32;
    // Each product and shift divides every lane, by 100 and then by 10.
    long hundreds = ((fours * 10_486) >>> 20) & 0x7f_0000_007fL;
    long twos = hundreds | (fours - 100 * hundreds) << 16;
    long tens = ((twos * 103) >>> 10) & 0x000f_000f_000f_000fL;
    return tens | (twos - 10 * tens) << 8 | ZEROS;
  }
}
