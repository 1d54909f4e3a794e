package dev.trawl.internal.backend;

import static dev.trawl.internal.kernel.SequenceKernels.reverseComplement;
import static dev.trawl.spi.MismatchTables.first;
import static dev.trawl.spi.PackedBases.MARGIN;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.kernel.JavaSequenceKernels;
import dev.trawl.spi.KmerTables;
import dev.trawl.spi.MismatchTables;
import dev.trawl.spi.ProbeTables;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Small tables of sequences for the self-test, each of one fixed shape. The real builders are in
 * {@code trawl-seq}, which the core cannot use.
 */
final class SequenceTestTables {
  static final int MISMATCHES = 2;
  static final int WINDOW = 24;

  /** A K-mer takes two words, and its minimizer one. */
  static final int K = 41;

  private static final int MINIMIZER = 19;
  private static final int KEY = WINDOW / (MISMATCHES + 1);
  private static final int SHARDS = 4;
  private static final int BUCKETS = 8;
  private static final int CROWDED = 1;

  private record Entry(long key, int value) {
    int hash() {
      return (int) (key >>> 22);
    }

    int bucket() {
      return (int) ((Integer.toUnsignedLong(hash()) * BUCKETS) >>> 32);
    }
  }

  private SequenceTestTables() {}

  /** Each window has three exact pieces, and the next piece is checked beside each. */
  static ProbeTables ofProbes(List<String> probes) {
    IntList firstWords = new IntList();
    LongList words = new LongList();
    for (String probe : probes) {
      firstWords.add(words.size());
      for (int at = 0; at < probe.length(); at += 32) {
        words.add(word(probe, at, "ACTG"));
        words.add(word(probe, at, "AN"));
      }
    }
    return new ProbeTables(
        seedsOf(probes, false),
        probes.stream().mapToInt(String::length).toArray(),
        firstWords.toArray(),
        words.toArray());
  }

  /** With indels, the last piece is checked backwards, against the one before it. */
  static MismatchTables seedsOf(List<String> probes, boolean indels) {
    long[] windows =
        probes.stream().mapToLong(each -> first(word(each, 0, "ACTG"), WINDOW)).toArray();
    int[] pieces = {0, 0, KEY, KEY, KEY, 0, 2 * KEY, KEY, 2 * KEY, 0, indels ? KEY : 0, KEY};
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < 3 * windows.length; i++) {
      entries.add(new Entry(first(windows[i / 3] >>> (2 * KEY * (i % 3)), KEY), i));
    }
    entries.sort(Comparator.comparingLong(Entry::key));
    long[] present = new long[(1 << (2 * KEY)) / 32];
    IntList firstEntries = new IntList();
    int[] checks = new int[entries.size()];
    int[] owners = new int[entries.size()];
    for (int i = 0; i < checks.length; i++) {
      int key = (int) entries.get(i).key();
      int piece = entries.get(i).value() % 3;
      if (i == 0 || key != entries.get(i - 1).key()) {
        present[key / 32] |= 1L << (key % 32);
        firstEntries.add(i);
      }
      owners[i] = entries.get(i).value() / 3;
      long window = windows[owners[i]];
      long beside =
          indels && piece == 2
              ? (reverseComplement(window) ^ 0xaaaaaaaaaaaaaaaaL) >>> (64 - 4 * KEY)
              : window >>> (2 * KEY * ((piece + 1) % 3));
      checks[i] =
          MISMATCHES << MismatchTables.SPARE_SHIFT
              | piece << MismatchTables.PIECE_SHIFT
              | (int) first(beside, KEY);
    }
    firstEntries.add(checks.length);
    for (int i = 1; i < present.length; i++) {
      present[i] |= ((present[i - 1] >>> 32) + Integer.bitCount((int) present[i - 1])) << 32;
    }
    return new MismatchTables(
        KEY,
        WINDOW,
        MISMATCHES,
        indels,
        pieces,
        present,
        firstEntries.toArray(),
        checks,
        owners,
        indels ? masksOf(windows) : windows);
  }

  private static long[] masksOf(long[] windows) {
    long[] masks = new long[MismatchTables.MASKS * windows.length];
    for (int i = 0; i < windows.length; i++) {
      for (int place = 0; place < WINDOW; place++) {
        masks[MismatchTables.MASKS * i + ((int) (windows[i] >>> (2 * place)) & 3)] |= 1L << place;
      }
    }
    return masks;
  }

  /** A fifth of the minimizers count as crowded. The sequences must have no repeat. */
  static KmerTables ofKmers(List<String> sequences) {
    String letters = "A".repeat(MARGIN) + String.join("", sequences);
    long[] bases = new long[letters.length() / 32 + 6];
    for (int word = 0; word < bases.length; word++) {
      bases[word] = word(letters, 32 * word, "ACTG");
    }
    List<Entry> positions = new ArrayList<>();
    List<Entry> repeats = new ArrayList<>();
    LongList stretches = new LongList();
    long[] runs = new long[letters.length()];
    int start = MARGIN;
    for (String sequence : sequences) {
      int end = start + sequence.length();
      stretches.add((long) start << 32 | end);
      int count =
          JavaSequenceKernels.INSTANCE.minimizers(
              bases, start, end - K + 1, K, MINIMIZER, false, runs);
      for (int run = 0; run < count; run++) {
        int position = (int) (runs[run] >>> 32);
        boolean crowded = run % 5 == 0;
        positions.add(new Entry(minimizerKey(letters, position), crowded ? CROWDED : position));
        for (int kmer = (int) runs[run]; crowded && kmer < (int) runs[run + 1]; kmer++) {
          repeats.add(new Entry(kmerKey(letters, kmer), kmer));
        }
      }
      start = end;
    }
    stretches.add(-1);
    return new KmerTables(
        K,
        MINIMIZER,
        shardsOf(positions),
        shardsOf(repeats),
        new LongBuffer[] {LongBuffer.wrap(bases)},
        letters.length() - MARGIN,
        stretches.toArray(),
        new int[] {0, sequences.size()},
        Integer.SIZE - 1);
  }

  private static KmerTables.Shard[] shardsOf(List<Entry> all) {
    KmerTables.Shard[] shards = new KmerTables.Shard[SHARDS];
    for (int i = 0; i < SHARDS; i++) {
      int shard = i;
      shards[i] = shardOf(all.stream().filter(e -> (e.key() >>> 54) % SHARDS == shard).toList());
    }
    return shards;
  }

  private static KmerTables.Shard shardOf(List<Entry> entries) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Long.BYTES * (BUCKETS + 4 + entries.size()))
            .order(ByteOrder.LITTLE_ENDIAN);
    LongBuffer words = bytes.asLongBuffer().put(0, BUCKETS);
    bytes.position(Long.BYTES * (BUCKETS + 2));
    int count = 0;
    for (int bucket = 0; bucket <= BUCKETS; bucket++) {
      long word = (long) count << 40;
      for (Entry entry : entries) {
        if (entry.bucket() == bucket) {
          int mixed = (entry.hash() & 0xffff) * 0x9e3779b1;
          word |= 1L << (((mixed >>> 16) * 40) >>> 16) | 1L << (((mixed & 0xffff) * 40) >>> 16);
          bytes.put((byte) entry.hash()).putInt(entry.value());
          count++;
        }
      }
      words.put(1 + bucket, word);
    }
    return new KmerTables.Shard(words, BUCKETS, count);
  }

  private static long minimizerKey(String letters, int position) {
    long bases = word(letters, position, "ACTG");
    return mix(
        Math.min(first(bases, MINIMIZER), reverseComplement(bases) >>> (64 - 2 * MINIMIZER)));
  }

  private static long kmerKey(String letters, int position) {
    long first = word(letters, position, "ACTG");
    long last = word(letters, position + K - 32, "ACTG");
    return mix(mix(first) + last) + mix(mix(reverseComplement(last)) + reverseComplement(first));
  }

  private static long mix(long bases) {
    long product = (bases + 1) * 0x9e3779b97f4a7c15L;
    return (product ^ product >>> 32) * 0xd6e8feb86659fd93L;
  }

  /** Two bits for each of up to 32 letters: its place in {@code codes}, or 0 if it has none. */
  private static long word(String letters, int from, String codes) {
    long word = 0;
    for (int at = from; at < Math.min(letters.length(), from + 32); at++) {
      word |= (long) Math.max(0, codes.indexOf(letters.charAt(at))) << (2 * (at - from));
    }
    return word;
  }
}
