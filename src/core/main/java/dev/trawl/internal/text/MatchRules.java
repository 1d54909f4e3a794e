package dev.trawl.internal.text;

import org.jspecify.annotations.Nullable;

/**
 * What makes an occurrence a match.
 *
 * @param raw whether letters are ASCII alone and a CR is an ordinary byte, as in the C locale
 * @param normalize whether canonically equivalent text matches, and any white space any other
 * @param ngrams how many consecutive words of a pattern stand for it, or 0 for the whole pattern;
 *     n-grams always ignore case and match whole words
 * @param indicators whether the list is a feed, whose addresses, names, URLs and hashes match by
 *     their meaning and whose other entries as whole words; escapes in the text are then decoded
 */
public record MatchRules(
    boolean ignoreCase,
    Boundary boundary,
    boolean raw,
    boolean normalize,
    int ngrams,
    boolean indicators) {
  /** Any occurrence of the exact bytes. */
  public static final MatchRules EXACT = new MatchRules(false, Boundary.NONE, false);

  /**
   * How many bytes on either side of a span of text can decide its matches: one character, and the
   * rest of another that the span begins inside.
   */
  public static final int CONTEXT = 8;

  /** The same if gaps are collapsed, where a character may come with marks. */
  public static final int GAP_CONTEXT = CONTEXT + 4 * (2 + Clusters.MOST_ATTACHED);

  /** The same for indicators, in decoded text. A name is a token only if it has no more bytes. */
  public static final int LONGEST_NAME = 512;

  /** A pattern that is shorter than an n-gram matches whole, if it has this many words. */
  private static final int FEWEST_WHOLE_WORDS = 5;

  /** What must lie on both sides of a match. */
  public enum Boundary {
    NONE,
    WORD,
    LINE;

    /** Whole lines override whole words, as in grep. */
    public static Boundary of(boolean wholeWords, boolean wholeLines) {
      return wholeLines ? LINE : wholeWords ? WORD : NONE;
    }
  }

  public MatchRules {
    if (ngrams > 0) {
      ignoreCase = true;
    }
    if (ngrams > 0 || indicators) {
      boundary = Boundary.WORD;
    }
  }

  public MatchRules(
      boolean ignoreCase, Boundary boundary, boolean raw, boolean normalize, int ngrams) {
    this(ignoreCase, boundary, raw, normalize, ngrams, false);
  }

  public MatchRules(boolean ignoreCase, Boundary boundary, boolean raw) {
    this(ignoreCase, boundary, raw, false, 0);
  }

  /**
   * Whether any gap matches any other. A <em>gap</em> is a run of white space or, with n-grams, of
   * anything that is not part of a word.
   */
  public boolean collapsesGaps() {
    return normalize || ngrams > 0;
  }

  /** Whether the strings that are searched for may differ from the patterns by more than case. */
  public boolean rewritesPatterns() {
    return collapsesGaps() || indicators;
  }

  /** The same rules for a list that is no feed. */
  public MatchRules plain() {
    return indicators ? new MatchRules(ignoreCase, boundary, raw, normalize, ngrams) : this;
  }

  /** Whether a character, which may be {@link Utf8#INVALID}, is part of a gap. */
  boolean isGap(int codePoint) {
    return ngrams > 0 ? !isWordCharacter(codePoint) : isWhiteSpace(codePoint);
  }

  /** Whether a gap between these characters is left out, as text may have it or not. */
  boolean ignoresGapBetween(int before, int after) {
    boolean applies =
        ngrams > 0
            ? isWordCharacter(before)
            : Unspaced.includes(before) && Unspaced.includes(after);
    return applies && Unspaced.separates(before, after);
  }

  /** With n-grams, a pattern that has fewer words never matches. */
  public int fewestWords() {
    return Math.min(ngrams, FEWEST_WHOLE_WORDS);
  }

  /** {@link #CONTEXT}, {@link #GAP_CONTEXT}, or what holds a name however it is escaped. */
  public int context() {
    if (indicators) {
      return reach(LONGEST_NAME + GAP_CONTEXT);
    }
    return collapsesGaps() ? GAP_CONTEXT : CONTEXT;
  }

  /** The terminators that no match may cross, or null if a match may span lines. */
  public @Nullable Terminators lineEnds(boolean withinLines, Terminators terminators) {
    return withinLines || boundary == Boundary.LINE ? terminators : null;
  }

  /** Whether a match may start at {@code at} in a text that starts at {@code floor}. */
  public boolean allowsStart(byte[] text, int floor, int at, Terminators terminators) {
    return switch (boundary) {
      case NONE -> true;
      case WORD ->
          at == floor
              || !isWordCharacter(text[at - 1] >= 0 ? text[at - 1] : Utf8.before(text, floor, at))
              || isUnspacedBreak(text, floor, at, text.length);
      case LINE -> at == floor || terminators.includes(text[at - 1]);
    };
  }

  /** Whether a match may end at {@code at} in a text that ends at {@code ceiling}. */
  public boolean allowsEnd(byte[] text, int at, int ceiling, Terminators terminators) {
    return switch (boundary) {
      case NONE -> true;
      case WORD ->
          at == ceiling
              || !isWordCharacter(Utf8.at(text, at, ceiling))
              || isUnspacedBreak(text, 0, at, ceiling);
      case LINE ->
          at == ceiling
              || terminators.includes(text[at])
              || (!raw && isCrlf(text, at, ceiling) && terminators.includes((byte) '\n'));
    };
  }

  /** If gaps are collapsed, each {@link Unspaced} character is a word. */
  private boolean isUnspacedBreak(byte[] text, int floor, int at, int ceiling) {
    return collapsesGaps()
        && Unspaced.separates(
            at > floor ? Utf8.before(text, floor, at) : Utf8.INVALID, Utf8.at(text, at, ceiling));
  }

  /** A CR at the end of the text counts, as a last line may lack its LF. */
  private static boolean isCrlf(byte[] text, int at, int ceiling) {
    return text[at] == '\r' && (at + 1 == ceiling || text[at + 1] == '\n');
  }

  /**
   * The most text bytes that a folded pattern can match: "k" matches the 3-byte Kelvin sign. If
   * gaps are collapsed there is no limit, and this is only an estimate that is at least {@code
   * length}.
   */
  public int reach(int length) {
    return indicators ? Escapes.GROWTH * length : ignoreCase && !raw ? 3 * length : length;
  }

  public static boolean isAsciiWordCharacter(int codePoint) {
    int lower = codePoint | 0x20;
    return (lower >= 'a' && lower <= 'z')
        || (codePoint >= '0' && codePoint <= '9')
        || codePoint == '_';
  }

  public boolean isWordCharacter(int codePoint) {
    if (codePoint < 0x80) {
      return isAsciiWordCharacter(codePoint) && (ngrams == 0 || codePoint != '_');
    }
    if (raw) {
      return false;
    }
    // Many scripts write vowels as marks, which do not end a word.
    int type = Character.getType(codePoint);
    return Character.isLetterOrDigit(codePoint)
        || type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK
        || (type == Character.ENCLOSING_MARK && ngrams > 0);
  }

  static boolean isMark(int codePoint) {
    int type = Character.getType(codePoint);
    return type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK
        || type == Character.ENCLOSING_MARK;
  }

  /** Unicode's property White_Space, which {@link Character#isWhitespace} is not. */
  static boolean isWhiteSpace(int codePoint) {
    return (codePoint >= '\t' && codePoint <= '\r')
        || codePoint == 0x85
        || (codePoint >= ' ' && Character.isSpaceChar(codePoint));
  }
}
