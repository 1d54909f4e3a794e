package dev.trawl.internal.plan;

import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.filter.FilterShape;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.text.MatchRules;
import org.jspecify.annotations.Nullable;

/**
 * Rough nanoseconds of one core's time for each step of a search, from profiles on server CPUs.
 * Only their ratios matter.
 */
public final class CostModel {
  /** Whether the steps are those of the vector kernels, and not of the Java loops. */
  static final boolean VECTOR = Kernels.areInUse();

  /** Recording a hit, feeding it forward, copying its line, and its share of a verifier. */
  public static final double HIT = 150;

  /** Each surviving byte in a verifier. */
  public static final double SURVIVING_BYTE = 4;

  static final double FRONT_PROBE = VECTOR ? 0.3 : 0.7;

  /** One load of a context front, which tests three positions. */
  static final double CONTEXT_PROBE = 0.7;

  static final double GATE_PROBE = VECTOR ? 1.2 : 3.3;
  static final double WIDE_GRAM = VECTOR ? 0.4 : 0.7;
  static final double WINDOW_PROBE = VECTOR ? 11 : 14;
  static final double INSERT = VECTOR ? 4 : 7;

  /** Each byte of text in the shuffle prefilter. */
  static final double SHUFFLE = 0.08;

  /** Reading a pattern once to build the filter and once to feed forward. */
  static final double PATTERN_PASSES = 40;

  /** Allocating a byte of a table, whose page faults hold up every thread. */
  static final double TABLE_BYTE = 2;

  /** Warming up a filter and its verifier beside an automaton that reads all of the text anyway. */
  static final double SECOND_ENGINE = 30e6;

  /** Hashing one of the filter's hits, finding it in a lookup table and comparing it. */
  public static final double LOOKUP = VECTOR ? 20 : 40;

  /** The same for a word or a line, most of which are not in the table. */
  public static final double WORD_LOOKUP = VECTOR ? 5 : 15;

  /** What each byte of a phrase adds to that, after the first 16. */
  private static final double PHRASE_BYTE = 0.7;

  /** Each byte of text, in finding its words. */
  static final double WORD_BREAKS = VECTOR ? 0.4 : 3;

  /** What a byte beyond ASCII adds to that, as its character is decoded. */
  static final double WIDE_BREAKS = 1;

  /** The extra time of an automaton's step from a deep state. */
  static final double COLD_STEP = 30;

  /** Each byte of text in a trie over characters that fits the cache. */
  private static final double TRIE_STEP = VECTOR ? 1.5 : 4;

  /** Checking the boundaries of an occurrence that an automaton found. */
  static final double BOUNDARY_CHECK = 12;

  /** What a round costs beyond its survivors, if an index finds them. */
  public static final double ROUND = 12_000;

  private CostModel() {}

  /** What a round costs beyond its survivors, if it reads the whole list to find them. */
  public static double round(LengthHistogram lengths) {
    return ROUND + PATTERN_PASSES / 2 * lengths.count() + 0.5 * lengths.bytes();
  }

  /** {@link #WORD_LOOKUP} for a list of words or phrases. A long phrase takes longer to hash. */
  static double phraseLookup(LengthHistogram lengths) {
    double usualBytes = lengths.bytes() / (double) Math.max(1, lengths.count());
    return WORD_LOOKUP + PHRASE_BYTE * Math.max(0, usualBytes - 2 * Long.BYTES);
  }

  /** What comparing a long pattern adds to {@link #LOOKUP}. It counts where occurrences overlap. */
  public static double longComparison(LengthHistogram lengths) {
    return Math.max(0, lengths.bytes() / (double) Math.max(1, lengths.count()) - 128) / Long.BYTES;
  }

  public static double lookupBuild(long patterns, long patternBytes) {
    return 45.0 * patterns + 0.8 * patternBytes;
  }

  /** Each byte of text, with the checks of the occurrences that are likely not to be matches. */
  public static double automatonStep(LengthHistogram lengths, MatchRules rules) {
    return automatonStep(lengths, Integer.MAX_VALUE)
        + (rules.boundary() == MatchRules.Boundary.NONE ? 0 : BOUNDARY_CHECK / 4);
  }

  /** One of many overlapping random loads from a table of this size. */
  static double load(long tableBytes) {
    if (tableBytes <= 32 * Sizes.KIB) {
      return 0.1;
    }
    if (tableBytes <= Sizes.MIB) {
      return 0.5;
    }
    // From about 8 MiB on, most loads miss the last-level cache.
    double doublings = Math.log(tableBytes / (double) Sizes.MIB) / Math.log(2);
    return doublings <= 3
        ? 0.5 + 0.5 * doublings
        : Math.min(2 * doublings - 4, 3 + 0.8 * doublings);
  }

  /** The extra time of this many steps from deep states, if the states exceed the cache. */
  public static double coldSteps(LengthHistogram lengths, long bytes) {
    return lengths.bytes() <= Sizes.MIB ? 0 : COLD_STEP * bytes;
  }

  public static double automatonBuild(long patternBytes) {
    return 50.0 * patternBytes;
  }

  /** Each byte of text. A larger automaton spends more of its time in cold states. */
  public static double automatonStep(LengthHistogram lengths, int below) {
    // Text seldom reaches the deep states, so only the first bytes of a long pattern count.
    long bytes = Math.min(lengths.bytes(1, below), 40 * lengths.count(1, below));
    if (Automaton.prefersTrie(bytes, lengths.continuationShare())) {
      // Most characters read only the filter of pairs, which takes about a byte for each pattern.
      return TRIE_STEP + load(lengths.count(1, below)) / 3;
    }
    if (bytes <= 256 * Sizes.KIB) {
      return VECTOR ? 1.0 : 1.6;
    }
    // From 4 MiB to 32 MiB of patterns, more and more of the steps miss the last cache.
    return Math.max(5, Math.min(50, 5 + 1.6 * (bytes / (double) Sizes.MIB - 4)));
  }

  /** Each byte of text in a filter's gates, or in finding whole words or lines if it has none. */
  public static double filterStep(@Nullable FilterShape shape) {
    if (shape == null || shape.keysWholeLines()) {
      return WORD_BREAKS;
    }
    double step = 0;
    for (FilterShape.Tier tier : shape.tiers()) {
      step += (GATE_PROBE + load(8L * tier.words())) / tier.stride();
    }
    return step;
  }
}
