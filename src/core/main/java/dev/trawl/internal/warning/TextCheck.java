package dev.trawl.internal.warning;

import static dev.trawl.internal.kernel.BytePairs.CONTINUATION;
import static dev.trawl.internal.kernel.BytePairs.LEAD;
import static dev.trawl.internal.kernel.BytePairs.setOf;
import static dev.trawl.internal.warning.Utf8Check.MARGIN;

import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Head;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.BytePairs;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.ByteOrderMark;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.text.Utf8;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Looks at the text for the causes that could hide a match of one list. Thread-safe. */
public final class TextCheck {
  /**
   * How many places are compared with the patterns' neighbouring characters. After that, the
   * character alone causes a warning, and only {@link #PLACES_IN_A_RANGE} are examined in each
   * range.
   */
  private static final int MOST_COMPARISONS = 2048;

  private static final int PLACES_IN_A_RANGE = 16;

  /** Binary data has a NUL within this many bytes of any place. */
  private static final int NUL_MARGIN = 2 * Sizes.KIB;

  /** This much text is searched for NULs in full, and the rest only by probes. */
  private static final int WHOLE_BYTES = 4 * Sizes.MIB;

  private static final int PROBE_STEP = 8 * Sizes.KIB;
  private static final int PROBE_BYTES = 32;

  private final Patterns patterns;
  private final ListCheck list;
  private final Warnings warnings;
  private final AtomicInteger comparisonsLeft;
  private final AtomicLong wholeBytesLeft;
  private final @Nullable TextCheck parent;
  private volatile BytePairs candidatePairs;
  private @Nullable Spellings spellings;

  public TextCheck(Patterns patterns, ListCheck list, Warnings warnings) {
    this.patterns = patterns;
    this.list = list;
    this.warnings = warnings;
    this.comparisonsLeft = new AtomicInteger(MOST_COMPARISONS);
    this.wholeBytesLeft = new AtomicLong(WHOLE_BYTES);
    this.parent = null;
    this.candidatePairs = candidatePairs();
  }

  private TextCheck(TextCheck parent, Executor later) {
    this.patterns = parent.patterns;
    this.list = parent.list;
    this.warnings =
        parent.warnings.passingTo(
            (cause, name, example) -> later.execute(() -> parent.report(cause, name, example)));
    this.comparisonsLeft = parent.comparisonsLeft;
    this.wholeBytesLeft = parent.wholeBytesLeft;
    this.parent = parent;
    this.candidatePairs = parent.candidatePairs;
  }

  /**
   * A check for text that is read before its turn. What it finds is reported when {@code later}
   * runs the task, unless an earlier input has had the same cause by then.
   */
  public TextCheck reportingThrough(Executor later) {
    return new TextCheck(this, later);
  }

  /**
   * Makes sure that no check takes a pass over a long list.
   *
   * @param mayRead whether to take that pass now; if not, a list with any character beyond ASCII is
   *     assumed to have them all
   */
  public synchronized void prepare(boolean mayRead) {
    PatternCharacters characters = new PatternCharacters(patterns, list);
    characters.prepare(mayRead);
    spellings = new Spellings(characters, list);
  }

  /** Reports a table that is read as one column, although spaces divide its rows evenly. */
  public void reportSpacedColumns(String name) {
    report(Cause.SPACED_COLUMNS, name, "");
  }

  /** Reports a table that is read without the escapes that it seems to have. */
  public void reportDatabaseEscapes(String name) {
    report(Cause.DATABASE_ESCAPES, name, "");
  }

  /** Checks a range of a WARC file that is searched as plain text. */
  public void checkWarc(String name, byte[] text, int from, int to) {
    if (!patterns.rules().raw()
        && isPending(Cause.ENCODED_BODIES)
        && WarcText.hasEncodedBody(text, from, to)) {
      report(Cause.ENCODED_BODIES, name, "");
    }
  }

  /** Reports a table's record that looks like several rows, by its offset in the input. */
  public void reportMergedRows(String name, long offset) {
    report(Cause.MERGED_ROWS, name, "at byte " + offset);
  }

  /**
   * Checks a range of an input, which must be followed by padding.
   *
   * @param first whether the range starts the input
   * @param lines what ends a line, or null if the results are not lines
   */
  public void check(
      String name, byte[] text, int from, int to, boolean first, @Nullable Terminators lines) {

    if (!list.isText() || from == to) {
      return;
    }

    Cause undecoded = first ? undecoded(Head.of(text, from, to)) : null;
    if (undecoded != null) {
      report(undecoded, name, "");
      return;
    }
    int nul = lines == Terminators.NUL ? to : findNul(text, from, to);
    if (nul < to && Utf8Check.isWide(text, from, nul, to)) {
      report(Cause.TEXT_NOT_UTF_8, name, "");
      return;
    }
    boolean linesMatter =
        lines == null
            ? patterns.rules().boundary() == MatchRules.Boundary.LINE
            : lines != Terminators.NUL;
    if (first && linesMatter && endsLinesWithCr(text, from, to)) {
      report(Cause.CR_LINES, name, "");
    }
    if (first && text[from] < 0 && isRelevant(Cause.TEXT_NOT_UTF_8)) {
      // A stray first byte has no byte before it, so the pair search would miss it.
      examine(name, text, from, from, to, true);
    }
    int places = 0;
    // The byte after the range is not the input's, so the last byte starts no pair.
    for (int at = candidatePairs.find(text, from, to - 1); at < to - 1; ) {
      boolean withNeighbours = comparisonsLeft.get() > 0;
      if (!withNeighbours && ++places > PLACES_IN_A_RANGE) {
        return;
      }

      int next = examine(name, text, from, at, to, withNeighbours);
      at = candidatePairs.find(text, next, to - 1);
    }
  }

  /** Why an input should have been decoded before the search, as only the library allows. */
  private static @Nullable Cause undecoded(Head head) {
    if (Compression.byMagic(head) != null) {
      return Cause.COMPRESSED_TEXT;
    }
    ByteOrderMark mark = ByteOrderMark.at(head);
    return mark == null || mark == ByteOrderMark.UTF_8 ? null : Cause.MARKED_TEXT;
  }

  /** The first NUL, or {@code to} if none is met. The last probe is at the very end. */
  private int findNul(byte[] text, int from, int to) {
    if (wholeBytesLeft.get() > 0 && wholeBytesLeft.getAndAdd(from - to) > 0) {
      return Terminators.NUL.find(text, from, to);
    }
    int head = from + Math.min(to - from, NUL_MARGIN);
    int nul = Terminators.NUL.find(text, from, head);
    if (nul < head) {
      return nul;
    }
    for (int end = from + (to - from - 1) % PROBE_STEP + 1; ; end += PROBE_STEP) {
      if (Terminators.NUL.next(text, Math.max(from, end - PROBE_BYTES), end) < end) {
        return Terminators.NUL.next(text, from, end);
      }
      if (end == to) {
        return to;
      }
    }
  }

  /** Examines the pair at {@code at}, and returns where to go on. */
  private int examine(String name, byte[] text, int from, int at, int to, boolean withNeighbours) {
    int start = characterStart(text, from, at);
    if (text[at] >= 0 && Utf8.isContinuation(text[at + 1])) {
      start = at + 1;
    }
    boolean illFormed = Utf8.at(text, start, to) == Utf8.INVALID;
    if (illFormed || (text[start] < 0 && isRelevant(Cause.LIST_NOT_UTF_8))) {
      int end = at + Math.min(to - at, MARGIN);
      int around = characterStart(text, from, Math.max(from, at - MARGIN));
      if (Utf8Check.hasControl(text, around, end, 0) && hasNulNear(text, from, at, to)) {
        // Binary files have such pairs all over, so they do not count toward the limit.
        return at + Math.min(to - at, Math.max(64 * MARGIN, (to - from) / PLACES_IN_A_RANGE));
      }
      if (!Utf8Check.isIllFormed(text, around, end, to)) {
        if (!illFormed) {
          report(Cause.LIST_NOT_UTF_8, list.illFormedFile(), "searching " + name);
        }
      } else if (isRelevant(Cause.TEXT_NOT_UTF_8)) {
        report(Cause.TEXT_NOT_UTF_8, name, "");
      }
    }
    if (withNeighbours) {
      comparisonsLeft.decrementAndGet();
    }
    if (text[start] == '\\'
        && isRelevant(Cause.ESCAPED_GAPS)
        && Spellings.hidesGap(text, from, start, to, patterns.rules())) {
      report(Cause.ESCAPED_GAPS, name, "");
    }
    Cause cause = illFormed ? null : spellings().causeAt(text, from, start, to, withNeighbours);
    if (cause != null) {
      report(cause, name, "");
    }
    return at + 1;
  }

  private void report(Cause cause, String name, String example) {
    if (isPending(cause)) {
      synchronized (this) {
        warnings.report(cause, name, example);
        candidatePairs = candidatePairs();
      }
    }
  }

  private boolean isPending(Cause cause) {
    return warnings.isPending(cause) && cause.appliesTo(patterns.rules());
  }

  /** Whether the cause could hide a match of this list, and has not been reported. */
  private boolean isRelevant(Cause cause) {
    return isPending(cause)
        && switch (cause) {
          case LIST_NOT_UTF_8 -> list.hasIllFormed();
          case DECOMPOSED_LIST -> list.hasMarks();
          case JSON_ESCAPES -> list.hasEscapable();
          case NO_BREAK_SPACES -> list.has(' ');
          case ESCAPED_GAPS -> list.has(' ') || patterns.rules().ngrams() > 0;
          default -> list.hasUtf8();
        };
  }

  /** The byte pairs that may indicate a relevant cause. For most lists there are none. */
  private BytePairs candidatePairs() {
    BytePairs pairs = new BytePairs();
    if (isRelevant(Cause.TEXT_NOT_UTF_8)) {
      Utf8Check.addIllFormed(pairs);
    }
    int escaped = isRelevant(Cause.ESCAPED_GAPS) ? setOf('n', 'r', 't', 'u') : 0;
    if (isRelevant(Cause.JSON_ESCAPES)) {
      escaped |= setOf('u');
      for (char character : new char[] {'/', '"', '\\'}) {
        escaped |= list.has(character) ? setOf(character) : 0;
      }
    }
    if (escaped != 0) {
      pairs.add(setOf('\\'), escaped);
    }
    boolean noBreak = isRelevant(Cause.NO_BREAK_SPACES);
    if (noBreak) {
      pairs.add(setOf(0xc2), setOf(0xa0));
    }
    if (isRelevant(Cause.LIST_NOT_UTF_8) || isRelevant(Cause.DECOMPOSED_LIST)) {
      return pairs.add(LEAD, CONTINUATION);
    }
    if (isRelevant(Cause.DECOMPOSED_TEXT)) {
      Spellings.addMarks(pairs);
    }
    if (noBreak) {
      pairs.add(setOf(0x80), setOf(0xaf));
    }
    return pairs;
  }

  private synchronized Spellings spellings() {
    if (spellings == null) {
      spellings =
          parent != null
              ? parent.spellings()
              : new Spellings(new PatternCharacters(patterns, list), list);
    }
    return spellings;
  }

  /** Requires that there be no LF, because a log with progress bars has lone CRs too. */
  private static boolean endsLinesWithCr(byte[] text, int from, int to) {
    if (Terminators.NEWLINE.find(text, from, to) < to - 1) {
      return false;
    }
    int end = from + Math.min(to - from, 8 * MARGIN);
    return Terminators.CARRIAGE_RETURN.find(text, from, to) < to - 2
        && !Utf8Check.hasControl(text, from, end, 0);
  }

  private static boolean hasNulNear(byte[] text, int from, int at, int to) {
    int end = at + Math.min(to - at, NUL_MARGIN);
    return Terminators.NUL.next(text, Math.max(from, at - NUL_MARGIN), end) < end;
  }

  private static int characterStart(byte[] text, int floor, int at) {
    int start = at;
    while (start > floor && at - start < 3 && Utf8.isContinuation(text[start])) {
      start--;
    }
    return text[start] < 0 ? start : at;
  }
}
