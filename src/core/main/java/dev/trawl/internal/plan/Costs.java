package dev.trawl.internal.plan;

import dev.trawl.internal.base.Sizes;

/**
 * Rough nanoseconds of one core's time for each step of a search, from profiles on server CPUs.
 * Only their ratios matter.
 */
public final class Costs {
  /** Recording a hit, feeding it forward and copying its line. */
  public static final double HIT = 60;

  /** Each surviving byte in the cleanup. */
  public static final double SURVIVING_BYTE = 4;

  static final double FRONT_PROBE = 0.6;
  static final double GATE_PROBE = 3;
  static final double WIDE_GRAM = 0.7;
  static final double WINDOW_PROBE = 9;
  static final double INSERT = 4;

  /** Reading a pattern once to build the filter and once to feed forward. */
  static final double PATTERN_PASSES = 40;

  /** Allocating a byte of a table. */
  static final double TABLE_BYTE = 0.15;

  private Costs() {}

  /** One of many overlapping random loads from a table of this size. */
  static double load(long tableBytes) {
    if (tableBytes <= 32 * Sizes.KIB) {
      return 0.1;
    }
    if (tableBytes <= Sizes.MIB) {
      return 0.5;
    }
    return 2 + 0.7 * (64 - Long.numberOfLeadingZeros(tableBytes / (2 * Sizes.MIB)));
  }

  public static double automatonBuild(long patternBytes) {
    return 50.0 * patternBytes;
  }

  /** Each byte of text. A larger automaton spends more of its time in cold states. */
  public static double automatonStep(long patternBytes) {
    return patternBytes <= 256 * Sizes.KIB ? 1.6 : patternBytes <= 4 * Sizes.MIB ? 5 : 12;
  }
}
