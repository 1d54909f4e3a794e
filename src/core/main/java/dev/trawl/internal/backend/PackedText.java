package dev.trawl.internal.backend;

import static dev.trawl.spi.PackedBases.MARGIN;
import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.PackedBases;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * Writes batches as {@link PackedBases}. The buffer has a byte for each letter, which leaves room
 * for a break in every six letters.
 */
final class PackedText implements LaunchText {
  /** This many letters give every thread of a large card some work. */
  private static final int SMALLEST_LAUNCH = 1 << 21;

  /** The results of short reads still fit a device's buffers. */
  private static final int LARGEST_LAUNCH = 1 << 24;

  /** How many letters are packed at once. Their words stay in the first-level cache. */
  private static final int STEP = 1 << 16;

  private final DeviceText text;
  private final SequenceKernels kernels = SequenceKernels.best();

  /** The breaks of each batch by its position, until it is known where the letters end. */
  private final NavigableMap<Integer, int[]> breaks = new ConcurrentSkipListMap<>();

  PackedText(DeviceText text) {
    this.text = text;
    breaks.put(0, new int[] {PackedBases.breakOf(0, 32), PackedBases.breakOf(32, 32)});
  }

  /**
   * How many letters to gather for a launch. The batches wait on the heap meanwhile, and only a
   * long text repays growing it for large launches.
   *
   * @param bytesInHand a batch for each thread. The launches hold twice that, or threads would find
   *     them all in use and scan for themselves.
   */
  static int launchLetters(long textLetters, long bytesInHand) {
    long wanted = Math.max(textLetters / 256, bytesInHand / 2);
    return (int) Sizes.clamp(wanted, SMALLEST_LAUNCH, LARGEST_LAUNCH);
  }

  @Override
  public int start() {
    return MARGIN;
  }

  @Override
  public int span(int length) {
    return (length + 64) & -64;
  }

  @Override
  public int capacity() {
    return Math.min(PackedBases.MOST_LETTERS, text.bytes().capacity() - Bytes.PADDING);
  }

  @Override
  public int write(byte[] batch, int from, int to, int position) {
    LongBuffer words = text.bytes().asLongBuffer();
    int letters = span(to - from);
    long[] bases = new long[Math.min(STEP, letters) / 32];
    long[] ambiguous = new long[bases.length / 2];
    IntList found = new IntList();
    for (int done = 0; done < letters; done += STEP) {
      int groups = Math.min(STEP, letters - done) / 64;
      // Packing leaves out a last group that has no letter of the batch.
      bases[2 * groups - 2] = 0;
      bases[2 * groups - 1] = 0;
      ambiguous[groups - 1] = -1;
      kernels.pack(batch, from + done, Math.min(to, from + done + STEP), bases, ambiguous, 0);
      words.put((position + done) / 32, bases, 0, 2 * groups);
      addBreaks(ambiguous, groups, position + done, found);
    }
    breaks.put(position, found.toArray());
    return letters / 4 + Integer.BYTES * found.size();
  }

  @Override
  public boolean send(int end) {
    ByteBuffer bytes = text.bytes();
    int first = end / 4 / Integer.BYTES;
    IntBuffer ints = bytes.asIntBuffer().position(first);
    for (int[] ofBatch : breaks.values()) {
      if (ofBatch.length > ints.remaining() - Bytes.PADDING / Integer.BYTES) {
        return false;
      }
      ints.put(ofBatch);
    }
    bytes.putInt(0, end).putInt(Integer.BYTES, ints.position() - first);
    text.send(Integer.BYTES * ints.position(), (byte) 0, (byte) 0);
    return true;
  }

  @Override
  public int ambiguousLetters(int from, int to) {
    int count = 0;
    for (int each : requireNonNull(breaks.floorEntry(from)).getValue()) {
      int start = each >>> 5;
      count += Math.max(0, Math.min(to, start + (each & 31) + 1) - Math.max(from, start));
    }
    return count;
  }

  private static void addBreaks(long[] ambiguous, int groups, int position, IntList found) {
    for (int group = 0; group < groups; group++) {
      for (long rest = ambiguous[group]; rest != 0; ) {
        int start = Long.numberOfTrailingZeros(rest);
        int length = Math.min(Long.numberOfTrailingZeros(~(rest >>> start)), 32 - start % 32);
        found.add(PackedBases.breakOf(position + 64 * group + start, length));
        rest &= ~(((1L << length) - 1) << start);
      }
    }
  }
}
