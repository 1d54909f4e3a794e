package dev.trawl.internal.input;

import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;

/**
 * How a sink needs its input cut, and what it needs to know of the parts that cannot match.
 *
 * @param byLines whether batches hold whole lines, and not blocks that overlap by a match's length
 * @param keepsAll whether the text between matches must reach the sink too
 * @param rules they say how much text around a block can decide its matches
 */
public record Framing(
    Terminators terminators,
    boolean byLines,
    boolean keepsAll,
    boolean countsLines,
    boolean findsNul,
    MatchRules rules) {
  public static final Framing BLOCKS = new Framing(Terminators.NEWLINE, false, false, false, false);

  /** What a sink asks for. A search then adds its rules, by {@link #under}. */
  public Framing(
      Terminators terminators,
      boolean byLines,
      boolean keepsAll,
      boolean countsLines,
      boolean findsNul) {
    this(terminators, byLines, keepsAll, countsLines, findsNul, MatchRules.EXACT);
  }

  public Framing under(MatchRules searched) {
    return new Framing(terminators, byLines, keepsAll, countsLines, findsNul, searched);
  }
}
