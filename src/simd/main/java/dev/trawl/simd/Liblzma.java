package dev.trawl.simd;

import dev.trawl.internal.kernel.FastXz;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The system's liblzma, through {@code kernels/cpu/lzma.c}. The kernels must have been loaded. */
public final class Liblzma implements FastXz {
  private static final String SYSTEM = "liblzma.so.5";

  /** An {@code lzma_stream} takes 136 bytes, and starts as zeros. */
  private static final int STATE_BYTES = 256;

  /** A call pins its arrays, and this much takes about a millisecond. */
  private static final int MOST_WRITTEN = 128 * 1024;

  private final long[] state = new long[STATE_BYTES / Long.BYTES];
  private final int[] counts = new int[2];

  private Liblzma(long mostBytes) {
    if (!open(state, mostBytes)) {
      throw new OutOfMemoryError("liblzma cannot start");
    }
  }

  /** The core calls this by reflection. */
  public static @Nullable Factory createIfLinked() {
    return link(SYSTEM) ? Liblzma::new : null;
  }

  /** It is synchronized so that no thread frees the state meanwhile. */
  @Override
  public synchronized int decode(
      byte[] stored, int from, int to, byte[] into, int offset, int length) {
    Objects.checkFromToIndex(from, to, stored.length);
    Objects.checkFromIndexSize(offset, length, into.length);
    return step(state, stored, from, to, into, offset, Math.min(length, MOST_WRITTEN), counts);
  }

  @Override
  public int taken() {
    return counts[0];
  }

  @Override
  public int written() {
    return counts[1];
  }

  @Override
  public long neededBytes() {
    return memoryUsage(state);
  }

  @Override
  public synchronized void close() {
    end(state);
  }

  private static native boolean link(String library);

  private static native boolean open(long[] state, long mostBytes);

  @SuppressWarnings("TooManyParameters") // Reading fields from C would cost a JNI call for each.
  private static native int step(
      long[] state, byte[] stored, int from, int to, byte[] into, int at, int room, int[] counts);

  private static native long memoryUsage(long[] state);

  private static native void end(long[] state);
}
