package dev.trawl.internal.pattern;

import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.text.MatchRules;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.zip.CRC32C;

/** Patterns gathered in memory for an automaton, in any order, in a few flat arrays. */
public final class PatternSet implements Accountable {
  private static final int FIRST_COMPACTION = 1 << 16;

  /**
   * In a list up to this size, finding the repeats takes longer than an automaton takes over them.
   */
  private static final int MOST_UNCOMPACTED = 8 * Sizes.MIB;

  private final Column searched = new Column();
  private final Column written;
  private int[] ids = {};
  private int size;
  private int longest;
  private long compactAt = FIRST_COMPACTION;

  /** Byte strings laid end to end. */
  private static final class Column {
    byte[] bytes = new byte[Bytes.PADDING];
    int[] bounds = {0};

    /** Makes room for so many strings and bytes in all. */
    void reserve(int count, int totalBytes) {
      bytes = Bytes.withRoom(bytes, totalBytes);
      if (count >= bounds.length) {
        bounds = Arrays.copyOf(bounds, Sizes.grown(bounds.length, count + 1L));
      }
    }

    void set(int index, byte[] source, int start, int length) {
      int end = Math.addExact(bounds[index], length);
      reserve(index + 1, end);
      System.arraycopy(source, start, bytes, bounds[index], length);
      bounds[index + 1] = end;
    }

    void retain(BitSet indexes) {
      int kept = 0;
      int end = 0;
      for (int i = indexes.nextSetBit(0); i >= 0; i = indexes.nextSetBit(i + 1)) {
        int length = bounds[i + 1] - bounds[i];
        System.arraycopy(bytes, bounds[i], bytes, end, length);
        bounds[kept++] = end;
        end += length;
      }
      bounds[kept] = end;
    }
  }

  public PatternSet(MatchRules rules) {
    written = rules.ignoreCase() && !rules.rewritesPatterns() ? new Column() : searched;
  }

  /**
   * The patterns of a list whose searched lengths lie in {@code [from, to)}. Some may be equal. The
   * threads read the list side by side, since it may be long and have few such patterns.
   */
  public static PatternSet ofLengths(Patterns patterns, int from, int to, int threads) {
    PatternSet set = new PatternSet(patterns.rules());
    int bytes = Math.toIntExact(patterns.histogram().bytes(from, to));
    int count = (int) Math.min(patterns.histogram().count(from, to), MOST_UNCOMPACTED / 8);
    set.reserve(count, Math.min(bytes, MOST_UNCOMPACTED));
    Patterns.Visitor gatherer =
        new Patterns.Visitor() {
          private long compactAt = MOST_UNCOMPACTED;

          @Override
          public void visit(PatternReader block) {
            int more = bytesOfLengths(block.ranges(), from, to);
            if (more > 0) {
              add(block, more);
            }
          }

          /** A block's bytes are counted first, so that the buffer need not grow for them. */
          private synchronized void add(PatternReader block, int more) {
            AtomicLong outer = Parallel.chargeTo(Parallel.SERIAL);
            if (set.footprint() + more > compactAt) {
              set.dropRepeats();
              compactAt = Math.max(MOST_UNCOMPACTED, 2 * set.footprint());
              if (compactAt > MOST_UNCOMPACTED) {
                // Most patterns are distinct, and growing in steps would leave large arrays behind.
                set.reserve(0, bytes);
              }
            }
            set.addLengths(block, from, to, more);
            Parallel.chargeTo(outer);
          }
        };
    patterns.forEachBlock(threads, () -> gatherer);
    return set;
  }

  private static int bytesOfLengths(PatternRanges block, int from, int to) {
    int[] starts = block.starts();
    int[] ends = block.ends();
    int bytes = 0;
    for (int i = 0, count = block.count(); i < count; i++) {
      int length = ends[i] - starts[i];
      bytes += length >= from && length < to ? length : 0;
    }
    return bytes;
  }

  /** One plain loop, as it is mostly over before it is fully compiled. */
  private void addLengths(PatternReader block, int from, int to, int moreBytes) {
    reserve(0, totalBytes() + moreBytes);
    byte[] source = block.bytes();
    int[] starts = block.ranges().starts();
    int[] ends = block.ranges().ends();
    int[] lines = block.lines();
    int firstId = block.written().firstId();
    for (int i = 0, count = block.size(); i < count; i++) {
      int length = ends[i] - starts[i];
      if (length < from || length >= to) {
        continue;
      }
      if (size == ids.length || written != searched) {
        add(block, i);
        continue;
      }
      System.arraycopy(source, starts[i], searched.bytes, searched.bounds[size], length);
      searched.bounds[size + 1] = searched.bounds[size] + length;
      ids[size++] = firstId + lines[i];
      longest = Math.max(longest, length);
    }
  }

  private void reserve(int count, int totalBytes) {
    if (count > ids.length) {
      ids = Arrays.copyOf(ids, Sizes.grown(ids.length, count));
    }
    searched.reserve(ids.length, totalBytes);
  }

  public void add(PatternReader block, int index) {
    add(block.bytes(), block.start(index), block.length(index), block.id(index));
    if (written != searched) {
      PatternBlock original = block.written();
      written.set(size - 1, original.bytes(), original.start(index), original.length(index));
    }
  }

  /** Adds a pattern without its written form, which only a set that ignores case needs. */
  public void add(byte[] bytes, int start, int length, int id) {
    reserve(size + 1, 0);
    searched.set(size, bytes, start, length);
    ids[size++] = id;
    longest = Math.max(longest, length);
  }

  /**
   * Drops the repeats each time that the set has doubled, so that its size follows the number of
   * distinct patterns. Indexes may change.
   */
  public void limitRepeats() {
    if (footprint() >= compactAt) {
      dropRepeats();
    }
  }

  /** Drops each pattern that equals one with a lower ID, which no engine would report. */
  public void dropRepeats() {
    BitSet firsts = new BitSet();
    for (int index : distinct()) {
      firsts.set(index);
    }
    retain(firsts);
  }

  /** Keeps only the patterns with these indexes, in their order. */
  public void retain(BitSet indexes) {
    if (indexes.cardinality() < size()) {
      searched.retain(indexes);
      if (written != searched) {
        written.retain(indexes);
      }
      int kept = 0;
      longest = 0;
      for (int i = indexes.nextSetBit(0); i >= 0; i = indexes.nextSetBit(i + 1)) {
        longest = Math.max(longest, length(kept));
        ids[kept++] = ids[i];
      }
      size = kept;
    }
    compactAt = Math.max(FIRST_COMPACTION, 2 * footprint());
  }

  public void forEachId(IntConsumer visitor) {
    for (int i = 0; i < size(); i++) {
      visitor.accept(id(i));
    }
  }

  public int size() {
    return size;
  }

  /** The ID of each pattern. The array may be longer. */
  public int[] ids() {
    return ids;
  }

  public int id(int index) {
    return ids[index];
  }

  /** The buffer of the patterns as they are searched for. */
  public byte[] bytes() {
    return searched.bytes;
  }

  /** Where each pattern starts, and then where the last one ends. */
  public int[] bounds() {
    return searched.bounds;
  }

  public int start(int index) {
    return searched.bounds[index];
  }

  public int end(int index) {
    return searched.bounds[index + 1];
  }

  public int length(int index) {
    return searched.bounds[index + 1] - searched.bounds[index];
  }

  public int longest() {
    return longest;
  }

  public int totalBytes() {
    return start(size());
  }

  /** The indexes of the patterns, without each that equals one with a lower ID. */
  public int[] distinct() {
    int[] kept = new int[size()];
    int count = 0;
    // Open addressing: a slot holds a hash above a place in `kept`, plus one.
    long[] slots = new long[Sizes.grown(size(), size() + 1L)];
    CRC32C crc = new CRC32C();
    for (int index = 0; index < kept.length; index++) {
      Failures.stopIfInterrupted(index);
      crc.reset();
      crc.update(bytes(), start(index), length(index));
      long hash = crc.getValue();
      int slot = slotOf(index, hash, slots, kept);
      if (slots[slot] == 0) {
        kept[count++] = index;
        slots[slot] = hash << 32 | count;
      } else if (id(index) < id(kept[(int) slots[slot] - 1])) {
        kept[(int) slots[slot] - 1] = index;
      }
    }
    return Arrays.copyOf(kept, count);
  }

  /** The slot of the kept pattern that equals this one, or else a free slot. */
  private int slotOf(int index, long hash, long[] slots, int[] kept) {
    int slot = (int) ((hash * slots.length) >>> 32);
    for (; slots[slot] != 0; slot = slot + 1 == slots.length ? 0 : slot + 1) {
      int other = kept[(int) slots[slot] - 1];
      if (slots[slot] >>> 32 == hash
          && Arrays.equals(bytes(), start(index), end(index), bytes(), start(other), end(other))) {
        break;
      }
    }
    return slot;
  }

  /** A copy of a pattern as the user wrote it, unless the rules collapse gaps. */
  public byte[] written(int index) {
    return Arrays.copyOfRange(written.bytes, written.bounds[index], written.bounds[index + 1]);
  }

  @Override
  public long footprint() {
    return (written == searched ? 1 : 2) * (totalBytes() + 8L * size());
  }
}
