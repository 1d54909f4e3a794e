package dev.trawl.internal.base;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Sorts more words than fit in memory, provided that their high bits are a hash: they are dealt to
 * partitions by those bits, and each partition is then sorted alone.
 */
public final class WordSorter implements AutoCloseable {
  private static final int WORDS_PER_PARTITION = 1 << 18;
  private static final int MOST_PARTITIONS = 1024;
  private static final int CHUNK_BYTES = 8 * Sizes.KIB;

  private final Spool spool;

  /** For each partition, the position and length of each of its chunks. */
  private final LongList[] chunks;

  public WordSorter(long expectedWords, long heapBytes) {
    spool = new Spool(heapBytes);
    chunks = new LongList[(int) Math.min(MOST_PARTITIONS, expectedWords / WORDS_PER_PARTITION + 1)];
    Arrays.setAll(chunks, partition -> new LongList());
  }

  /** One thread's way to add words. */
  public final class Writer {
    private final byte[][] buffers = new byte[chunks.length][CHUNK_BYTES];
    private final int[] lengths = new int[chunks.length];

    public void add(long word) {
      int partition = (int) ((((word ^ Long.MIN_VALUE) >>> 32) * chunks.length) >>> 32);
      Bytes.putWord(buffers[partition], lengths[partition], word);
      lengths[partition] += 8;
      if (lengths[partition] == CHUNK_BYTES) {
        flush(partition);
      }
    }

    public void flush() {
      for (int partition = 0; partition < chunks.length; partition++) {
        flush(partition);
      }
    }

    private void flush(int partition) {
      synchronized (chunks) {
        chunks[partition].add(spool.append(buffers[partition], 0, lengths[partition]));
        chunks[partition].add(lengths[partition]);
      }
      lengths[partition] = 0;
    }
  }

  public Writer newWriter() {
    return new Writer();
  }

  /** Hands over all the words in signed order. Words with the same high half come in one run. */
  public void forEachRun(int threads, Consumer<long[]> consumer) {
    for (int first = 0; first < chunks.length; first += threads) {
      int offset = first;
      long[][] runs = new long[Math.min(threads, chunks.length - first)][];
      Parallel.forEach(threads, runs.length, () -> i -> runs[i] = sorted(chunks[offset + i]));
      for (long[] run : runs) {
        consumer.accept(run);
      }
    }
  }

  @Override
  public void close() {
    spool.close();
  }

  private long[] sorted(LongList extents) {
    long bytes = 0;
    for (int i = 1; i < extents.size(); i += 2) {
      bytes += extents.get(i);
    }
    long[] words = new long[Math.toIntExact(bytes / 8)];
    byte[] chunk = new byte[CHUNK_BYTES];
    int size = 0;
    for (int i = 0; i < extents.size(); i += 2) {
      int length = (int) extents.get(i + 1);
      try {
        spool.read(extents.get(i), chunk, 0, length);
      } catch (IOException e) {
        throw Spool.failure(e);
      }
      for (int at = 0; at < length; at += 8) {
        words[size++] = Bytes.word(chunk, at);
      }
    }
    Arrays.sort(words);
    return words;
  }
}
