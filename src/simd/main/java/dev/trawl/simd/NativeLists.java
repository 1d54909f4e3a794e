package dev.trawl.simd;

import static dev.trawl.simd.Bounds.requireRanges;
import static dev.trawl.simd.Bounds.requireRoom;

import dev.trawl.internal.kernel.EndRules;
import dev.trawl.internal.kernel.ListKernels;
import dev.trawl.internal.kernel.PatternRanges;

/** The first pass over a list, in one kernel set. */
record NativeLists(long set) implements ListKernels {
  @Override
  public int countLengths(
      PatternRanges patterns, long[] tally, long[] nextExample, int[] examples) {
    requireRanges(patterns);
    requireRoom(TALLY_SIZE, tally.length);
    requireRoom(LONG + 1, nextExample.length);
    requireRoom(patterns.count(), examples.length);
    return Jni.countLengths(
        set, patterns.starts(), patterns.ends(), patterns.count(), tally, nextExample, examples);
  }

  @Override
  public int findByEnds(PatternRanges patterns, int first, EndRules rules) {
    requireRanges(patterns);
    requireRoom(first, patterns.count());
    return Jni.findByEnds(
        set,
        patterns.bytes(),
        patterns.starts(),
        patterns.ends(),
        patterns.count(),
        first,
        rules.tables());
  }
}
