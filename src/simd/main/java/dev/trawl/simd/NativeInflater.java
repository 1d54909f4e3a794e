package dev.trawl.simd;

import dev.trawl.internal.kernel.FastInflater;

/** The inflater of {@code kernels/cpu/inflate.h}. */
final class NativeInflater implements FastInflater {
  private static final int STATE_BYTES = 140 * 1024;

  /** A call pins its arrays, and this much takes under a millisecond. */
  private static final int MOST_WRITTEN = 512 * 1024;

  private static final Status[] STATUSES = Status.values();

  private final long set;
  private final long[] state = new long[STATE_BYTES / Long.BYTES];
  private final int[] counts = new int[2];

  NativeInflater(long set) {
    this.set = set;
  }

  @Override
  public void reset() {
    state[0] = 0;
    state[1] = 0;
  }

  @Override
  public Status inflate(byte[] stored, int from, int to, byte[] into, int offset, int length) {
    long status =
        new Descriptor()
            .decodeCursor(stored, from, to, into, offset, offset + Math.min(length, MOST_WRITTEN))
            .array(state)
            .array(counts)
            .call(set, Jni.INFLATE);
    return STATUSES[(int) status];
  }

  @Override
  public int taken() {
    return counts[0];
  }

  @Override
  public int written() {
    return counts[1];
  }
}
