package dev.trawl.internal.pattern;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.WordSorter;
import dev.trawl.internal.text.MatchRules;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Walks a list in order, leaving out each pattern that equals an earlier one. Hashes are sorted
 * first, so only the patterns that share one are held in memory.
 */
public final class DistinctPatterns {
  private static final long HASH_BITS = 0xffffffff00000000L;

  private static final int RECENT_HASHES = 4096;

  private final PatternSet seen = new PatternSet(MatchRules.EXACT);

  /** Open addressing: indexes into {@code seen}, plus one. */
  private int[] slots = new int[16];

  /** Receives one pattern, by its index as written. */
  public interface Visitor {
    void visit(PatternReader block, int index);
  }

  /** Receives the ID of a pattern, and that of the first one that it equals. */
  public interface RepeatVisitor {
    void visit(int first, int repeat);
  }

  private DistinctPatterns() {}

  public static void forEach(Patterns patterns, Settings settings, Visitor visitor) {
    walk(patterns, settings, visitor, (first, repeat) -> {});
  }

  /** Visits, in order, the patterns that {@link #forEach} leaves out. */
  public static void forEachRepeat(Patterns patterns, Settings settings, RepeatVisitor visitor) {
    walk(patterns, settings, (block, index) -> {}, visitor);
  }

  private static void walk(
      Patterns patterns, Settings settings, Visitor firsts, RepeatVisitor repeats) {
    // With n-grams, a pattern that equals another still has matches of its own.
    BitSet colliding =
        patterns.rules().ngrams() > 0
            ? new BitSet()
            : sharingAHash(patterns.asCompared(), settings);
    DistinctPatterns distinct = new DistinctPatterns();
    patterns
        .asCompared()
        .forEachBlock(
            1,
            () ->
                block -> {
                  for (int i = 0; i < block.written().size(); i++) {
                    int id = block.written().id(i);
                    int first = colliding.get(id) ? distinct.firstEqual(block, i) : id;
                    if (first == id) {
                      firsts.visit(block, i);
                    } else {
                      repeats.visit(first, id);
                    }
                  }
                });
  }

  /** Whether any two patterns differ as they were written. */
  public static boolean hasSeveral(Patterns patterns) {
    PatternReader reader = patterns.newReader();
    ByteBuffer first = null;
    for (int number = 0; number < patterns.blocks(); number++) {
      patterns.read(number, reader);
      for (int i = 0; i < reader.written().size(); i++) {
        ByteBuffer pattern = ByteBuffer.wrap(reader.written().copy(i));
        if (first != null && !first.equals(pattern)) {
          return true;
        }
        first = pattern;
      }
    }
    return false;
  }

  private int firstEqual(PatternReader block, int index) {
    int start = block.start(index);
    int end = start + block.length(index);
    int slot = firstSlot(block.bytes(), start, end - start);
    for (; slots[slot] != 0; slot = (slot + 1) % slots.length) {
      int other = slots[slot] - 1;
      if (Arrays.equals(
          block.bytes(), start, end, seen.bytes(), seen.start(other), seen.end(other))) {
        return seen.id(other);
      }
    }
    seen.add(block, index);
    slots[slot] = seen.size();
    if (seen.size() > slots.length / 4 * 3) {
      grow();
    }
    return block.id(index);
  }

  private int firstSlot(byte[] bytes, int start, int length) {
    return (int) (((hash(bytes, start, length) >>> 32) * slots.length) >>> 32);
  }

  private void grow() {
    slots = new int[Sizes.grown(slots.length, 2L * slots.length)];
    for (int i = 0; i < seen.size(); i++) {
      int slot = firstSlot(seen.bytes(), seen.start(i), seen.length(i));
      while (slots[slot] != 0) {
        slot = (slot + 1) % slots.length;
      }
      slots[slot] = i + 1;
    }
  }

  private static BitSet sharingAHash(Patterns patterns, Settings settings) {
    BitSet ids = new BitSet();
    long total = patterns.histogram().count() + patterns.histogram().indicators();
    try (WordSorter sorter = new WordSorter(total, settings.roundBytes())) {
      WordSorter.Writer writer = sorter.newWriter();
      // Copies of one pattern would all go to one partition, which is sorted in memory.
      long[] recent = new long[RECENT_HASHES];
      patterns.forEachBlock(
          1,
          () ->
              block -> {
                for (int i = 0; i < block.size(); i++) {
                  long word = hash(block.bytes(), block.start(i), block.length(i)) | block.id(i);
                  int slot = (int) (word >>> 32) & (RECENT_HASHES - 1);
                  if (recent[slot] != 0 && ((recent[slot] ^ word) & HASH_BITS) == 0) {
                    ids.set((int) recent[slot]);
                    ids.set((int) word);
                  } else {
                    recent[slot] = word;
                    writer.add(word);
                  }
                }
              });
      writer.flush();
      sorter.forEachRun(
          settings.threads(),
          (run, count) -> {
            for (int i = 1; i < count; i++) {
              if (((run[i] ^ run[i - 1]) & HASH_BITS) == 0) {
                ids.set((int) run[i - 1]);
                ids.set((int) run[i]);
              }
            }
          });
    }
    return ids;
  }

  private static long hash(byte[] bytes, int start, int length) {
    return (long) Bytes.checksum(bytes, start, length) << 32;
  }
}
