package dev.trawl.spi;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one table finds in one text: positions, each with a value that the {@link Table} defines.
 * Several threads may read different ranges at once.
 */
public interface Scan {
  /**
   * Waits for the device, and comes before the other calls. False declines this text, for example
   * if it has too many hits, and the CPU then scans it.
   */
  boolean await();

  /**
   * Gives what was found in {@code [from, to)}. An automaton's marks come by rising position.
   *
   * @param onePerLine whether a position may be left out if a later one is in the same line
   */
  void read(int from, int to, boolean onePerLine, Hits found);

  /**
   * Counts what was found by value, in many ranges at once so that the work fills the device. It
   * may shorten a range, and leaves out those that are cheaper to {@link #read}.
   *
   * @param ranges the start and the end of each; they rise and do not overlap
   * @param values a bound above all values
   */
  default List<Counts> count(int[] ranges, int values) {
    return List.of();
  }

  /** The lines that it selected for {@link Goal#LINES}, or null if {@link #read} gives all. */
  @SuppressWarnings("exports") // Users need no JSpecify on their module path.
  default @Nullable MatchingLines lines() {
    return null;
  }

  /** How many positions in {@code [from, to)} have each value. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Counts(int from, int to, int[] byValue) {}
}
