package dev.trawl.simd;

import static dev.trawl.simd.Bounds.requireRoom;

import dev.trawl.internal.kernel.IndexKernels;
import java.lang.ref.Reference;
import java.nio.LongBuffer;
import java.util.Objects;

/** The kernels of one set that build an index of K-mers. */
record NativeIndexKernels(long set) implements IndexKernels {
  @Override
  public int listRuns(
      Choices choices, long start, long[] stretches, int stretch, int[] runs, int at) {
    requireRoom(choices.lefts() + 1, choices.leftmost().length);
    requireRoom(choices.rights() + 1, choices.rightmost().length);
    Objects.checkIndex(stretch, stretches.length);
    Objects.checkFromIndexSize(at, choices.lefts() + choices.rights(), runs.length);
    return (int)
        new Descriptor()
            .array(choices.leftmost())
            .array(choices.rightmost())
            .u32(choices.lefts())
            .u32(choices.rights())
            .u32(choices.k())
            .u64(start)
            .array(stretches, stretch)
            .array(runs)
            .u32(at)
            .call(set, Jni.LIST_RUNS);
  }

  @Override
  public void distribute(Runs runs, long[] spare, long[] pairs, int[] bounds) {
    requireRoom(runs.count(), Math.min(runs.runs().length, Math.min(spare.length, pairs.length)));
    requireRoom(2, bounds.length);
    new Descriptor()
        .array(runs.bases())
        .array(runs.runs())
        .u32(runs.count())
        .u32(runs.keyLength())
        .u32(bounds.length - 1)
        .array(spare)
        .array(pairs)
        .array(bounds)
        .call(set, Jni.DISTRIBUTE_RUNS);
  }

  @Override
  public void sort(long[] pairs, int count, long[] sorted) {
    requireRoom(count, Math.min(pairs.length, sorted.length));
    new Descriptor().array(pairs).u32(count).array(sorted).call(set, Jni.SORT_PAIRS);
  }

  @Override
  public CopyFinder copyFinder(LongBuffer[] pages, int k, int[] partStarts) {
    requireRoom(1, partStarts.length);
    long[] addresses = new long[pages.length];
    for (int page = 0; page < pages.length; page++) {
      addresses[page] = NativeSequences.addressOf(pages[page]);
    }
    return (places, from, to, slotWords, slots, masks, laterMasks) -> {
      requireRoom(to, laterMasks.length);
      Objects.checkFromToIndex(from, to, Math.min(places.length, masks.length));
      Objects.checkFromToIndex(128, slots, slotWords.length / 2);
      try {
        return new Descriptor()
                .array(addresses)
                .array(partStarts)
                .u32(partStarts.length)
                .u32(k)
                .array(slotWords)
                .u32(slots)
                .end()
                .array(places, from)
                .u32(to - from)
                .array(masks, from)
                .array(laterMasks, from)
                .call(set, Jni.FIND_FIRST_COPIES)
            != 0;
      } finally {
        // The pages must not be freed while the kernel reads them.
        Reference.reachabilityFence(pages);
      }
    };
  }

  @Override
  public void writeShard(long[] pairs, int count, int buckets, long[] words) {
    requireRoom(count, pairs.length);
    requireRoom(1, buckets);
    requireRoom(buckets + 4 + (int) (5L * count / 8), words.length);
    new Descriptor().array(pairs).u32(count).u32(buckets).array(words).call(set, Jni.WRITE_SHARD);
  }
}
