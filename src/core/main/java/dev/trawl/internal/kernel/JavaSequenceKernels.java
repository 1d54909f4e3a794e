package dev.trawl.internal.kernel;

import dev.trawl.spi.KmerTables;
import dev.trawl.spi.MismatchTables;
import dev.trawl.spi.PackedBases;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The Java form of {@code kernels/cpu/sequence.h}. */
public final class JavaSequenceKernels implements SequenceKernels {
  public static final SequenceKernels INSTANCE = new JavaSequenceKernels();

  private static final int BLOCK = 2048;

  /** The low bits of a hash are replaced by the gram's place in its block. */
  private static final int PLACE = 0xfff;

  private static final int AMBIGUOUS = 4;
  private static final byte[] CODES = new byte[256];

  static {
    for (int letter = 0; letter < CODES.length; letter++) {
      int code = "ACTG".indexOf(letter);
      CODES[letter] = (byte) (code < 0 ? AMBIGUOUS : code);
    }
  }

  private JavaSequenceKernels() {}

  @Override
  public void pack(byte[] text, int from, int to, long[] bases, long[] ambiguous, int firstGroup) {
    int group = firstGroup;
    for (int at = from; at < to; at += 64, group++) {
      long flags = 0;
      for (int half = 0; half < 2; half++) {
        long word = 0;
        for (int i = 32 * half; i < 32 * half + 32; i++) {
          long code = at + i < to ? CODES[text[at + i] & 0xff] : AMBIGUOUS;
          word |= (code & 3) << (2 * i);
          flags |= code >>> 2 << i;
        }
        bases[2 * group + half] = word;
      }
      ambiguous[group] = flags;
    }
  }

  @Override
  public int[] packWithBreaks(byte[] text, int from, int to, ByteBuffer into, int position) {
    IntStream.Builder breaks = IntStream.builder();
    long[] bases = new long[2];
    long[] ambiguous = new long[1];
    for (int at = from; at <= to; at += 64) {
      // Packing leaves out a last group that has no letter of the text.
      Arrays.fill(bases, 0);
      ambiguous[0] = -1;
      pack(text, at, Math.min(to, at + 64), bases, ambiguous, 0);
      int group = position + at - from;
      into.putLong(group / 4, bases[0]).putLong(group / 4 + Long.BYTES, bases[1]);
      for (long rest = ambiguous[0]; rest != 0; ) {
        int start = Long.numberOfTrailingZeros(rest);
        int length = Math.min(Long.numberOfTrailingZeros(~(rest >>> start)), 32 - start % 32);
        breaks.add(PackedBases.breakOf(group + start, length));
        rest &= ~(((1L << length) - 1) << start);
      }
    }
    return breaks.build().toArray();
  }

  @Override
  public int minimizers(
      long[] bases, int from, int to, int k, int length, boolean rightmost, long[] runs) {
    int flank = Math.max(0, (length - 15) / 2);
    int width = k - length + 1;
    int flip = rightmost ? PLACE : 0;
    int[] ranks = new int[Math.min(BLOCK, to - from) + width];
    int count = 0;
    int latest = -1;
    for (int start = from; start < to; start += BLOCK) {
      int windows = Math.min(BLOCK, to - start);
      rank(bases, start + flank, windows + width - 1, length - 2 * flank, flip, ranks);
      for (int span = 1; span < width; span *= 2) {
        keepSmaller(ranks, Math.min(span, width - span));
      }
      for (int i = 0; i < windows; i++) {
        int position = start + ((ranks[i] & PLACE) ^ flip);
        runs[count] = (long) position << 32 | (start + i);
        count += (latest - position) >>> 31;
        latest = position;
      }
    }
    runs[count] = to;
    return count;
  }

  @Override
  public int findWindows(MismatchTables tables, long[] bases, int from, int to, long[] found) {
    return JavaMismatches.find(tables, bases, from, to, found);
  }

  @Override
  public LongBuffer allocate(int words) {
    return LongBuffer.allocate(words);
  }

  @Override
  public @Nullable RunCounter counter(
      KmerTables tables, KmerTables.Shard[] laterCopies, RunCounter.Ranges leftOut) {
    return null;
  }

  @Override
  public @Nullable IndexKernels indexing() {
    return null;
  }

  private static void rank(long[] bases, int start, int count, int gram, int flip, int[] ranks) {
    long mask = -1L >>> (64 - 2 * gram);
    long forward = 0;
    long reverse = 0;
    for (int i = 1 - gram; i < count; i++) {
      int last = start + i + gram - 1;
      long base = bases[last >>> 5] >>> (2 * last) & 3;
      forward = forward >>> 2 | base << (2 * gram - 2);
      reverse = (reverse << 2 | (base ^ 2)) & mask;
      int hash = ((int) Math.min(forward, reverse) ^ 0x6d2b79f5) * 0x9e3779b1;
      // With the sign bit flipped, signed order is the kernel's unsigned order.
      ranks[Math.max(0, i)] = ((hash & ~PLACE) | (i ^ flip)) ^ Integer.MIN_VALUE;
    }
  }

  private static void keepSmaller(int[] ranks, int distance) {
    for (int i = 0; i < ranks.length - distance; i++) {
      ranks[i] = Math.min(ranks[i], ranks[i + distance]);
    }
  }
}
