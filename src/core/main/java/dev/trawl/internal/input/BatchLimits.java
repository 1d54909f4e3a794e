package dev.trawl.internal.input;

import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.text.MatchRules;
import java.io.IOException;

/** The framing, the rules and the sizes that splitters use. */
record BatchLimits(
    Framing framing,
    MatchRules rules,
    int batchBytes,
    int reach,
    int lookbehind,
    boolean matchesSpanLines,
    int longestLine,
    SearchState search) {
  /**
   * The bytes needed after a block to decide every match that starts in it. If gaps are collapsed,
   * it is a first guess, which a {@link GapLookahead} checks.
   */
  int lookahead() {
    return rules().collapsesGaps() ? 2 * reach + 3 * rules().context() : reach + rules().context();
  }

  /** The same for the bytes before a block, where a match of the allow list may start. */
  int lead() {
    return lookbehind > 0 && rules().collapsesGaps()
        ? 2 * lookbehind + 3 * rules().context()
        : lookbehind + rules().context();
  }

  IOException lineTooLong() {
    return new LineTooLongException(longestLine);
  }
}
