package dev.trawl.internal.sink;

import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.input.Span;
import dev.trawl.internal.pattern.DistinctPatterns;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.text.Utf8;

/**
 * What makes a line match.
 *
 * @param emptyPattern whether the empty string is one of the patterns
 * @param wordStartsAfterMatch whether a word may start where the match before it ends
 */
public record LineRules(
    MatchRules rules, Terminators terminators, boolean emptyPattern, boolean wordStartsAfterMatch) {
  public LineRules(MatchRules rules, Terminators terminators, boolean emptyPattern) {
    this(rules, terminators, emptyPattern, false);
  }

  /** GNU grep's rules, in which a word may start after a match only if patterns are several. */
  public static LineRules of(
      Patterns patterns, boolean hex, Selection selection, Selection.LineOptions options) {
    MatchRules rules = patterns.rules();
    // The NULs that start a rotated log are no lines, where lines without a match would show that.
    boolean showsAllLines =
        options.numbered() || selection.invert() || selection.before() > 0 || selection.after() > 0;
    return new LineRules(
        rules,
        terminators(options, hex || (rules.indicators() && showsAllLines)),
        patterns.histogram().hasEmptyPattern(),
        options.prints()
            && rules.raw()
            && patterns.allowList() == null
            && rules.boundary() == MatchRules.Boundary.WORD
            && DistinctPatterns.hasSeveral(patterns));
  }

  /** As in GNU grep, a NUL ends a line of a binary file, unless patterns may contain one. */
  private static Terminators terminators(Selection.LineOptions options, boolean keepsNul) {
    if (options.nulData()) {
      return Terminators.NUL;
    }
    return options.binary() == Selection.Binary.TEXT || keepsNul
        ? Terminators.NEWLINE
        : Terminators.NEWLINE_OR_NUL;
  }

  /** The records of a span, which in plain text are its lines. It has read no match yet. */
  RecordCursor cursor(Batch batch, Slice slice, Span span, Matches matches) {
    return batch.hasRecords()
        ? new TableCursor(this, batch.table(), slice, span, matches)
        : new LineCursor(this, batch.text(), span, matches);
  }

  /** Whether the empty pattern matches any record, even one without a value. */
  boolean matchesEverything() {
    return rules.boundary() == MatchRules.Boundary.NONE;
  }

  /** Whether the empty pattern matches in a value, which a separator follows. */
  boolean matchesEmptyValue(byte[] text, int start, int end) {
    return rules.boundary() == MatchRules.Boundary.LINE
        ? start == end
        : matchesEmpty(text, start, end + 1);
  }

  /** Whether the empty pattern matches in the line that starts and ends here. */
  boolean matchesEmpty(byte[] text, int start, int end) {
    int last = rules.boundary() == MatchRules.Boundary.WORD ? end - 1 : start;
    for (int at = start; at <= last; at++) {
      boolean insideCharacter = at > start && !rules.raw() && Utf8.isContinuation(text[at]);
      if (!insideCharacter
          && rules.allowsStart(text, start, at, terminators)
          && rules.allowsEnd(text, at, end, terminators)) {
        return true;
      }
    }
    return false;
  }
}
