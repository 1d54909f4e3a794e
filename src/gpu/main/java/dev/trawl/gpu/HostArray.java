package dev.trawl.gpu;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.List;

/** An array of any primitive type, as bytes to upload. It may exceed any one buffer. */
record HostArray(long bytes, Copier copier) {
  /** Copies a range of the array, given in bytes, to the start of a buffer. */
  interface Copier {
    void copy(ByteBuffer into, long offset, int bytes);
  }

  static HostArray of(byte[] array) {
    return new HostArray(
        array.length, (into, offset, bytes) -> into.put(0, array, (int) offset, bytes));
  }

  static HostArray of(char[] array) {
    return new HostArray(
        2L * array.length,
        (into, offset, bytes) -> into.asCharBuffer().put(array, (int) (offset / 2), bytes / 2));
  }

  static HostArray of(int[] array) {
    return new HostArray(
        4L * array.length,
        (into, offset, bytes) -> into.asIntBuffer().put(array, (int) (offset / 4), bytes / 4));
  }

  static HostArray of(long[] array) {
    return new HostArray(
        8L * array.length,
        (into, offset, bytes) -> into.asLongBuffer().put(array, (int) (offset / 8), bytes / 8));
  }

  /** The parts, each up to its limit, end to end. */
  static HostArray joining(List<LongBuffer> parts) {
    return new HostArray(
        8L * parts.stream().mapToLong(LongBuffer::limit).sum(),
        (into, offset, bytes) -> {
          LongBuffer words = into.asLongBuffer().limit(bytes / 8);
          long skipped = offset / 8;
          for (LongBuffer part : parts) {
            int from = (int) Math.min(skipped, part.limit());
            words.put(part.slice(from, Math.min(part.limit() - from, words.remaining())));
            skipped -= from;
          }
        });
  }
}
