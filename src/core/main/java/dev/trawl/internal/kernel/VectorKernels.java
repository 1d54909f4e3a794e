package dev.trawl.internal.kernel;

import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Hits;
import java.nio.channels.FileChannel;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The hot loops, for one instruction set. A call does the work of a whole batch or block. Every
 * array of text or patterns must hold {@link FilterScanner#PADDING} bytes beyond the range that is
 * given. Thread-safe.
 */
public interface VectorKernels extends BedKernel, FastaKernel, FastqKernel {
  /** One of {@link Kernels#VECTOR_SETS}. */
  String name();

  /** The operating system's number for an open file, or -1 if it cannot be had. */
  int descriptorOf(FileChannel file);

  /**
   * Reads what the page cache has of these bytes, which may be none, and returns how many. The rest
   * of the range may be overwritten.
   */
  int readCached(int descriptor, long position, byte[] into, int offset, int length);

  /** Writes some of these bytes and returns how many: none to a pipe, and none after an error. */
  int writeToFile(int descriptor, byte[] bytes, int offset, int length);

  /** Maps an open file of this size, or returns null if that is not possible or not safe. */
  @Nullable MappedList mapList(int descriptor, int size);

  /** The index of the first byte in {@code [from, to)} that is one of the two, or {@code to}. */
  int indexOf(byte[] text, int from, int to, byte first, byte second);

  /**
   * The first position of a name that no ASCII letter follows within {@code [from, to)}, or {@code
   * to}. Bit 5 of each byte, which is a letter's case, is ignored.
   */
  int indexOfName(byte[] text, int from, int to, byte[] name);

  /** As {@link BytePairs#find}. */
  int indexOf(byte[] text, int from, int to, BytePairs pairs);

  /** How many bytes in {@code [from, to)} are one of the two. */
  int count(byte[] text, int from, int to, byte first, byte second);

  /**
   * Copies {@code text[from, to)} to {@code into}, at {@code offset}, with its case folded. It may
   * also write to the padding.
   *
   * @param known the folded form of each character below U+10000, or 0 where the caller must fold
   *     it; null to fold ASCII alone
   * @return {@code to}, or the index of the first character that the caller must fold
   */
  int foldCase(byte[] text, int from, int to, byte[] into, int offset, char @Nullable [] known);

  /** Where {@link #foldGaps} stopped in the text, and the number of the last edit. */
  record GapsFolded(int end, int lastEdit) {}

  /**
   * Folds {@code text[from, to)} so that each gap is one space, up to the first character that the
   * tables leave to the caller. It may also write to the padding of {@code into}.
   *
   * @param afterGap whether the folded text so far ends with a gap, which may then go on
   * @param edits three numbers for each span that is not folded byte for byte: its end in {@code
   *     text}, its end in {@code into} and its length there. The last one thus says where {@code
   *     from} is in {@code into}. There must be room for one more, and one for every two bytes.
   */
  GapsFolded foldGaps(
      GapTables tables,
      byte[] text,
      int from,
      int to,
      byte[] into,
      boolean afterGap,
      int[] edits,
      int lastEdit);

  /** The first pattern that {@link #listNgrams} left, and how many n-grams there now are. */
  record NgramsListed(int next, int count) {}

  /**
   * Folds the patterns from {@code first} on to {@code into}, after its first {@code size} bytes,
   * and adds their n-grams. The folded text then ends with the last n-gram. It stops at a pattern
   * that {@link #foldGaps} cannot fold whole, that has too few words or over 4 KiB, or that may not
   * fit.
   */
  NgramsListed listNgrams(
      GapTables tables,
      PatternRanges written,
      int[] lines,
      int first,
      byte[] into,
      int size,
      NgramArrays ngrams);

  /** How many lines a block has, and how many of them are patterns. */
  record LineCounts(int lines, int patterns) {}

  /**
   * Finds the patterns in the first {@code length} bytes, one on each line.
   *
   * @param lenient whether blank lines are skipped, and a last CR and a byte-order mark are dropped
   * @param into receives the ranges; its count is the room in its arrays, one more than there are
   *     terminators
   * @param lineNumbers receives the line of each pattern, from 0
   */
  LineCounts splitLines(
      int length, byte terminator, boolean lenient, PatternRanges into, int[] lineNumbers);

  /**
   * Chooses the window and the grams of each pattern from {@code first} on, and buffers their
   * hashes. It stops when a buffer is nearly full.
   *
   * @param anchors all 0 at first; receives where each pattern's window starts
   * @return the index of the first pattern that is left
   */
  int hashPatterns(GateFill fill, PatternRanges patterns, int first, byte[] anchors);

  /** Adds hashes to a Bloom filter, each in the rotation that its lowest six bits name. */
  void insertHashes(long[] words, long[] hashes, int from, int count);

  /**
   * Writes the key of each pattern's window at the pattern's index.
   *
   * @param windows the window for each length up to 64, or 0 for a length that has no key; a window
   *     is cut to its pattern's length
   * @param anchors where each window starts; empty if all start at 0
   */
  void keys(PatternRanges patterns, int[] windows, byte[] anchors, long[] keys);

  /** Sets {@code passed[i]} to whether the second filter in {@code words} has {@code keys[i]}. */
  void testKeys(long[] words, long[] keys, int count, boolean[] passed);

  /**
   * Reads the rows that {@code text[from, to)} starts with, which must end with a line feed. It
   * stops at a row that is incomplete, that has a space beside a quoted cell or text after one, or
   * for which the arrays of ints have no room. The values need room for the whole range.
   *
   * @param skipsComments whether it also stops at a row that starts with {@code #}
   * @param wanted 1 or 0 for each column up to the last wanted one, or empty for all
   * @param cells unless it is 0, it also stops at a row that has another number of cells
   * @return where it stopped
   */
  int readTable(
      byte delimiter,
      boolean skipsComments,
      byte[] wanted,
      int cells,
      byte[] text,
      int from,
      int to,
      RecordArrays into);

  /** As {@link #readTable}, for JSON Lines. It stops at a line that is not strictly JSON. */
  int readJson(KeyPaths paths, byte[] text, int from, int to, RecordArrays into);

  ListKernels lists();

  IndicatorKernels indicators();

  LookupKernels lookup();

  SequenceKernels sequences();

  /**
   * Finds every window of a pattern. Its false positives may differ from the Java scanner's: it may
   * leave out the probes that a gate's shortcuts rule out, and then ignores the front.
   */
  FilterScanner scanner(FilterTables tables, List<GateShortcuts> shortcuts);

  /** Finds exactly the hits that the Java scanner does. */
  default FilterScanner scanner(FilterTables tables) {
    return scanner(tables, Collections.nCopies(tables.gates().size(), GateShortcuts.none()));
  }

  FilterScanner scanner(ShuffleTables tables);

  /** As {@link dev.trawl.spi.AutomatonScanner#scan}. */
  void scan(AutomatonTables tables, byte[] text, int from, int to, int limit, Hits marks);

  /** The sum of {@code weights[result]} over the marks that {@link #scan} would give. */
  long countMatches(
      AutomatonTables tables, int[] weights, byte[] text, int from, int to, int limit);

  /**
   * Walks the trie from each character in {@code [from, to)}.
   *
   * @param marks receives, by rising position, the longest pattern that starts there and ends by
   *     {@code limit}, above the position; it needs room for one at each byte
   * @return the number of marks, or of all occurrences if {@code marks} is null
   */
  long walkTrie(TrieTables trie, byte[] text, int from, int to, int limit, long @Nullable [] marks);

  /**
   * Adds the patterns {@code order[from, to)}, which are all that a shard has, and links them.
   *
   * @param scratch {@link TrieTables#SCRATCH_INTS} for each of them
   * @return false if one of them finds no slot
   */
  boolean fillTrie(
      TrieTables trie,
      ChainedPatterns all,
      int shard,
      int[] order,
      int from,
      int to,
      int[] scratch);
}
