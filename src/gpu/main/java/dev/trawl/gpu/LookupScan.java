package dev.trawl.gpu;

import static java.util.Objects.requireNonNull;

import dev.trawl.spi.Hits;
import dev.trawl.spi.MatchingLines;
import dev.trawl.spi.Scan;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The lookup of one text: where its kernels keep things, and the reading of their results. It
 * declines a text whose hits or matches overflow.
 *
 * <p>The device's work memory holds the filter's hits or the breaks between words, and then the
 * ends of lines and their counts. The output holds the pairs, and if lines are selected then the
 * count of lines before each block and a bit for each line.
 */
final class LookupScan implements Scan {

  /** Before any text has been seen, a line is taken to have this many bytes. */
  private static final int SHORT_LINE = 16;

  final CallBuffers buffers;
  final int length;
  final int lineEnds;
  final boolean selects;

  final int blocks;

  /** How many words it takes to give each byte of the blocks a bit. */
  final int bitWords;

  /** How many blocks a thread numbers. With the root, it adds up as many counts of the others. */
  final int share;

  /** In words of the work memory. */
  final int endBitsAt;

  // In bytes of the output.
  final int linesBeforeAt;
  final int lineBitsAt;

  final int lineCapacity;
  final int pairCapacity;

  private final DeviceLookup lookup;

  /** How much of the bits is read back before the count of lines is known. */
  private int earlyLineBytes;

  private @Nullable HitScan pairs;
  private @Nullable LineBits lines;

  LookupScan(DeviceLookup lookup, CallBuffers buffers, int length, int lineEnds, boolean selects) {
    this.lookup = lookup;
    this.buffers = buffers;
    this.length = length;
    this.lineEnds = lineEnds;
    blocks = length / LineBits.BLOCK_BYTES + 1;
    bitWords = blocks * (LineBits.BLOCK_BYTES / Long.SIZE);
    share = (int) Math.ceil(Math.sqrt(blocks / 8.0));
    endBitsAt = buffers.workWords() - bitWords - Tiling.parts(blocks, share);

    int outputBytes = buffers.output.host.capacity();
    int countBytes = Long.BYTES * Tiling.parts(blocks + 1, 2);
    int bitBytes = Math.min(bytesOfBits(length), (outputBytes / 2 - countBytes) & -Long.BYTES);
    this.selects = selects && bitBytes > 0;
    lineCapacity = this.selects ? Byte.SIZE * bitBytes : 0;
    lineBitsAt = this.selects ? outputBytes - bitBytes : 0;
    linesBeforeAt = this.selects ? lineBitsAt - countBytes : 0;
    pairCapacity = this.selects ? linesBeforeAt / Long.BYTES : buffers.pairCapacity();
  }

  /** Queues the kernels, and the copies that follow them. */
  void start(Runnable kernels) {
    pairs = new HitScan(buffers, length, pairCapacity, lookup.latestPairs, kernels);
    if (selects) {
      int likely = Math.max(length / SHORT_LINE, lookup.latestLines + lookup.latestLines / 4);
      earlyLineBytes = bytesOfBits(Math.min(likely, lineCapacity));
      buffers.output.download(linesBeforeAt, lineBitsAt - linesBeforeAt + earlyLineBytes);
    }
  }

  @Override
  public boolean await() {
    if (!requireNonNull(pairs).await()) {
      return false;
    }
    if (selects) {
      int[] linesBefore = new int[blocks + 1];
      outputFrom(linesBeforeAt).asIntBuffer().get(linesBefore);
      long[] bits = new long[readOtherLines(linesBefore[blocks]) / Long.BYTES];
      outputFrom(lineBitsAt).asLongBuffer().get(bits);
      lines = new LineBits(buffers.input.host, lineEnds, linesBefore, bits);
    }
    return true;
  }

  @Override
  public void read(int from, int to, boolean onePerLine, Hits found) {
    requireNonNull(pairs).read(from, to, onePerLine, found);
  }

  @Override
  public @Nullable MatchingLines lines() {
    return lines;
  }

  /** Reads any bits that are still missing, and returns the size of them all. */
  private int readOtherLines(int ended) {
    if (Integer.compareUnsigned(ended, length) > 0) {
      throw CallBuffers.endedEarly();
    }
    lookup.latestLines = ended;
    int bytes = bytesOfBits(Math.min(ended + 1, lineCapacity));
    if (bytes > earlyLineBytes) {
      buffers.output.download(lineBitsAt + earlyLineBytes, bytes - earlyLineBytes);
      buffers.await();
    }
    return bytes;
  }

  private ByteBuffer outputFrom(int offset) {
    return buffers.output.host.duplicate().position(offset).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** In whole words. */
  private static int bytesOfBits(int bits) {
    return Long.BYTES * Tiling.parts(bits, Long.SIZE);
  }
}
