package dev.trawl.internal.lookup;

import static dev.trawl.internal.kernel.LookupTables.ENTRY_HEADER;
import static dev.trawl.internal.kernel.LookupTables.LONGEST_MAPPED;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.pattern.ListFile;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads the entries of a table that points into a mapped list. Thread-safe. */
final class MappedEntries {
  /** The lines are counted up to every multiple of this many bytes. */
  private static final int STEP = 128;

  private final ListFile file;
  private final long[] slots;
  private final int origin;
  private final long terminators;

  /** Made at first use, because most searches need no ID. */
  private volatile int @Nullable [] linesBefore;

  MappedEntries(ListFile file, long[] slots) {
    this.file = file;
    this.slots = slots;
    this.origin = file.positions()[0];
    this.terminators = file.terminators().usual() * Bytes.ONES;
  }

  ListFile file() {
    return file;
  }

  int length(int entry) {
    return (int) (slots[entry - ENTRY_HEADER] >>> 32) & LONGEST_MAPPED;
  }

  /** A pattern's ID is the number of its line. */
  int id(int entry) {
    int[] counted = linesBefore;
    int position = position(entry);
    int step = (position - origin) / STEP;
    return 1
        + (counted != null ? counted : countLines())[step]
        + lineEnds(origin + step * STEP, position);
  }

  byte[] copy(int entry) {
    byte[] pattern = new byte[length(entry)];
    file.mapped().bytes().get(position(entry), pattern);
    return pattern;
  }

  /** The mapped pages count, since a search touches most of them. */
  long footprint() {
    int bytes = end() - origin;
    return bytes + 4L * (bytes / STEP);
  }

  private int position(int entry) {
    return (int) slots[entry - ENTRY_HEADER] - ENTRY_HEADER;
  }

  private int end() {
    return file.positions()[file.positions().length - 1];
  }

  private synchronized int[] countLines() {
    int[] counted = linesBefore;
    if (counted == null) {
      counted = new int[(end() - origin) / STEP + 1];
      for (int step = 1; step < counted.length; step++) {
        int to = origin + step * STEP;
        counted[step] = counted[step - 1] + lineEnds(to - STEP, to);
      }
      linesBefore = counted;
    }
    return counted;
  }

  private int lineEnds(int from, int to) {
    ByteBuffer bytes = file.mapped().bytes();
    int count = 0;
    int at = from;
    for (; at + Long.BYTES <= to; at += Long.BYTES) {
      count += Long.bitCount(Bytes.zeroBytes(bytes.getLong(at) ^ terminators));
    }
    long last = Bytes.zeroBytes(bytes.getLong(at) ^ terminators);
    return count + Long.bitCount(last & ~(-1L << (Byte.SIZE * (to - at))));
  }
}
