package dev.trawl.internal.pattern;

import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One thread's cursor over a list: a block, both as written and as it is searched for. With n-grams
 * or indicators the two have different indexes, as a written pattern then gives any number of
 * searched ones.
 */
public final class PatternReader {
  private final PatternSource source;
  private final MatchRules rules;
  private final PatternBlock written = new PatternBlock();
  private final FoldedText folded;
  private final @Nullable NormalizedBlock normalized;
  private final @Nullable IndicatorBlock indicators;
  private PatternRanges searched = written.ranges();

  PatternReader(PatternSource source, MatchRules rules, @Nullable Labels leftOut) {
    this.source = source;
    this.rules = rules;
    this.normalized = rules.collapsesGaps() ? new NormalizedBlock(rules, leftOut) : null;
    this.indicators = rules.indicators() ? new IndicatorBlock(rules, written) : null;
    this.folded = new FoldedText(rules.rewritesPatterns() ? MatchRules.EXACT : rules);
  }

  void read(int block, int firstId) {
    written.reset(block, firstId);
    source.read(block, written);
    if (normalized != null) {
      searched = normalized.fill(written);
      return;
    }
    if (indicators != null) {
      searched = indicators.fill();
      return;
    }
    folded.reset(written.bytes(), 0, written.filled());
    PatternRanges original = written.ranges();
    searched =
        new PatternRanges(
            folded.bytes(), toFolded(original.starts()), toFolded(original.ends()), written.size());
  }

  private int[] toFolded(int[] positions) {
    if (folded.isAligned()) {
      return positions;
    }
    int[] moved = new int[written.size()];
    for (int i = 0; i < moved.length; i++) {
      moved[i] = folded.fromOriginal(positions[i]);
    }
    return moved;
  }

  /** The patterns as they are searched for. */
  public PatternRanges ranges() {
    return searched;
  }

  /** The patterns as the user wrote them. */
  public PatternBlock written() {
    return written;
  }

  /** The block's indicators. The rules must ask for them. */
  public IndicatorBlock indicators() {
    return Objects.requireNonNull(indicators);
  }

  /** Whether the block's patterns are whole lines of their file. */
  public boolean readsLines() {
    return !written.mayHoldNewline();
  }

  public MatchRules rules() {
    return rules;
  }

  /** The name of the pattern file that the block is from, or null if it is from none. */
  public @Nullable String fileName() {
    return source.fileName(written.number());
  }

  public int size() {
    return searched.count();
  }

  public int id(int index) {
    return written.firstId() + lines()[index];
  }

  /** As {@link PatternBlock#lines}, for the patterns as they are searched for. */
  public int[] lines() {
    if (indicators != null) {
      return indicators.lines();
    }
    return normalized == null ? written.lines() : normalized.lines();
  }

  /** The indexes, as written, of the patterns that have too few words to match. */
  public int[] tooShort() {
    return normalized == null ? new int[0] : normalized.tooShort().toArray();
  }

  /** Whether a pattern of the block has characters that the rules make words of their own. */
  public boolean hasUnspaced() {
    return normalized != null && normalized.hasUnspaced();
  }

  /** The first index whose ID is at least {@code id}, or else the size. */
  public int firstIndexOf(int id) {
    int low = 0;
    for (int high = size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (id(middle) < id) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The buffer of the patterns as they are searched for. */
  public byte[] bytes() {
    return searched.bytes();
  }

  public int start(int index) {
    return searched.starts()[index];
  }

  public int length(int index) {
    return searched.ends()[index] - searched.starts()[index];
  }
}
