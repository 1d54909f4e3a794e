package dev.trawl.internal.backend;

import static dev.trawl.spi.PackedBases.MARGIN;
import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.PackedBases;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Writes batches as {@link PackedBases}. The buffer has a byte for each letter, which leaves room
 * for a break in every six letters.
 */
final class PackedText implements LaunchText {
  /** This many letters give every thread of a large card some work. */
  static final int SMALLEST_LAUNCH = 1 << 21;

  /** The results of short reads still fit a device's buffers. */
  private static final int LARGEST_LAUNCH = 1 << 24;

  private final DeviceText text;
  private final SequenceKernels kernels = SequenceKernels.best();

  /** The breaks of each batch by its position, until it is known where the letters end. */
  private final NavigableMap<Integer, int[]> breaks = new TreeMap<>();

  PackedText(DeviceText text) {
    this.text = text;
    breaks.put(0, new int[] {PackedBases.breakOf(0, 32), PackedBases.breakOf(32, 32)});
  }

  /**
   * How many letters to gather for a launch. The batches wait on the heap meanwhile, and only a
   * long text repays growing it for large launches.
   *
   * @param bytesInHand a batch for each thread. Two launches must hold that, or threads would
   *     mostly wait for one.
   */
  static int launchLetters(long textLetters, long bytesInHand) {
    long wanted = Math.max(textLetters / 128, bytesInHand / 2);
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
    int[] found = kernels.packWithBreaks(batch, from, to, text.bytes(), position);
    synchronized (this) {
      breaks.put(position, found);
    }
    return span(to - from) / 4 + Integer.BYTES * found.length;
  }

  @Override
  public synchronized boolean send(int end) {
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
  public int ambiguousLetters(int position, int length) {
    int[] ofBatch;
    synchronized (this) {
      ofBatch = requireNonNull(breaks.get(position));
    }
    int count = ofBatch.length;
    for (int each : ofBatch) {
      count += each & 31;
    }
    return count - (span(length) - length);
  }
}
