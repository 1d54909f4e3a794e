package dev.trawl.internal.sink;

import dev.trawl.internal.search.Matches;

/**
 * Consecutive lines or records of one input, with the matches of each. An implementation knows
 * which values were searched and which bytes are printed.
 *
 * <p>A record is identified by a <em>position</em>, which by default is its index. Lines use byte
 * positions instead, so that those between two matches need not be split.
 */
public interface RecordCursor {
  int start();

  /** The position after the last record. */
  int end();

  /** Moves to the next record that matches and returns its position, or {@link #end} if none. */
  int nextMatching();

  /**
   * Moves the batch's {@link Matches} to the current matching record's first match, and on later
   * calls to its next. Returns false after the last. The record then has no highlights.
   */
  boolean nextMatch();

  /** The position of the following record. */
  default int after(int position) {
    return position + 1;
  }

  /** Where the records from {@code from} on stop being one range of bytes; at most {@code to}. */
  int endOfRun(int from, int to);

  /** How many records such a run has. */
  int count(int from, int to);

  /** The bytes of such a run, without a number or highlights. */
  SelectionOutput.TextRecord run(int from, int to);

  /** The position of the first of the last {@code count} records in {@code [from, to)}. */
  default int startOfLast(long count, int from, int to) {
    return (int) Math.max(from, to - count);
  }

  /**
   * Says how {@link #get} shows the records.
   *
   * @param lines how many lines the input has before the span's slice
   * @param binaryFrom a line that ends beyond this offset of the input is binary
   */
  void show(Selection.LineOptions options, long lines, long binaryFrom);

  /** The position from which records are binary and must not be printed. */
  default int binaryStart() {
    return end();
  }

  /**
   * The record at a position. Positions increase from call to call.
   *
   * @param highlighted whether its matches are wanted; true only for the current matching record
   */
  SelectionOutput.TextRecord get(int position, boolean highlighted);
}
