package dev.trawl.simd;

import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/**
 * The functions of {@code kernels/cpu/jni.c}. They check nothing. {@code set} is the address of a
 * kernel set, and a {@code long} result that holds two counts has the second in its low half.
 */
@SuppressWarnings("TooManyParameters") // Reading fields from C would cost a JNI call for each.
final class Jni {
  private Jni() {}

  /** The address of the set with this index in the core's list, or 0 if it cannot run here. */
  static native long kernelSet(int number);

  static native boolean pinsAreShared(byte[] array);

  static native int descriptorOf(FileChannel channel);

  static native int readCached(int descriptor, long position, byte[] into, int offset, int length);

  /** Null if the file is not mapped. */
  static native @Nullable ByteBuffer mapList(int descriptor, int size);

  static native boolean listIsUntouched(ByteBuffer mapped);

  /** False if there is no memory for it. */
  static native boolean detachList(ByteBuffer mapped);

  static native void unmapList(ByteBuffer mapped);

  static native int indexOf(long set, byte[] text, int from, int to, byte first, byte second);

  static native int indexOfPair(long set, byte[] text, int from, int to, byte[] tables);

  static native int countBytes(long set, byte[] text, int from, int to, byte first, byte second);

  static native int foldCase(
      long set, byte[] text, int from, int to, byte[] into, int offset, char @Nullable [] known);

  /** Returns where it stopped, and the number of the last edit. */
  static native long foldGaps(
      long set,
      char[] table,
      boolean wordsOnly,
      boolean ignoreCase,
      byte lineEnd,
      byte otherLineEnd,
      byte refused,
      byte[] text,
      int from,
      int to,
      byte[] into,
      boolean afterGap,
      int[] edits,
      int lastEdit);

  /** Returns the number of lines and the number of patterns. */
  static native long splitLines(
      long set,
      byte[] bytes,
      int length,
      byte terminator,
      boolean lenient,
      int[] starts,
      int[] ends,
      int[] lineNumbers);

  static native int readFastq(
      long set,
      byte[] text,
      int from,
      int to,
      byte @Nullable [] mates,
      int matesFrom,
      int matesTo,
      boolean anyTitle,
      byte[] sequences,
      int size,
      int[] marks,
      int most);

  static native int readTable(
      long set,
      byte delimiter,
      boolean skipsComments,
      byte[] wanted,
      int columnCount,
      byte[] text,
      int from,
      int to,
      byte[] values,
      int[] valueEnds,
      int mostValues,
      int[] records,
      int mostRecords,
      byte[] seen,
      int[] counts);

  static native int readJson(
      long set,
      int root,
      int[] edges,
      int edgeCount,
      byte[] keys,
      byte[] searched,
      byte[] text,
      int from,
      int to,
      byte[] values,
      int[] valueEnds,
      int mostValues,
      int[] records,
      int mostRecords,
      byte[] seen,
      int[] counts);

  static native void packBases(
      long set, byte[] text, int from, int to, long[] bases, long[] ambiguous, int firstGroup);

  static native int findMinimizers(
      long set, long[] bases, int from, int to, int k, int length, boolean rightmost, long[] runs);

  /** A direct buffer that only {@link #freePages} frees, or null if there is no memory. */
  static native @Nullable ByteBuffer allocatePages(int bytes);

  static native void freePages(long address, int bytes);

  static native long addressOf(Buffer direct);

  /** The addresses are those of the shards of both tables, and then of the reference's pages. */
  static native int findWindows(
      long set,
      int keyLength,
      int windowLength,
      int mismatches,
      int[] pieces,
      int pieceCount,
      long[] present,
      int[] firstEntries,
      int[] checks,
      int[] owners,
      long[] windows,
      long[] bases,
      int from,
      int to,
      long[] found,
      int capacity);

  static native void countKmers(
      long set,
      int k,
      int minimizerLength,
      long[] addresses,
      int positionShards,
      int repeatShards,
      long referenceBases,
      long[] stretches,
      int[] firstOfBlock,
      int blockShift,
      long[] bases,
      long[] ambiguous,
      long[] runs,
      int runCount,
      int[] limits,
      boolean[] forwardOnly,
      int firstRead,
      int offset,
      int[] counts,
      int enough);

  static native int hashPatterns(
      long set,
      int gram,
      boolean packed,
      int stride,
      byte[] front,
      int frontLog,
      byte[] alphabet,
      int[] contextFront,
      int contextLog,
      int[] lengthClasses,
      byte @Nullable [] surprises,
      byte[] bytes,
      int[] starts,
      int[] ends,
      int first,
      int count,
      byte[] anchors,
      long[] gramHashes,
      int[] gramSizes,
      long[] windowHashes,
      int[] windowSizes,
      int depth);

  /** Sets a bit for each byte of the front that is not 0. */
  static native void packFront(long set, byte[] front, int length, int[] bits);

  static native void insertHashes(
      long set, long[] words, int wordCount, long[] hashes, int from, int count);

  static native void patternKeys(
      long set,
      byte[] bytes,
      int[] starts,
      int[] ends,
      int count,
      int[] windows,
      byte @Nullable [] anchors,
      long[] keys);

  static native int lookupInsert(
      long set,
      long[] slots,
      int slotCount,
      byte[] entries,
      long[] present,
      int presentWords,
      long keyMask,
      long list,
      byte[] bytes,
      int[] starts,
      int[] ends,
      int count,
      long[] keys,
      byte @Nullable [] anchors,
      int[] lines,
      int firstId,
      int shortest,
      int longest,
      int firstEntry,
      int endEntry,
      int[] crowded);

  static native int lookupVerify(
      long set,
      long[] slots,
      int slotCount,
      byte[] entries,
      long[] present,
      int presentWords,
      long keyMask,
      long list,
      byte[] text,
      int from,
      int to,
      int limit,
      long[] candidates,
      int count,
      long[] matches,
      int capacity,
      int size);

  static native int countLengths(
      long set,
      int[] starts,
      int[] ends,
      int count,
      long[] tally,
      long[] nextExample,
      int[] examples);

  static native int findByEnds(
      long set, byte[] bytes, int[] starts, int[] ends, int count, int first, byte[] rules);

  static native long measureWords(
      long set,
      byte[] firstBytes,
      int @Nullable [] letters,
      byte[] bytes,
      int[] starts,
      int[] ends,
      int count);

  /** Returns the position to go on from, and the number of hits. */
  static native long findBounded(
      long set,
      long lengths,
      int longest,
      byte[] firstBytes,
      long breaks,
      int @Nullable [] letters,
      boolean startsAtBreaks,
      boolean words,
      byte terminator,
      byte otherTerminator,
      byte[] text,
      int from,
      int to,
      long[] hits,
      int capacity);

  static native void testKeys(
      long set, long[] words, int wordCount, long[] keys, int count, boolean[] passed);

  /** Returns the position to go on from, and the number of hits. */
  static native long probeGate(
      long set,
      int gram,
      boolean packed,
      int stride,
      int[] front,
      int frontLog,
      byte[] alphabet,
      int[] contextFront,
      int contextLog,
      long[] grams,
      int gramWords,
      int[] laneWindows,
      int[] laneOffsets,
      int lanes,
      long[] windows,
      int windowWords,
      byte[] text,
      int from,
      int to,
      int next,
      long[] hits,
      int capacity);

  /** Returns the position to go on from, and the number of hits. */
  static native long probeShuffle(
      long set,
      int gram,
      byte[] buckets,
      int count,
      int[] heads,
      int[] offsets,
      int[] windows,
      long[] keys,
      byte[] text,
      int from,
      int to,
      int next,
      long[] hits,
      int capacity);

  /** Returns the total weight, or else how many marks it wrote, which end at {@code to - from}. */
  static native long runDfa(
      long set,
      int classes,
      byte[] classOf,
      int[] rows,
      int rowWords,
      boolean hasColdStates,
      byte[] labels,
      int[] firstChild,
      int[] fail,
      int[] stateOf,
      int[] results,
      byte[] text,
      int from,
      int to,
      int runUpEnd,
      int[] trace,
      int @Nullable [] weights,
      long @Nullable [] marks);

  /** Returns what {@link #runDfa} does. */
  static native long runBfsm(
      long set,
      int[] defaults,
      char[] tests,
      int[] targets,
      int[] accepting,
      int[] ranks,
      int[] results,
      byte[] text,
      int from,
      int to,
      int runUpEnd,
      int[] trace,
      int @Nullable [] weights,
      long @Nullable [] marks);

  static native long walkTrie(
      long set,
      long[] slots,
      int slotCount,
      int rootSlots,
      long[] present,
      int presentWords,
      byte[] text,
      int from,
      int to,
      int limit,
      long @Nullable [] marks);
}
