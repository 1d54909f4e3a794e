package dev.trawl.internal.pattern;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A list that has been numbered and measured. IDs start at 1 and continue across blocks. */
public record Patterns(
    PatternSource source,
    MatchRules rules,
    LengthHistogram histogram,
    IntList firstIds,
    @Nullable Exclusions exclusions) {
  public static final int LONGEST = Sizes.MIB;
  public static final int MOST = 2_000_000_000;

  private static final int MOST_READ_FOR_NEWLINES = 256 * Sizes.MIB;

  public Patterns {
    source = Feed.under(rules, source);
  }

  public Patterns(
      PatternSource source, MatchRules rules, LengthHistogram histogram, IntList firstIds) {
    this(source, rules, histogram, firstIds, null);
  }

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
    return survey(Feed.under(rules, source), rules, threads, check, null);
  }

  /** Measures the list again, without the n-grams that are left out. */
  public Patterns resurveyed(int threads) {
    return survey(source, rules, threads, null, this).with(exclusions);
  }

  /** The list with a histogram that has examples, as planning needs. It may take a pass. */
  public Patterns withExamples(int threads) {
    return histogram.examples().isEmpty() ? resurveyed(threads) : this;
  }

  /** A list that is already {@code numbered} is read through its own readers. */
  private static Patterns survey(
      PatternSource source,
      MatchRules rules,
      int threads,
      @Nullable Visitor check,
      @Nullable Patterns numbered) {
    int[] lineCounts = new int[source.blocks()];
    LengthHistogram total = new LengthHistogram();
    Parallel.forEach(
        threads,
        source.blocks(),
        () ->
            new Parallel.Worker() {
              private final PatternReader reader =
                  numbered == null ? new PatternReader(source, rules, null) : numbered.newReader();
              private final LengthHistogram histogram = new LengthHistogram();

              @Override
              public void run(int block) {
                reader.read(block, numbered == null ? 0 : numbered.firstIds.get(block));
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

  /** The same list with other exclusions, and the histogram as it is. */
  public Patterns with(@Nullable Exclusions others) {
    return new Patterns(source, rules, histogram, firstIds, others);
  }

  /** The list for a pass that reads the patterns only as they were written, and is faster so. */
  public Patterns asWritten() {
    return new Patterns(source, MatchRules.EXACT, histogram, firstIds);
  }

  /** The list with one searched string for each pattern, by which two of them are equal. */
  Patterns asCompared() {
    return rules.ngrams() > 0
        ? asWritten()
        : new Patterns(source, rules.plain(), histogram, firstIds);
  }

  /** The list within whose matches those of this one do not count, if there is one. */
  public @Nullable Patterns allowList() {
    return exclusions == null || rules.ngrams() > 0 || exclusions.allowed().histogram.reach() == 0
        ? null
        : exclusions.allowed();
  }

  /** Whether a pass finds no newline in any pattern. It is false for a list that is too long. */
  public boolean provesNewlineFree() {
    boolean free = histogram.bytes() <= MOST_READ_FOR_NEWLINES;
    PatternReader reader = asWritten().newReader();
    for (int block = 0; free && block < blocks(); block++) {
      read(block, reader);
      PatternBlock written = reader.written();
      for (int i = 0; free && i < written.size(); i++) {
        free =
            Terminators.NEWLINE.next(written.bytes(), written.start(i), written.end(i))
                == written.end(i);
      }
    }
    return free;
  }

  /** No pattern has a higher ID. It reads the last block. */
  public int lastId() {
    if (blocks() == 0) {
      return 0;
    }
    PatternReader reader = asWritten().newReader();
    read(blocks() - 1, reader);
    return reader.written().firstId() + reader.written().lineCount() - 1;
  }

  public int blocks() {
    return firstIds.size();
  }

  public PatternReader newReader() {
    return new PatternReader(source, rules, exclusions == null ? null : exclusions.leftOut());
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
