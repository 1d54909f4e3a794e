package dev.trawl.internal.filter;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Finds the candidate patterns of a round, by testing every pattern against a second filter that
 * holds the keys of the round's hits. After a few small rounds, an index from keys to patterns
 * replaces the pass over the list.
 *
 * <p>Example: the list is "apple", "grape" and "melon", and the text is "a grape, a lemon". The
 * first filter hits "grape" and, as a false positive, "lemon". Those two keys go into the second
 * filter, which then rejects "apple" and "melon". So the verifier is an automaton of "grape" alone.
 * It reads only the spans of the two hits, and finds one match.
 */
public final class FeedForward implements AutoCloseable {
  /** Building the index costs about this many passes. */
  private static final int PASSES_BEFORE_INDEX = 4;

  /** One lookup in the index costs about as much as streaming this many patterns. */
  private static final int PATTERNS_PER_LOOKUP = 64;

  private final Patterns patterns;
  private final Filter filter;
  private final Settings settings;
  private final AtomicInteger passesForSmallRounds = new AtomicInteger();
  private final Queue<PatternReader> idleReaders = new ConcurrentLinkedQueue<>();
  private volatile @Nullable KeyIndex index;

  public FeedForward(
      Patterns patterns, Filter filter, @Nullable KeyIndex index, Settings settings) {
    this.patterns = patterns;
    this.filter = filter;
    this.index = index;
    this.settings = settings;
  }

  /**
   * The words of the second filter for this many keys: one each, for 1 false positive in 10,000.
   */
  public static int secondFilterWords(int keys, Settings settings) {
    return (int) Sizes.clamp(keys, 256, Math.max(256, settings.roundBytes() / 8));
  }

  /** Gives {@code survivors} the patterns that may have one of these keys. */
  public void collect(LongList keys, SecondFilter.Builder filters, SurvivorSet survivors) {
    boolean small = isSmall(keys.size());
    if (small && index == null && passesForSmallRounds.incrementAndGet() == PASSES_BEFORE_INDEX) {
      index = KeyIndex.build(patterns, filter, settings.threads(), settings.spoolBytes() / 8);
    }
    KeyIndex built = index;
    if (small && built != null) {
      lookUp(built, keys, survivors);
    } else {
      int words = secondFilterWords(keys.size(), settings);
      try (SecondFilter second = filters.feed(keys.array(), keys.size(), words)) {
        SecondFilterPass.run(patterns, filter, second, settings, new CandidateCollector(survivors));
      }
    }
  }

  /** Whether the survivors of this many keys would be found without a pass over the list. */
  public boolean findsByIndex(int keys) {
    return index != null && isSmall(keys);
  }

  private boolean isSmall(int keys) {
    return keys <= patterns.histogram().count() / PATTERNS_PER_LOOKUP;
  }

  @Override
  public void close() {
    KeyIndex built = index;
    if (built != null) {
      built.close();
    }
  }

  private void lookUp(KeyIndex built, LongList keys, SurvivorSet survivors) {
    LongList ids = built.idsOf(keys);
    PatternReader idle = idleReaders.poll();
    PatternReader reader = idle != null ? idle : patterns.newReader();
    for (int i = 0; i < ids.size(); i++) {
      int id = (int) ids.get(i);
      int written = patterns.seek(id, reader);
      if (patterns.rules().ngrams() == 0) {
        survivors.add(reader, written);
      } else {
        addNgrams(reader, id, keys, survivors);
      }
    }
    idleReaders.add(reader);
  }

  /** The index names a pattern, most of whose n-grams have none of the sorted keys. */
  private void addNgrams(PatternReader block, int id, LongList keys, SurvivorSet survivors) {
    long[] own = new long[block.size()];
    filter.keys(block, own);
    for (int i = block.firstIndexOf(id); i < block.size() && block.id(i) == id; i++) {
      if (filter.covers(block.length(i))
          && Arrays.binarySearch(keys.array(), 0, keys.size(), own[i]) >= 0) {
        survivors.add(block, i);
      }
    }
  }

  private final class CandidateCollector implements SecondFilterPass.Receiver {
    private final SurvivorSet survivors;

    CandidateCollector(SurvivorSet survivors) {
      this.survivors = survivors;
    }

    @Override
    public void accept(PatternReader block, boolean[] passed, int first) {
      synchronized (survivors) {
        AtomicLong outer = Parallel.chargeTo(Parallel.SERIAL);
        for (int i = 0; i < block.size(); i++) {
          if (passed[first + i] && filter.covers(block.length(i))) {
            survivors.add(block, i);
          }
        }
        Parallel.chargeTo(outer);
      }
    }
  }
}
