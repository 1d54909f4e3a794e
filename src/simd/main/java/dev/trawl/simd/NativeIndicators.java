package dev.trawl.simd;

import static dev.trawl.simd.Bounds.requireRoom;

import dev.trawl.internal.kernel.IndicatorKernels;
import dev.trawl.internal.kernel.PatternRanges;

/** The passes over a feed and over a text's tokens, in one kernel set. */
record NativeIndicators(long set) implements IndicatorKernels {
  @Override
  public int keyEntries(PatternRanges lines, long[] keys) {
    requireRoom(lines.count(), keys.length);
    return (int) new Descriptor().patterns(lines).array(keys).call(set, Jni.KEY_ENTRIES);
  }

  @Override
  public void markTokens(TokenFilter filter, byte[] text, int from, int to, long[] marks) {
    long[] networks = filter.networks();
    requireRoom(1, filter.keys().length);
    requireRoom(NETWORK_WORDS, networks == null ? NETWORK_WORDS : networks.length);
    requireRoom((to - from) / Long.SIZE + 1, marks.length);
    new Descriptor()
        .bloom(filter.keys())
        .array(networks)
        .bool(filter.hasV6())
        .bool(filter.hasTopLevel())
        .end()
        .text(text, from, to)
        .array(marks)
        .call(set, Jni.MARK_TOKENS);
  }
}
