package dev.trawl.simd;

import static dev.trawl.simd.Bounds.requireRoom;

import dev.trawl.internal.kernel.IndexKernels;
import dev.trawl.internal.kernel.JavaSequenceKernels;
import dev.trawl.internal.kernel.RunCounter;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.spi.KmerTables;
import dev.trawl.spi.MismatchTables;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The sequence kernels of one kernel set. */
record NativeSequences(long set) implements SequenceKernels {
  /** Room for the breaks of a batch of long sequences. */
  private static final int FIRST_BREAKS = 1024;

  @Override
  public void pack(byte[] text, int from, int to, long[] bases, long[] ambiguous, int firstGroup) {
    int groups = (to - from + 63) / 64;
    Objects.checkFromIndexSize(firstGroup, groups, Math.min(bases.length / 2, ambiguous.length));
    new Descriptor()
        .text(text, from, to)
        .array(bases, 2 * firstGroup)
        .array(ambiguous, firstGroup)
        .call(set, Jni.PACK_BASES);
  }

  @Override
  public int[] packWithBreaks(byte[] text, int from, int to, ByteBuffer into, int position) {
    if (!into.isDirect()) {
      return JavaSequenceKernels.INSTANCE.packWithBreaks(text, from, to, into, position);
    }
    Objects.checkFromIndexSize(position >> 2, ((to - from + 64) & -64) / 4, into.limit());
    long address = Jni.addressOf(into);
    int[] breaks = {};
    int count = 0;
    try {
      for (int at = from; at <= to; ) {
        breaks = Arrays.copyOf(breaks, 4 * count + FIRST_BREAKS);
        long stop =
            new Descriptor()
                .text(text, at, to)
                .u64(address)
                .u32(position + at - from)
                .array(breaks)
                .u32(count)
                .u32(breaks.length)
                .call(set, Jni.PACK_WITH_BREAKS);
        at = (int) (stop >>> 32);
        count = (int) stop;
      }
    } finally {
      Reference.reachabilityFence(into);
    }
    return Arrays.copyOf(breaks, count);
  }

  @Override
  public int minimizers(
      long[] bases, int from, int to, int k, int length, boolean rightmost, long[] runs) {
    Objects.checkIndex(length - 1, 32);
    Objects.checkIndex(k - length, WIDEST_WINDOW);
    Objects.checkFromToIndex(from, to, 32L * (bases.length - SPARE_WORDS) - k + 1);
    requireRoom(to - from + 1, runs.length);
    return (int)
        new Descriptor()
            .array(bases)
            .u32(from)
            .u32(to)
            .u32(k)
            .u32(length)
            .bool(rightmost)
            .array(runs)
            .call(set, Jni.FIND_MINIMIZERS);
  }

  @Override
  public int findWindows(MismatchTables tables, long[] bases, int from, int to, long[] found) {
    Objects.checkFromToIndex(from - WINDOW_MARGIN, to + WINDOW_MARGIN, 32L * (bases.length - 1));
    Objects.checkIndex(tables.keyLength() - 1, MismatchTables.LONGEST_KEY);
    return (int)
        new Descriptor()
            .u32(tables.keyLength())
            .u32(tables.windowLength())
            .u32(tables.mismatches())
            .bool(tables.indels())
            .array(tables.pieces())
            .u32(tables.pieces().length / MismatchTables.PIECE_FIELDS)
            .array(tables.present())
            .array(tables.firstEntries())
            .array(tables.checks())
            .array(tables.owners())
            .array(tables.windows())
            .array(bases)
            .u32(from)
            .u32(to)
            .hits(found, 0, 0)
            .call(set, Jni.FIND_WINDOWS);
  }

  @Override
  public LongBuffer allocate(int words) {
    int bytes = Math.multiplyExact(Math.max(1, words), Long.BYTES);
    ByteBuffer pages = Jni.allocatePages(bytes);
    if (pages == null) {
      throw new OutOfMemoryError("no memory for the index");
    }
    long address = Jni.addressOf(pages);
    Freeing.CLEANER.register(pages, () -> Jni.freePages(address, bytes));
    return pages.order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
  }

  @Override
  public RunCounter counter(
      KmerTables tables, KmerTables.Shard[] laterCopies, RunCounter.Ranges leftOut) {
    return new Counter(this, tables, laterCopies, leftOut);
  }

  @Override
  public IndexKernels indexing() {
    return new NativeIndexKernels(set);
  }

  static long addressOf(LongBuffer words) {
    if (!words.isDirect()) {
      throw new IllegalArgumentException("the tables are on the heap");
    }
    return Jni.addressOf(words);
  }

  /** Holds the cleaner, whose thread starts at first use. */
  private static final class Freeing {
    static final Cleaner CLEANER = Cleaner.create();
  }

  private static final class Counter implements RunCounter {
    /** Reads rarely cover a larger reference so deeply that marking its unique K-mers pays. */
    private static final long MOST_MARKED = 1 << 28;

    private final NativeSequences kernels;
    private final KmerTables tables;
    private final KmerTables.Shard[] laterShards;
    private final Ranges leftOut;
    private final long[] addresses;

    /** The marks of {@code kmer_hits.h}, from the first listing on. */
    private @Nullable LongBuffer unique;

    Counter(
        NativeSequences kernels,
        KmerTables tables,
        KmerTables.Shard[] laterCopies,
        Ranges leftOut) {
      laterShards = laterCopies;
      this.leftOut = leftOut;
      this.kernels = kernels;
      this.tables = tables;
      List<KmerTables.Shard> shards = new ArrayList<>(List.of(tables.positionShards()));
      shards.addAll(List.of(tables.repeatShards()));
      shards.addAll(List.of(laterShards));
      // Two words for each shard, as the kernel's Shard has them, and then one for each page.
      addresses = new long[2 * shards.size() + tables.referencePages().length];
      int at = 0;
      for (KmerTables.Shard shard : shards) {
        addresses[at++] = addressOf(shard.words());
        addresses[at++] = (long) shard.capacity() << 32 | shard.buckets();
      }
      for (LongBuffer page : tables.referencePages()) {
        addresses[at++] = addressOf(page);
      }
    }

    private synchronized long addressOfMarks() {
      if (unique == null && tables.bases() <= MOST_MARKED) {
        unique = kernels.allocate((int) (tables.bases() / 64) + 4);
      }
      return unique == null ? 0 : addressOf(unique);
    }

    private Descriptor describeIndex() {
      int positions = tables.positionShards().length;
      int repeats = tables.repeatShards().length;
      return new Descriptor()
          .u32(tables.k())
          .u32(tables.minimizerLength())
          .array(addresses)
          .u32(positions)
          .end()
          .array(addresses, 2 * positions)
          .u32(repeats)
          .end()
          .array(addresses, 2 * (positions + repeats + laterShards.length))
          .u32((int) tables.bases())
          .u32(laterShards.length)
          .array(tables.stretches())
          .array(tables.firstStretchOfBlock())
          .u32(tables.blockShift())
          .array(leftOut.bounds())
          .array(leftOut.firstOfBlock())
          .u32(leftOut.blockShift())
          .end();
    }

    @Override
    public void count(Reads reads, Slice slice, int[] counts, int enough) {
      requireRoom(reads.limits().length, counts.length);
      lookUp(reads, slice, counts, enough, null);
    }

    @Override
    public int list(Reads reads, Slice slice, long[] hits) {
      return lookUp(reads, slice, null, 0, hits);
    }

    private int lookUp(
        Reads reads, Slice slice, int @Nullable [] counts, int enough, long @Nullable [] hits) {
      requireRoom(reads.limits().length, reads.forwardOnly().length);
      requireRoom(slice.runCount() + 1, slice.runs().length);
      try {
        return (int)
            describeIndex()
                .array(slice.bases())
                .array(slice.ambiguous())
                .array(slice.runs())
                .u32(slice.runCount())
                .array(reads.limits())
                .array(reads.forwardOnly())
                .u32(slice.firstRead())
                .u32(slice.offset())
                .array(counts)
                .u32(enough)
                .u32(hits == null ? 0 : hits.length & -2)
                .array(hits)
                .u64(hits == null ? 0 : addressOfMarks())
                .call(kernels.set(), Jni.COUNT_KMERS);
      } finally {
        // The buffers must not be freed while the kernel reads them.
        Reference.reachabilityFence(this);
      }
    }
  }
}
