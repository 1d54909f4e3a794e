package dev.trawl.simd;

import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/**
 * The functions of {@code kernels/cpu/jni.c}. They check nothing. {@code set} is the address of a
 * kernel set. The searches for bytes and the folding of case are called for single lines, and take
 * their few arguments directly. Every other kernel takes a {@link Descriptor}.
 */
final class Jni {
  // The kernels that take a descriptor, in the order of the table in kernels/cpu/calls.c.
  static final int FOLD_GAPS = 0;
  static final int SPLIT_LINES = 1;
  static final int COUNT_LENGTHS = 2;
  static final int FIND_BY_ENDS = 3;
  static final int HASH_PATTERNS = 4;
  static final int INSERT_HASHES = 5;
  static final int PATTERN_KEYS = 6;
  static final int TEST_KEYS = 7;
  static final int PACK_FRONT = 8;
  static final int PROBE_GATE = 9;
  static final int PROBE_SHUFFLE = 10;
  static final int LOOKUP_INSERT = 11;
  static final int LOOKUP_VERIFY = 12;
  static final int MEASURE_WORDS = 13;
  static final int FIND_LINES = 14;
  static final int FIND_WORDS = 15;
  static final int RUN_DFA = 16;
  static final int RUN_BFSM = 17;
  static final int WALK_TRIE = 18;
  static final int PACK_BASES = 19;
  static final int FIND_MINIMIZERS = 20;
  static final int FIND_WINDOWS = 21;
  static final int COUNT_KMERS = 22;
  static final int READ_FASTQ = 23;
  static final int READ_TABLE = 24;
  static final int READ_JSON = 25;
  static final int INDEX_OF_NAME = 26;
  static final int LIST_RUNS = 27;
  static final int DISTRIBUTE_RUNS = 28;
  static final int SORT_PAIRS = 29;
  static final int FIND_FIRST_COPIES = 30;
  static final int WRITE_SHARD = 31;
  static final int KEY_ENTRIES = 32;
  static final int MARK_TOKENS = 33;
  static final int JOIN_LINES = 34;
  static final int PACK_WITH_BREAKS = 35;
  static final int LIST_NGRAMS = 36;
  static final int FILL_TRIE = 37;
  static final int WRITE_BED = 38;

  private Jni() {}

  /** The address of the set with this index in the core's list, or 0 if it cannot run here. */
  static native long kernelSet(int number);

  static native boolean pinsAreShared(byte[] array);

  static native int descriptorOf(FileChannel channel);

  static native int readCached(int descriptor, long position, byte[] into, int offset, int length);

  static native int writeToFile(int descriptor, byte[] bytes, int offset, int length);

  /** Null if the file is not mapped. */
  static native @Nullable ByteBuffer mapList(int descriptor, int size);

  static native boolean listIsUntouched(ByteBuffer mapped);

  /** False if there is no memory for it. */
  static native boolean detachList(ByteBuffer mapped);

  static native void unmapList(ByteBuffer mapped);

  /** A direct buffer that only {@link #freePages} frees, or null if there is no memory. */
  static native @Nullable ByteBuffer allocatePages(int bytes);

  static native void freePages(long address, int bytes);

  static native long addressOf(Buffer direct);

  static native int indexOf(long set, byte[] text, int from, int to, byte first, byte second);

  static native int indexOfPair(long set, byte[] text, int from, int to, byte[] tables);

  static native int countBytes(long set, byte[] text, int from, int to, byte first, byte second);

  static native int foldCase(
      long set, byte[] text, int from, int to, byte[] into, int offset, char @Nullable [] known);

  /** Only {@link Descriptor#call} calls this. A result of two counts has the second below. */
  @SuppressWarnings("TooManyParameters") // Reading an Object[] from C costs a JNI call for each.
  static native long call(
      long set,
      int kernel,
      long[] words,
      int count,
      int pointers,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2,
      @Nullable Object a3,
      @Nullable Object a4,
      @Nullable Object a5,
      @Nullable Object a6,
      @Nullable Object a7,
      @Nullable Object a8,
      @Nullable Object a9,
      @Nullable Object a10,
      @Nullable Object a11,
      @Nullable Object a12,
      @Nullable Object a13);
}
