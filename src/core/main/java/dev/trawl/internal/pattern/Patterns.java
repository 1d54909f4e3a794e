package dev.trawl.internal.pattern;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.MatchRules;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A list that has been numbered and measured. IDs start at 1 and continue across blocks. */
public record Patterns(
    PatternSource source, MatchRules rules, LengthHistogram histogram, IntList firstIds) {
  public static final int LONGEST = Sizes.MIB;
  public static final int MOST = 2_000_000_000;

  /** One thread's part in a pass over the list. */
  public interface Visitor {
    void visit(PatternReader block);

    /** Called once, on the same thread, when no block is left. */
    default void finish() {}
  }

  /** Reads the whole list once, to number and measure it. */
  public static Patterns survey(PatternSource source, MatchRules rules, int threads) {
    return survey(source, rules, threads, null);
  }

  /** The same, and passes each block to {@code check}, which all the threads share. */
  public static Patterns survey(
      PatternSource source, MatchRules rules, int threads, @Nullable Visitor check) {
    int[] lineCounts = new int[source.blocks()];
    LengthHistogram total = new LengthHistogram();
    Parallel.forEach(
        threads,
        source.blocks(),
        () ->
            new Parallel.Worker() {
              private final PatternReader reader = new PatternReader(source, rules);
              private final LengthHistogram histogram = new LengthHistogram();

              @Override
              public void run(int block) {
                reader.read(block, 0);
                lineCounts[block] = reader.written().lineCount();
                histogram.add(reader);
                if (check != null) {
                  check.visit(reader);
                }
              }

              @Override
              public void finish() {
                total.add(histogram);
              }
            });
    IntList firstIds = new IntList();
    long next = 1;
    for (int count : lineCounts) {
      firstIds.add((int) next);
      next += count;
      if (next - 1 > MOST) {
        throw new TrawlException("more than " + MOST + " patterns; split the list");
      }
    }
    return new Patterns(source, rules, total, firstIds);
  }

  public int blocks() {
    return firstIds.size();
  }

  public PatternReader newReader() {
    return new PatternReader(source, rules);
  }

  public void read(int block, PatternReader reader) {
    reader.read(block, firstIds.get(block));
  }

  /** The block that holds the pattern with this ID. */
  public int blockOf(int id) {
    int low = 0;
    int high = blocks() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (firstIds.get(middle) <= id) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /**
   * Moves the reader to the block of the pattern with this ID, and returns its index there, as
   * written.
   *
   * @throws IllegalArgumentException if no pattern has the ID
   */
  public int seek(int id, PatternReader reader) {
    int index = reader.written().indexOf(id);
    if (index < 0 && id > 0 && blocks() > 0) {
      read(blockOf(id), reader);
      index = reader.written().indexOf(id);
    }
    if (index < 0) {
      throw new IllegalArgumentException("no pattern has the ID " + id);
    }
    return index;
  }

  /** Passes every block to one of the threads' visitors; with one thread, in order. */
  public void forEachBlock(int threads, Supplier<? extends Visitor> visitors) {
    Parallel.forEach(
        threads,
        blocks(),
        () ->
            new Parallel.Worker() {
              private final PatternReader reader = newReader();
              private final Visitor visitor = visitors.get();

              @Override
              public void run(int block) {
                read(block, reader);
                visitor.visit(reader);
              }

              @Override
              public void finish() {
                visitor.finish();
              }
            });
  }
}
