package dev.trawl.formats.fields;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.input.Slice;
import java.util.Arrays;

/**
 * Lines in {@code bytes[from, to)}; {@code offset} is that of index 0 in the input. If the last is
 * not whole, a line feed follows it.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Lines(byte[] bytes, int from, int to, long offset) {
  static final Lines NONE = new Lines(new byte[Bytes.PADDING], 0, 0, 0);

  boolean isEmpty() {
    return from >= to;
  }

  int length() {
    return to - from;
  }

  Lines part(int start, int end) {
    return new Lines(bytes, start, end, offset);
  }

  Slice.Line copy(int line, boolean isStructure) {
    return new Slice.Line(Arrays.copyOfRange(bytes, from, to), offset + from, line, isStructure);
  }

  /** These lines, which must own their array, followed by a copy of the next ones. */
  Lines plus(Lines next) {
    int length = next.to - next.from;
    Lines head = isEmpty() ? new Lines(new byte[0], 0, 0, next.offset + next.from) : this;
    byte[] joined = Bytes.withRoom(head.bytes, Math.addExact(head.to, length + 1));
    System.arraycopy(next.bytes, next.from, joined, head.to, length);
    joined[head.to + length] = '\n';
    return new Lines(joined, head.from, head.to + length, head.offset);
  }
}
