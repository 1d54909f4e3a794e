package dev.trawl.internal.lookup;

import static dev.trawl.internal.kernel.LookupTables.CROWDED;
import static dev.trawl.internal.kernel.LookupTables.ENTRY_HEADER;
import static dev.trawl.internal.kernel.LookupTables.MOST_PER_KEY;

import dev.trawl.internal.filter.Bloom;
import dev.trawl.internal.filter.Hashes;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.LookupBlock;
import dev.trawl.internal.kernel.LookupKernels;
import dev.trawl.internal.kernel.LookupTables;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.kernel.Shapes;
import dev.trawl.internal.kernel.VectorKernels;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** The lookup engine's loops in Java. */
public final class JavaLookup implements LookupKernels {
  /** In less text, Java finds and verifies the candidates in the time of the calls into C. */
  public static final int FEWEST_KERNEL_BYTES = 512;

  private static final JavaLookup INSTANCE = new JavaLookup();

  /** In a class of its own, so that a run with vector kernels does not make the handle. */
  private static final class Atomic {
    static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);
  }

  /** The vector kernels if there are any for work on this many bytes, and otherwise these loops. */
  public static LookupKernels orVector(long bytes) {
    VectorKernels kernels = Kernels.forBytes(bytes, FEWEST_KERNEL_BYTES);
    return kernels == null ? INSTANCE : kernels.lookup();
  }

  @Override
  public int insert(LookupTables tables, LookupBlock block, int[] crowded) {
    PatternRanges patterns = block.patterns();
    int crowdedCount = 0;
    int entry = block.firstEntry();
    for (int i = 0; i < patterns.count(); i++) {
      int length = patterns.ends()[i] - patterns.starts()[i];
      if (length < block.shortest()) {
        continue;
      }
      int anchor = block.anchors().length == 0 ? 0 : Math.min(block.anchors()[i] & 0xff, length);
      Entries.putHeader(
          tables.entries(), entry, block.firstId() + block.lines()[i], anchor, length);
      System.arraycopy(
          patterns.bytes(), patterns.starts()[i], tables.entries(), entry + ENTRY_HEADER, length);
      long key = block.keys()[i];
      long[] present = tables.present();
      if (present.length > 0) {
        long unused =
            (long)
                Atomic.WORDS.getAndBitwiseOr(
                    present, Bloom.slot(key, present.length), Bloom.bits(key));
      }
      if (!index(tables, key, entry, length > block.longest())) {
        crowded[crowdedCount++] = entry;
      }
      entry += ENTRY_HEADER + length;
    }
    return crowdedCount;
  }

  /** Gives an entry a slot, unless an equal one has a lower ID. False if its key is crowded. */
  private static boolean index(LookupTables tables, long key, int entry, boolean tooLong) {
    long[] slots = tables.slots();
    byte[] entries = tables.entries();
    int length = Entries.length(entries, entry);
    int sharing = tooLong ? MOST_PER_KEY : 0;
    for (int slot = Bloom.slot(key, slots.length); ; ) {
      long found = (long) Atomic.WORDS.getAcquire(slots, slot);
      int other = (int) found;
      int wanted = sharing < MOST_PER_KEY ? entry : CROWDED;
      if (found != 0) {
        boolean sameKey = (int) (found >>> 32) == (int) key;
        if (sameKey && other == CROWDED && wanted == CROWDED) {
          return false;
        }
        if (!sameKey
            || other == CROWDED
            || !Entries.holds(entries, other, entries, entry + ENTRY_HEADER, length)) {
          sharing += sameKey && other != CROWDED ? 1 : 0;
          slot = slot + 1 == slots.length ? 0 : slot + 1;
          continue;
        }
        if (Entries.id(entries, other) < Entries.id(entries, entry)) {
          return true;
        }
        wanted = entry;
      }
      // If another thread took the slot meanwhile, it is examined again.
      if (Atomic.WORDS.compareAndSet(slots, slot, found, key << 32 | wanted)) {
        return wanted != CROWDED;
      }
    }
  }

  @Override
  public int verify(
      LookupTables tables, Range range, long[] candidates, int count, long[] matches, int size) {
    int found = size;
    for (int i = 0; i < count && found >= 0; i++) {
      int position = (int) candidates[i];
      long key = Hashes.key(range.text(), position, (int) (candidates[i] >>> 32));
      if (tables.present().length == 0 || Bloom.contains(tables.present(), key)) {
        found = probe(tables, range, key, position, matches, found);
      }
    }
    return found;
  }

  private static int probe(
      LookupTables tables, Range range, long key, int position, long[] matches, int size) {
    long[] slots = tables.slots();
    byte[] entries = tables.entries();
    int found = size;
    for (int slot = Bloom.slot(key, slots.length);
        slots[slot] != 0;
        slot = slot + 1 == slots.length ? 0 : slot + 1) {
      int entry = (int) slots[slot];
      if ((int) (slots[slot] >>> 32) != (int) key) {
        continue;
      }
      if (found == matches.length) {
        return -1;
      }
      int start = entry == CROWDED ? position : position - Entries.anchor(entries, entry);
      if (entry == CROWDED || occursAt(entries, entry, range, start)) {
        matches[found++] = (long) start << 32 | entry;
      }
    }
    return found;
  }

  static boolean occursAt(byte[] entries, int entry, Range range, int start) {
    int length = Entries.length(entries, entry);
    return start >= range.from()
        && start < range.to()
        && length <= range.limit() - start
        && Entries.holds(entries, entry, range.text(), start, length);
  }

  @Override
  public FilterScanner lineScanner(Shapes shapes, byte terminator, byte otherTerminator) {
    return new BoundaryScanners.Lines(shapes, terminator, otherTerminator);
  }

  @Override
  public FilterScanner wordScanner(Shapes shapes) {
    return new BoundaryScanners.Words(shapes);
  }

  @Override
  public long measureWords(Shapes shapes, PatternRanges patterns) {
    return BoundaryScanners.measureWords(shapes, patterns);
  }
}
