package dev.trawl.internal.input;

import dev.trawl.internal.text.Terminators;

/**
 * How a sink needs its input cut, and what it needs to know of the text that cannot match.
 *
 * @param byLines whether plain text comes in whole lines, and not in blocks that overlap by a
 *     match's length; also whether the sink needs all of a record that is cut over batches
 * @param keepsAll whether the text or records between matches must reach the sink too
 * @param cutsLongLines whether a line that is longer than a batch comes in parts. A span then ends
 *     where its bytes do, and a terminator follows it if it lacks one
 */
public record Framing(
    Terminators terminators,
    boolean byLines,
    boolean keepsAll,
    boolean countsLines,
    boolean findsNul,
    Stored stored,
    boolean cutsLongLines) {
  public Framing(
      Terminators terminators,
      boolean byLines,
      boolean keepsAll,
      boolean countsLines,
      boolean findsNul,
      Stored stored) {
    this(terminators, byLines, keepsAll, countsLines, findsNul, stored, false);
  }

  /** Which stored bytes a sink needs besides the values of records. */
  public enum Stored {
    NOTHING,
    /** Only the name of each record, in a format that gives it one. */
    NAMES,
    RECORDS,
    /** Also what encloses the records, such as the brackets of an array. */
    ENCLOSED,
    /** The same for a file's copy. A format that copies from its file stores only row numbers. */
    COPIED,
    /** For such a copy, also the lines that are no records, such as titles and comments. */
    ALL,
    /** Every byte of the input but those of malformed records, even in a long gap of plain text. */
    WHOLE,
    /** The same for a file's copy. A format that copies from its file stores only addresses. */
    EDITED;

    public boolean isEveryByte() {
      return this == WHOLE || this == EDITED;
    }
  }
}
