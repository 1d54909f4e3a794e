package dev.trawl.simd;

import static dev.trawl.simd.Bounds.requirePadded;
import static dev.trawl.simd.Bounds.requireRoom;

import dev.trawl.internal.kernel.LookupBlock;
import dev.trawl.internal.kernel.LookupKernels;
import dev.trawl.internal.kernel.LookupTables;
import dev.trawl.internal.kernel.MappedList;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.kernel.Shapes;
import dev.trawl.spi.FilterScanner;
import dev.trawl.spi.Hits;

/** The lookup engine's kernels of one set. */
record NativeLookup(long set) implements LookupKernels {
  @Override
  public int insert(LookupTables tables, LookupBlock block, int[] crowded) {
    PatternRanges patterns = block.patterns();
    byte[] anchors = block.anchors().length == 0 ? null : block.anchors();
    MappedList list = tables.list();
    if (list == null) {
      requirePadded(tables.entries(), block.firstEntry(), block.endEntry());
    } else {
      requireRoom(block.endEntry() - LookupTables.ENTRY_HEADER, list.bytes().capacity());
    }
    requireRoom(patterns.count(), Math.min(block.keys().length, crowded.length));
    requireRoom(patterns.count(), anchors == null ? block.lines().length : anchors.length);
    return Jni.lookupInsert(
        set,
        tables.slots(),
        tables.slots().length,
        tables.entries(),
        tables.present(),
        tables.present().length,
        tables.keyMask(),
        NativeMappedList.addressOf(tables.list()),
        patterns.bytes(),
        patterns.starts(),
        patterns.ends(),
        patterns.count(),
        block.keys(),
        anchors,
        block.lines(),
        block.firstId(),
        block.shortest(),
        block.longest(),
        block.firstEntry(),
        block.endEntry(),
        crowded);
  }

  @Override
  public int verify(
      LookupTables tables, Range range, long[] candidates, int count, long[] matches, int size) {
    requirePadded(range.text(), range.to(), range.limit());
    requireRoom(count, candidates.length);
    requireRoom(size, matches.length);
    return Jni.lookupVerify(
        set,
        tables.slots(),
        tables.slots().length,
        tables.entries(),
        tables.present(),
        tables.present().length,
        tables.keyMask(),
        NativeMappedList.addressOf(tables.list()),
        range.text(),
        range.from(),
        range.to(),
        range.limit(),
        candidates,
        count,
        matches,
        matches.length,
        size);
  }

  @Override
  public FilterScanner lineScanner(Shapes shapes, byte terminator, byte otherTerminator) {
    return new BoundaryScanner(set, shapes, false, terminator, otherTerminator);
  }

  @Override
  public FilterScanner wordScanner(Shapes shapes) {
    return new BoundaryScanner(set, shapes, true, (byte) 0, (byte) 0);
  }

  @Override
  public long measureWords(Shapes shapes, PatternRanges patterns) {
    return Jni.measureWords(
        set,
        shapes.firstBytes(),
        shapes.letters(),
        patterns.bytes(),
        patterns.starts(),
        patterns.ends(),
        patterns.count());
  }

  private record BoundaryScanner(
      long set, Shapes shapes, boolean words, byte terminator, byte otherTerminator)
      implements FilterScanner {
    @Override
    public void scan(byte[] text, int from, int to, Hits hits) {
      requirePadded(text, from, to);
      long[] buffer = HitBuffer.ofThread();
      for (int next = from; next < to; ) {
        long result =
            Jni.findBounded(
                set,
                shapes.lengths(),
                shapes.longest(),
                shapes.firstBytes(),
                shapes.breaks(),
                shapes.letters(),
                shapes.startsAtBreaks(),
                words,
                terminator,
                otherTerminator,
                text,
                next,
                to,
                buffer,
                buffer.length);
        next = HitBuffer.drain(buffer, result, hits);
      }
    }
  }
}
