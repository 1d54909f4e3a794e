package dev.trawl.simd;

import dev.trawl.internal.kernel.PatternRanges;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A kernel's table and batch, laid out as the C struct that {@code kernels/cpu/calls.c} names for
 * it. Each method appends one field, aligned as C aligns it, or one of the structs that many
 * kernels share. So {@code struct { u32 gram; const u8 *buckets; Text text; }} is written as
 *
 * <pre>{@code new Descriptor().u32(gram).array(buckets).text(text, from, to)}</pre>
 *
 * <p>An array has no fixed address, so its field is filled in by C, which pins it for the call.
 */
final class Descriptor {
  /** DESCRIPTOR_WORDS in {@code calls.h}. */
  private static final int MOST_WORDS = 24;

  /** MOST_PINS in {@code pins.h}. */
  private static final int MOST_ARRAYS = 14;

  /**
   * The arrays are reused. New ones for each call would be most of a scan's garbage, and a
   * collection stops all threads.
   */
  private static final ThreadLocal<Fields> OF_THREAD = new ThreadLocal<>();

  private final Fields fields = takeFields();
  private final long[] words = fields.words;
  private final @Nullable Object[] arrays = fields.arrays;
  private int size;
  private int arrayCount;

  /** A bit for each word that is to point into the next of {@link #arrays}. */
  private int pointers;

  private static final class Fields {
    final long[] words = new long[MOST_WORDS];
    final @Nullable Object[] arrays = new Object[MOST_ARRAYS];
    boolean taken;
  }

  /** The thread's fields are taken if another descriptor is being written, or was given up. */
  private static Fields takeFields() {
    Fields own = OF_THREAD.get();
    if (own == null || own.taken) {
      own = new Fields();
      OF_THREAD.set(own);
    }
    own.taken = true;
    return own;
  }

  Descriptor bool(boolean value) {
    return append(value ? 1 : 0, Byte.BYTES);
  }

  Descriptor u8(int value) {
    return append(value & 0xff, Byte.BYTES);
  }

  Descriptor u32(int value) {
    return append(Integer.toUnsignedLong(value), Integer.BYTES);
  }

  Descriptor u64(long value) {
    return append(value, Long.BYTES);
  }

  Descriptor array(boolean[] array) {
    return pointer(array, 0, Byte.BYTES);
  }

  Descriptor array(byte @Nullable [] array) {
    return pointer(array, 0, Byte.BYTES);
  }

  Descriptor array(char[] array) {
    return pointer(array, 0, Character.BYTES);
  }

  Descriptor array(int @Nullable [] array) {
    return pointer(array, 0, Integer.BYTES);
  }

  Descriptor array(long @Nullable [] array) {
    return pointer(array, 0, Long.BYTES);
  }

  /** A pointer to the element at {@code index}. */
  Descriptor array(long @Nullable [] array, int index) {
    return pointer(array, index, Long.BYTES);
  }

  /** Ends a nested struct, which C pads to a whole word. */
  Descriptor end() {
    size = (size + Long.BYTES - 1) & -Long.BYTES;
    return this;
  }

  /** A {@code Text}, whose range and padding are checked. */
  Descriptor text(byte[] bytes, int from, int to) {
    Bounds.requirePadded(bytes, from, to);
    return array(bytes).u32(from).u32(to);
  }

  /** A {@code PatternBlock}, whose count is checked. */
  Descriptor patterns(PatternRanges block) {
    Bounds.requireRoom(block.count(), Math.min(block.starts().length, block.ends().length));
    return array(block.bytes()).array(block.starts()).array(block.ends()).u32(block.count()).end();
  }

  Descriptor bloom(long[] filter) {
    return array(filter).u32(filter.length).end();
  }

  /** A {@code HitBuffer} that holds {@code count} hits, for a scan that goes on at {@code next}. */
  Descriptor hits(long[] buffer, int count, int next) {
    Bounds.requireRoom(count, buffer.length);
    return array(buffer).u32(buffer.length).u32(count).u32(next).end();
  }

  /** Calls the kernel that has this number in {@link Jni}, and returns its result. Call it once. */
  long call(long set, int kernel) {
    @Nullable Object[] a = arrays;
    int count = (size + Long.BYTES - 1) / Long.BYTES;
    long result =
        Jni.call(
            set, kernel, words, count, pointers, a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7],
            a[8], a[9], a[10], a[11], a[12], a[13]);
    Arrays.fill(words, 0, count, 0);
    Arrays.fill(arrays, 0, arrayCount, null);
    fields.taken = false;
    return result;
  }

  private Descriptor pointer(@Nullable Object array, int index, int elementBytes) {
    u64(array == null ? 0 : (long) index << 32 | elementBytes);
    arrays[arrayCount++] = array;
    pointers |= 1 << (size / Long.BYTES - 1);
    return this;
  }

  /** Both of the library's processors are little-endian. */
  private Descriptor append(long value, int bytes) {
    int at = (size + bytes - 1) & -bytes;
    words[at >>> 3] |= value << (Byte.SIZE * (at & 7));
    size = at + bytes;
    return this;
  }
}
