package dev.trawl.formats.output;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.search.MatchBlock;
import dev.trawl.internal.sink.OutputBuffer;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The rows of neighbouring matches, which differ only in the last four digits of their offsets and
 * in their endings. A row is written by copying the template and replacing those digits.
 */
final class RowTemplate {
  /** The offsets of a template's rows differ by less than this. */
  static final int RANGE = 10_000;

  private static final int DIGITS = 4;

  /** So many bytes are copied in place of fewer, since a loop or a call would take longer. */
  static final int ALWAYS_COPIED = 32;

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private final byte[] row;
  private final int length;
  private final int startDigits;
  private final long base;

  /**
   * Takes a row without its ending, whose two offsets are {@code base}, a multiple of the range.
   *
   * @param startEnd where in the row the first offset ends
   */
  RowTemplate(byte[] row, int startEnd, long base) {
    this.row = Arrays.copyOf(row, row.length + ALWAYS_COPIED);
    this.length = row.length;
    this.startDigits = startEnd - DIGITS;
    this.base = base;
  }

  boolean covers(long offset) {
    return offset >= base && offset < base + RANGE;
  }

  /**
   * Writes the rows of a block's matches, from one that starts in its range. It stops at one that
   * ends beyond that range, has no cached ending, or needs another buffer, and returns its index.
   *
   * @param shift what makes a position an offset
   * @param places those of the block's endings in {@code endings}
   */
  int write(
      MatchBlock block,
      int from,
      int to,
      long shift,
      int[] places,
      byte[] endings,
      OutputBuffer out) {
    int[] starts = block.starts();
    int[] ends = block.ends();
    int origin = (int) (base - shift);
    byte[] bytes = out.array();
    int last = bytes.length - length - ALWAYS_COPIED;
    long first = Bytes.word(row, 0);
    long second = Bytes.word(row, 8);
    long third = Bytes.word(row, 16);
    long fourth = Bytes.word(row, 24);
    int at = out.size();
    int i = from;
    for (; i < to; i++) {
      int ending = RowEndings.lengthOf(places[i]);
      if (ends[i] - origin >= RANGE || ending == 0 || at + ending > last) {
        break;
      }
      Bytes.putWord(bytes, at, first);
      Bytes.putWord(bytes, at + 8, second);
      Bytes.putWord(bytes, at + 16, third);
      Bytes.putWord(bytes, at + 24, fourth);
      if (length > ALWAYS_COPIED) {
        copy(row, ALWAYS_COPIED, length - ALWAYS_COPIED, bytes, at + ALWAYS_COPIED);
      }
      long digits = OutputBuffer.fourDigitsOf(starts[i] - origin, ends[i] - origin);
      INTS.set(bytes, at + startDigits, (int) digits);
      at += length;
      INTS.set(bytes, at - DIGITS, (int) (digits >>> 32));
      copy(endings, RowEndings.startOf(places[i]), ending, bytes, at);
      at += ending;
    }
    out.setSize(at);
    return i;
  }

  private static void copy(byte[] source, int from, int count, byte[] target, int at) {
    if (count > ALWAYS_COPIED) {
      System.arraycopy(source, from, target, at, count);
      return;
    }
    Bytes.putWord(target, at, Bytes.word(source, from));
    Bytes.putWord(target, at + 8, Bytes.word(source, from + 8));
    Bytes.putWord(target, at + 16, Bytes.word(source, from + 16));
    Bytes.putWord(target, at + 24, Bytes.word(source, from + 24));
  }
}
