package dev.trawl.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.io.OutputStream;

/** Buffered output of results, for one thread at a time. A failed write ends the run. */
public final class Output extends OutputStream {
  /** A number is written in up to three words. */
  private static final int LONGEST_NUMBER = 24;

  private static final int EIGHT_DIGITS = 100_000_000;
  private static final long ZEROS = '0' * Bytes.ONES;

  private final OutputStream target;
  private final String name;
  private final byte[] buffer = new byte[64 * Sizes.KIB];
  private int size;

  /** The reader closed the pipe, as {@code head} does. This is not an error. */
  public static final class Closed extends RuntimeException {
    private static final long serialVersionUID = 1;

    Closed(IOException cause) {
      super(cause);
    }
  }

  public Output(OutputStream target) {
    this(target, "standard output");
  }

  Output(OutputStream target, String name) {
    this.name = name;
    this.target = target;
  }

  @Override
  public void write(int value) {
    if (size == buffer.length) {
      flush();
    }
    buffer[size++] = (byte) value;
  }

  @Override
  public void write(byte[] bytes) {
    write(bytes, 0, bytes.length);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; ) {
      if (size == buffer.length) {
        flush();
      }
      int count = Math.min(length - done, buffer.length - size);
      System.arraycopy(bytes, offset + done, buffer, size, count);
      size += count;
      done += count;
    }
  }

  public void text(String text) {
    write(text.getBytes(UTF_8));
  }

  /** Writes a number that is not negative. */
  public void number(long value) {
    if (buffer.length - size < LONGEST_NUMBER) {
      flush();
    }
    // Eight digits are made at once, in the bytes of one word.
    if (value >= EIGHT_DIGITS) {
      number(value / EIGHT_DIGITS);
      Bytes.putWord(buffer, size, digitsOf((int) (value % EIGHT_DIGITS)) | ZEROS);
      size += 8;
      return;
    }
    long digits = digitsOf((int) value);
    int leadingZeros = Long.numberOfTrailingZeros(digits | 1L << 56) >>> 3;
    Bytes.putWord(buffer, size, (digits | ZEROS) >>> (8 * leadingZeros));
    size += 8 - leadingZeros;
  }

  /** The eight decimal digits of a number, the first in the lowest byte. */
  private static long digitsOf(int value) {
    long fours = value / 10_000 | (long) (value % 10_000) << 32;
    // Each product and shift divides every lane, by 100 and then by 10.
    long hundreds = ((fours * 10_486) >>> 20) & 0x7f_0000_007fL;
    long twos = hundreds | (fours - 100 * hundreds) << 16;
    long tens = ((twos * 103) >>> 10) & 0x000f_000f_000f_000fL;
    return tens | (twos - 10 * tens) << 8;
  }

  @Override
  public void flush() {
    int count = size;
    size = 0;
    try {
      if (count > 0) {
        target.write(buffer, 0, count);
      }
    } catch (IOException e) {
      // Java gives no error number. Windows says that "the pipe is being closed".
      if (Failures.cause(e).contains("pipe")) {
        throw new Closed(e);
      }
      throw Failures.of(name, e);
    }
  }
}
