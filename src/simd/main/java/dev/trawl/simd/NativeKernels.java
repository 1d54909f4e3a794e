package dev.trawl.simd;

import static dev.trawl.simd.Bounds.requirePadded;
import static dev.trawl.simd.Bounds.requireRanges;
import static dev.trawl.simd.Bounds.requireRoom;

import dev.trawl.internal.kernel.BytePairs;
import dev.trawl.internal.kernel.GapTables;
import dev.trawl.internal.kernel.GateFill;
import dev.trawl.internal.kernel.GateShortcuts;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.KeyPaths;
import dev.trawl.internal.kernel.ListKernels;
import dev.trawl.internal.kernel.LookupKernels;
import dev.trawl.internal.kernel.MappedList;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.kernel.RecordArrays;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.internal.kernel.ShuffleTables;
import dev.trawl.internal.kernel.TrieTables;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.loader.KernelLibrary;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.FilterScanner;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Marks;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One kernel set of the native library. */
public final class NativeKernels implements VectorKernels {
  private final String name;
  private final long set;

  /**
   * Loads the library, and takes the first of these sets that the processor has.
   *
   * @throws BackendException if the library cannot be used or the processor has none of them
   */
  public NativeKernels(List<String> names) {
    KernelLibrary.load(NativeKernels.class, new SystemLoad());
    if (!Jni.pinsAreShared(new byte[1])) {
      throw new BackendException(
          "this JVM gives native code copies of arrays", "run it without -Xcheck:jni", null);
    }
    name = firstSupported(names);
    set = addressOf(name);
  }

  private static String firstSupported(List<String> names) {
    for (String name : names) {
      if (addressOf(name) != 0) {
        return name;
      }
    }
    throw new BackendException(
        "this processor lacks " + String.join(" and ", names),
        "without TRAWL_KERNELS, Trawl takes the best set that runs here",
        null);
  }

  private static long addressOf(String name) {
    return Jni.kernelSet(Kernels.VECTOR_SETS.indexOf(name));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int descriptorOf(FileChannel file) {
    return Jni.descriptorOf(file);
  }

  @Override
  public int readCached(int descriptor, long position, byte[] into, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, into.length);
    return Jni.readCached(descriptor, position, into, offset, length);
  }

  @Override
  public @Nullable MappedList mapList(int descriptor, int size) {
    return NativeMappedList.of(descriptor, size);
  }

  @Override
  public int indexOf(byte[] text, int from, int to, byte first, byte second) {
    requirePadded(text, from, to);
    return Jni.indexOf(set, text, from, to, first, second);
  }

  @Override
  public int indexOf(byte[] text, int from, int to, BytePairs pairs) {
    requirePadded(text, from, to);
    return Jni.indexOfPair(set, text, from, to, pairs.tables());
  }

  @Override
  public int count(byte[] text, int from, int to, byte first, byte second) {
    requirePadded(text, from, to);
    return Jni.countBytes(set, text, from, to, first, second);
  }

  @Override
  public int foldCase(
      byte[] text, int from, int to, byte[] into, int offset, char @Nullable [] known) {
    requirePadded(text, from, to);
    requirePadded(into, offset, offset + to - from);
    if (known != null) {
      requireRoom(1 << 16, known.length);
    }
    return Jni.foldCase(set, text, from, to, into, offset, known);
  }

  @Override
  public GapsFolded foldGaps(
      GapTables tables,
      byte[] text,
      int from,
      int to,
      byte[] into,
      boolean afterGap,
      int[] edits,
      int lastEdit) {
    int offset = from - edits[3 * lastEdit] + edits[3 * lastEdit + 1];
    requirePadded(text, from, to);
    requirePadded(into, offset, offset + to - from);
    requireRoom(1 << 16, tables.wide().length);
    requireRoom(lastEdit + 2 + (to - from) / 2, edits.length / 3);
    long result =
        Jni.foldGaps(
            set,
            tables.wide(),
            tables.wordsOnly(),
            tables.ignoreCase(),
            tables.lineEnd(),
            tables.otherLineEnd(),
            tables.refused(),
            text,
            from,
            to,
            into,
            afterGap,
            edits,
            lastEdit);
    return new GapsFolded((int) (result >>> 32), (int) result);
  }

  @Override
  public LineCounts splitLines(
      int length, byte terminator, boolean lenient, PatternRanges into, int[] lineNumbers) {
    requirePadded(into.bytes(), 0, length);
    requireRanges(into);
    requireRoom(into.count(), lineNumbers.length);
    long counts =
        Jni.splitLines(
            set,
            into.bytes(),
            length,
            terminator,
            lenient,
            into.starts(),
            into.ends(),
            lineNumbers);
    return new LineCounts((int) (counts >>> 32), (int) counts);
  }

  @Override
  public int hashPatterns(GateFill fill, PatternRanges patterns, int first, byte[] anchors) {
    requireRanges(patterns);
    requireRoom(patterns.count(), anchors.length);
    requireRoom(first, patterns.count());
    if (fill.grams().isNearlyFull() || fill.windows().isNearlyFull()) {
      return first;
    }
    FilterTables.Gate gate = fill.gate();
    return Jni.hashPatterns(
        set,
        gate.gram(),
        gate.packed(),
        gate.stride(),
        gate.front(),
        GateScanner.frontLog(gate),
        fill.shortcuts().alphabet().members(),
        fill.shortcuts().contextFront().words(),
        fill.shortcuts().contextFront().log(),
        fill.lengthClasses(),
        fill.surprises(),
        patterns.bytes(),
        patterns.starts(),
        patterns.ends(),
        first,
        patterns.count(),
        anchors,
        fill.grams().hashes(),
        fill.grams().sizes(),
        fill.windows().hashes(),
        fill.windows().sizes(),
        fill.grams().depth());
  }

  @Override
  public void insertHashes(long[] words, long[] hashes, int from, int count) {
    Objects.checkFromIndexSize(from, count, hashes.length);
    Jni.insertHashes(set, words, words.length, hashes, from, count);
  }

  @Override
  public void keys(PatternRanges patterns, int[] windows, byte[] anchors, long[] keys) {
    requireRanges(patterns);
    requireRoom(
        patterns.count(),
        anchors.length == 0 ? keys.length : Math.min(keys.length, anchors.length));
    Jni.patternKeys(
        set,
        patterns.bytes(),
        patterns.starts(),
        patterns.ends(),
        patterns.count(),
        windows,
        anchors.length == 0 ? null : anchors,
        keys);
  }

  @Override
  public void testKeys(long[] words, long[] keys, int count, boolean[] passed) {
    requireRoom(count, Math.min(keys.length, passed.length));
    Jni.testKeys(set, words, words.length, keys, count, passed);
  }

  @Override
  public int readFastq(
      Text text, @Nullable Text mates, boolean anyTitle, byte[] sequences, int size, int[] marks) {
    int matesFrom = mates == null ? 0 : mates.from();
    int matesTo = mates == null ? 0 : mates.to();
    requirePadded(text.bytes(), text.from(), text.to());
    if (mates != null) {
      requirePadded(mates.bytes(), matesFrom, matesTo);
    }
    requirePadded(sequences, size, size + text.to() - text.from() + matesTo - matesFrom);
    return Jni.readFastq(
        set,
        text.bytes(),
        text.from(),
        text.to(),
        mates == null ? null : mates.bytes(),
        matesFrom,
        matesTo,
        anyTitle,
        sequences,
        size,
        marks,
        marks.length / MARKS);
  }

  @Override
  public int readTable(
      byte delimiter,
      boolean skipsComments,
      byte[] wanted,
      byte[] text,
      int from,
      int to,
      RecordArrays into) {
    return NativeRecords.readTable(set, delimiter, skipsComments, wanted, text, from, to, into);
  }

  @Override
  public int readJson(KeyPaths paths, byte[] text, int from, int to, RecordArrays into) {
    return NativeRecords.readJson(set, paths, text, from, to, into);
  }

  @Override
  public SequenceKernels sequences() {
    return new NativeSequences(set);
  }

  @Override
  public ListKernels lists() {
    return new NativeLists(set);
  }

  @Override
  public LookupKernels lookup() {
    return new NativeLookup(set);
  }

  @Override
  public FilterScanner scanner(FilterTables tables, List<GateShortcuts> shortcuts) {
    return new GateScanner(set, tables, shortcuts);
  }

  @Override
  public FilterScanner scanner(ShuffleTables tables) {
    return new ShuffleScanner(set, tables);
  }

  @Override
  public void scan(AutomatonTables tables, byte[] text, int from, int to, int limit, Marks marks) {
    new AutomatonRun(set, tables, text, limit).scan(from, to, marks);
  }

  @Override
  public long countMatches(
      AutomatonTables tables, int[] weights, byte[] text, int from, int to, int limit) {
    return new AutomatonRun(set, tables, text, limit).countMatches(from, to, weights);
  }

  @Override
  public long walkTrie(
      TrieTables trie, byte[] text, int from, int to, int limit, long @Nullable [] marks) {
    requirePadded(text, from, to);
    requirePadded(text, to, limit);
    if (marks != null) {
      requireRoom(to - from, marks.length);
    }
    return Jni.walkTrie(
        set,
        trie.slots(),
        trie.slots().length / 2,
        trie.rootSlots(),
        trie.present(),
        trie.present().length,
        text,
        from,
        to,
        limit,
        marks);
  }
}
