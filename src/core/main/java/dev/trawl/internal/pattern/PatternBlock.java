package dev.trawl.internal.pattern;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.kernel.VectorKernels;
import java.util.Arrays;

/**
 * Some consecutive patterns, as ranges of one reused buffer. Ranges may overlap. Each pattern, and
 * each line that is skipped, takes one ID.
 */
public final class PatternBlock {
  private static final long[] NO_KEYS = {};

  private byte[] bytes = new byte[Bytes.PADDING];
  private int filled;
  private int[] starts = new int[64];
  private int[] ends = new int[64];
  private int[] lines = new int[64];
  private long[] keys = NO_KEYS;
  private int size;
  private int lineCount;
  private int number;
  private int firstId;
  private boolean mayHoldNewline;

  /** Makes the buffer hold {@code length} bytes, keeping its content, for a source to fill. */
  public byte[] buffer(int length) {
    bytes = Bytes.withRoom(bytes, length);
    filled = length;
    return bytes;
  }

  public void add(int start, int end) {
    if (size == starts.length) {
      resize(2 * size);
    }
    starts[size] = start;
    ends[size] = end;
    lines[size++] = lineCount++;
  }

  /**
   * Fills the empty block with the lines of its first {@code length} bytes; see {@link LineSyntax}.
   */
  void addLines(VectorKernels kernels, int length, byte terminator, boolean lenient) {
    int room = kernels.count(bytes, 0, length, terminator, terminator) + 1;
    if (room > starts.length) {
      resize(room + room / 4);
    }
    VectorKernels.LineCounts counts =
        kernels.splitLines(
            length, terminator, lenient, new PatternRanges(bytes, starts, ends, room), lines);
    size = counts.patterns();
    lineCount = counts.lines();
  }

  public PatternRanges ranges() {
    return new PatternRanges(bytes, starts, ends, size);
  }

  /** In a {@link Feed}, the key of each pattern that a kernel has read, and 0 for any other. */
  long[] keys() {
    if (keys.length < starts.length) {
      keys = Arrays.copyOf(keys, starts.length);
    }
    return keys;
  }

  /** Keeps the bytes, for other ranges of them. */
  void removePatterns() {
    size = 0;
    lineCount = 0;
  }

  private void resize(int capacity) {
    starts = Arrays.copyOf(starts, capacity);
    ends = Arrays.copyOf(ends, capacity);
    lines = Arrays.copyOf(lines, capacity);
  }

  /** Says that no pattern of the block holds a newline. */
  void markNewlineFree() {
    mayHoldNewline = false;
  }

  boolean mayHoldNewline() {
    return mayHoldNewline;
  }

  /** Uses up an ID without adding a pattern. */
  public void skip() {
    lineCount++;
  }

  void skip(int lines) {
    lineCount += lines;
  }

  public byte[] bytes() {
    return bytes;
  }

  long footprint() {
    return bytes.length + 3L * Integer.BYTES * starts.length + (long) Long.BYTES * keys.length;
  }

  public int size() {
    return size;
  }

  public int start(int index) {
    return starts[index];
  }

  public int end(int index) {
    return ends[index];
  }

  public int length(int index) {
    return ends[index] - starts[index];
  }

  /** Pattern {@code i} has the ID {@code firstId() + lines()[i]}. */
  public int[] lines() {
    return lines;
  }

  public int firstId() {
    return firstId;
  }

  public int id(int index) {
    return firstId + lines[index];
  }

  public boolean isAscii(int index) {
    int bits = 0;
    for (int at = start(index), end = end(index); at < end; at++) {
      bits |= bytes[at];
    }
    return bits >= 0;
  }

  /** A copy of a pattern. */
  public byte[] copy(int index) {
    return Arrays.copyOfRange(bytes, starts[index], ends[index]);
  }

  /** The index of the pattern with this ID, or a negative number. */
  public int indexOf(int id) {
    return Arrays.binarySearch(lines, 0, size, id - firstId);
  }

  /** Which block of its source this is. */
  public int number() {
    return number;
  }

  /** How many IDs the block takes. */
  public int lineCount() {
    return lineCount;
  }

  public int filled() {
    return filled;
  }

  void reset(int number, int firstId) {
    this.number = number;
    this.firstId = firstId;
    size = 0;
    lineCount = 0;
    filled = 0;
    mayHoldNewline = true;
  }
}
