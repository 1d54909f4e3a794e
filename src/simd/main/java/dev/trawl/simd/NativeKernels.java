package dev.trawl.simd;

import static dev.trawl.simd.Bounds.requirePadded;
import static dev.trawl.simd.Bounds.requireRoom;

import dev.trawl.Text;
import dev.trawl.internal.kernel.BytePairs;
import dev.trawl.internal.kernel.ChainedPatterns;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.kernel.GapTables;
import dev.trawl.internal.kernel.GateFill;
import dev.trawl.internal.kernel.GateShortcuts;
import dev.trawl.internal.kernel.IndicatorKernels;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.KeyPaths;
import dev.trawl.internal.kernel.ListKernels;
import dev.trawl.internal.kernel.LookupKernels;
import dev.trawl.internal.kernel.MappedList;
import dev.trawl.internal.kernel.NgramArrays;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.kernel.RecordArrays;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.internal.kernel.ShuffleTables;
import dev.trawl.internal.kernel.TrieTables;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.loader.KernelLibrary;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Hits;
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
  public int writeToFile(int descriptor, byte[] bytes, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    return Jni.writeToFile(descriptor, bytes, offset, length);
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
  public int indexOfName(byte[] text, int from, int to, byte[] name) {
    requireRoom(1, name.length);
    return (int)
        new Descriptor()
            .text(text, from, to)
            .array(name)
            .u32(name.length)
            .call(set, Jni.INDEX_OF_NAME);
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
    requirePadded(into, offset, offset + to - from);
    requireRoom(lastEdit + 2 + (to - from) / 2, edits.length / 3);
    long result =
        gapRules(tables)
            .text(text, from, to)
            .array(edits)
            .u32(lastEdit)
            .end()
            .array(into)
            .bool(afterGap)
            .call(set, Jni.FOLD_GAPS);
    return new GapsFolded((int) (result >>> 32), (int) result);
  }

  @Override
  public NgramsListed listNgrams(
      GapTables tables,
      PatternRanges written,
      int[] lines,
      int first,
      byte[] into,
      int size,
      NgramArrays ngrams) {
    requirePadded(into, 0, size);
    requireRoom(first, written.count());
    requireRoom(written.count(), lines.length);
    requireRoom(1, ngrams.words());
    int capacity =
        Math.min(ngrams.lines().length, Math.min(ngrams.starts().length, ngrams.ends().length));
    requireRoom(ngrams.count(), capacity);
    long result =
        gapRules(tables)
            .patterns(written)
            .u32(ngrams.words())
            .u32(ngrams.fewestWords())
            .array(into)
            .u32(size)
            .u32(into.length - FilterScanner.PADDING)
            .array(ngrams.starts())
            .array(ngrams.ends())
            .array(ngrams.lines())
            .u32(ngrams.count())
            .u32(capacity)
            .end()
            .array(lines)
            .u32(first)
            .call(set, Jni.LIST_NGRAMS);
    return new NgramsListed((int) (result >>> 32), (int) result);
  }

  private static Descriptor gapRules(GapTables tables) {
    requireRoom(1 << 16, tables.wide().length);
    return new Descriptor()
        .array(tables.wide())
        .bool(tables.wordsOnly())
        .u8(tables.ignoreCase() ? 0x20 : 0)
        .u8(tables.lineEnd())
        .u8(tables.otherLineEnd())
        .u8(tables.refused())
        .bool(tables.maps())
        .end();
  }

  @Override
  public LineCounts splitLines(
      int length, byte terminator, boolean lenient, PatternRanges into, int[] lineNumbers) {
    requirePadded(into.bytes(), 0, length);
    requireRoom(into.count(), lineNumbers.length);
    long counts =
        new Descriptor()
            .patterns(into)
            .u32(length)
            .u8(terminator)
            .bool(lenient)
            .array(lineNumbers)
            .call(set, Jni.SPLIT_LINES);
    return new LineCounts((int) (counts >>> 32), (int) counts);
  }

  @Override
  public int hashPatterns(GateFill fill, PatternRanges patterns, int first, byte[] anchors) {
    requireRoom(patterns.count(), anchors.length);
    requireRoom(first, patterns.count());
    if (fill.grams().isNearlyFull() || fill.windows().isNearlyFull()) {
      return first;
    }
    return (int)
        GateScanner.describe(fill)
            .patterns(patterns)
            .u32(first)
            .array(anchors)
            .call(set, Jni.HASH_PATTERNS);
  }

  @Override
  public void insertHashes(long[] words, long[] hashes, int from, int count) {
    Objects.checkFromIndexSize(from, count, hashes.length);
    new Descriptor().bloom(words).array(hashes, from).u32(count).call(set, Jni.INSERT_HASHES);
  }

  @Override
  public void keys(PatternRanges patterns, int[] windows, byte[] anchors, long[] keys) {
    requireRoom(
        patterns.count(),
        anchors.length == 0 ? keys.length : Math.min(keys.length, anchors.length));
    new Descriptor()
        .patterns(patterns)
        .array(windows)
        .array(anchors.length == 0 ? null : anchors)
        .array(keys)
        .call(set, Jni.PATTERN_KEYS);
  }

  @Override
  public void testKeys(long[] words, long[] keys, int count, boolean[] passed) {
    requireRoom(count, Math.min(keys.length, passed.length));
    new Descriptor().bloom(words).array(keys).u32(count).array(passed).call(set, Jni.TEST_KEYS);
  }

  @Override
  public int readFastq(
      Text text, @Nullable Text mates, boolean anyTitle, byte[] sequences, int size, int[] marks) {
    Descriptor texts = new Descriptor().text(text.bytes(), text.from(), text.to());
    int bytes = text.to() - text.from();
    if (mates == null) {
      texts.u64(0).u32(0).u32(0);
    } else {
      texts.text(mates.bytes(), mates.from(), mates.to());
      bytes += mates.to() - mates.from();
    }
    requirePadded(sequences, size, size + bytes);
    return (int)
        texts
            .bool(anyTitle)
            .array(sequences)
            .u32(size)
            .array(marks)
            .u32(marks.length / MARKS)
            .call(set, Jni.READ_FASTQ);
  }

  @Override
  public long joinLines(
      byte[] text, int from, int to, boolean folds, boolean protein, byte[] into, int size) {
    requirePadded(into, size, size + to - from);
    return new Descriptor()
        .text(text, from, to)
        .bool(folds)
        .bool(protein)
        .array(into)
        .u32(size)
        .call(set, Jni.JOIN_LINES);
  }

  @Override
  public long writeBed(Sites sites, int from, int to, Names names, byte[] into, int size) {
    requireRoom(from, to);
    requireRoom(
        to, Math.min(sites.ids().length, Math.min(sites.starts().length, sites.ends().length)));
    requireRoom(size, into.length);
    int patterns = names.bounds().length - 1;
    requireRoom(names.bounds()[patterns], names.bytes().length);
    return new Descriptor()
        .array(sites.record())
        .u32(sites.record().length)
        .u64(sites.shift())
        .array(sites.starts())
        .array(sites.ends())
        .array(sites.ids())
        .u32(from)
        .u32(to)
        .array(names.bytes())
        .array(names.bounds())
        .u32(patterns)
        .end()
        .array(into)
        .u32(size)
        .u32(into.length)
        .call(set, Jni.WRITE_BED);
  }

  @Override
  public int readTable(
      byte delimiter,
      boolean skipsComments,
      byte[] wanted,
      int cells,
      byte[] text,
      int from,
      int to,
      RecordArrays into) {
    requireRoom(wanted.length, into.seen().length);
    Descriptor columns =
        new Descriptor()
            .u8(delimiter)
            .bool(skipsComments)
            .array(wanted)
            .u32(wanted.length)
            .u32(cells)
            .end();
    return readRecords(Jni.READ_TABLE, columns, text, from, to, into);
  }

  @Override
  public int readJson(KeyPaths paths, byte[] text, int from, int to, RecordArrays into) {
    requireRoom(paths.searched().length, into.seen().length);
    Descriptor table =
        new Descriptor()
            .u32(paths.root())
            .array(paths.edges())
            .u32(paths.edges().length / KeyPaths.EDGE_INTS)
            .array(paths.keys())
            .array(paths.searched());
    return readRecords(Jni.READ_JSON, table, text, from, to, into);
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
  public IndicatorKernels indicators() {
    return new NativeIndicators(set);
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
  public void scan(AutomatonTables tables, byte[] text, int from, int to, int limit, Hits marks) {
    new NativeAutomaton(set, tables, text, limit).scan(from, to, marks);
  }

  @Override
  public long countMatches(
      AutomatonTables tables, int[] weights, byte[] text, int from, int to, int limit) {
    return new NativeAutomaton(set, tables, text, limit).countMatches(from, to, weights);
  }

  @Override
  public long walkTrie(
      TrieTables trie, byte[] text, int from, int to, int limit, long @Nullable [] marks) {
    requirePadded(text, to, limit);
    if (marks != null) {
      requireRoom(to - from, marks.length);
    }
    return describe(trie).text(text, from, to).u32(limit).array(marks).call(set, Jni.WALK_TRIE);
  }

  @Override
  public boolean fillTrie(
      TrieTables trie,
      ChainedPatterns all,
      int shard,
      int[] order,
      int from,
      int to,
      int[] scratch) {
    Objects.checkIndex(shard, TrieTables.SHARDS);
    Objects.checkFromToIndex(from, to, order.length);
    requireRoom(to - from, scratch.length / TrieTables.SCRATCH_INTS);
    return describe(trie)
            .array(all.bytes())
            .array(all.bounds())
            .array(all.ids())
            .array(all.shorter())
            .array(all.earliest())
            .array(all.sizes())
            .array(order)
            .u32(from)
            .u32(to - from)
            .u32(shard)
            .array(scratch)
            .call(set, Jni.FILL_TRIE)
        != 0;
  }

  private static Descriptor describe(TrieTables trie) {
    return new Descriptor()
        .array(trie.leads())
        .array(trie.singles())
        .u32(trie.singles().length)
        .u32(trie.pairBits())
        .array(trie.pairs())
        .array(trie.bounds())
        .array(trie.slots());
  }

  private int readRecords(
      int kernel, Descriptor table, byte[] text, int from, int to, RecordArrays into) {
    table.text(text, from, to);
    if (from < to && text[to - 1] != '\n') {
      throw new IllegalArgumentException("the text does not end with a line feed");
    }
    int values = into.counts()[RecordArrays.VALUES];
    int size = values == 0 ? 0 : into.valueEnds()[values - 1] + 1;
    requirePadded(into.values(), size, size + (to - from));
    return (int)
        table
            .array(into.values())
            .array(into.valueEnds())
            .u32(values)
            .u32(into.valueEnds().length)
            .array(into.records())
            .u32(into.counts()[RecordArrays.RECORDS])
            .u32(into.records().length / RecordArrays.RECORD_INTS)
            .array(into.seen())
            .u32(into.counts()[RecordArrays.LINES])
            .end()
            .array(into.counts())
            .call(set, kernel);
  }
}
