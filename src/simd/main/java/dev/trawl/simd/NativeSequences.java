package dev.trawl.simd;

import static dev.trawl.simd.Bounds.requirePadded;
import static dev.trawl.simd.Bounds.requireRoom;

import dev.trawl.internal.kernel.SequenceKernels;
import java.util.Objects;

/** The sequence kernels of one kernel set. */
record NativeSequences(long set) implements SequenceKernels {
  @Override
  public void pack(byte[] text, int from, int to, long[] bases, long[] ambiguous, int firstGroup) {
    requirePadded(text, from, to);
    int groups = (to - from + 63) / 64;
    Objects.checkFromIndexSize(firstGroup, groups, Math.min(bases.length / 2, ambiguous.length));
    Jni.packBases(set, text, from, to, bases, ambiguous, firstGroup);
  }

  @Override
  public int minimizers(
      long[] bases, int from, int to, int gram, int width, boolean rightmost, long[] runs) {
    Objects.checkIndex(gram - 1, 16);
    Objects.checkIndex(width - 1, WIDEST_WINDOW);
    Objects.checkFromToIndex(from, to, 32L * (bases.length - SPARE_WORDS) - width - gram + 2);
    requireRoom(to - from, runs.length);
    return Jni.findMinimizers(set, bases, from, to, gram, width, rightmost, runs);
  }
}
