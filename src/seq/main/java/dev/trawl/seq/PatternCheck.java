package dev.trawl.seq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.internal.base.Sizes;
import java.util.Arrays;
import java.util.function.Consumer;

/** Sees each pattern as it is read, and warns of those that cannot match or are likely mistakes. */
public final class PatternCheck {
  /** With -k a pattern may be a genome, so only this many of the list's letters are classified. */
  private static final int SAMPLE = 16 * Sizes.KIB;

  private static final int SHOWN_LETTERS = 30;

  /** A whole pattern of this length that is not found may well be there with a difference. */
  private static final int LONG_PATTERN = 1000;

  /** Hardly any read has this many bases in a row without an error. */
  private static final int LONGER_THAN_EXACT_READS = 10_000;

  private static final String CODES =
      "have IUPAC codes such as N or Y, which match only themselves;"
          + " use -d to match the bases that they stand for";

  // The kinds of letters.
  private static final int BASE = 0;
  private static final int CODE = 1;
  private static final int OTHER = 2;

  private final Query query;

  /** How many of the current pattern's letters are of each kind. */
  private final long[] kinds = new long[3];

  /** How many definite bases in a row the current pattern has, counted until they are K. */
  private int definiteRun;

  // Of the current pattern.
  private long unknownBases;
  private boolean gapped;

  private long letters;
  private long longest;
  private int patterns;
  private int shorterThanK;
  private int whollySkipped;
  private int withCodes;

  /** Those with more codes than bases. They may be peptides, which only the records can tell. */
  private int mostlyCodes;

  private int withGaps;
  private int notOfBases;
  private String firstNotOfBases = "";

  public PatternCheck(Query query) {
    this.query = query;
  }

  /** Takes more of the current pattern, whose letters before {@code plainEnd} are A, C, G or T. */
  void add(byte[] bytes, int from, int plainEnd, int to) {
    if (classifies()) {
      classify(bytes, from, plainEnd, to);
    }
    letters += to - from;
    for (int at = from; query.skipsAmbiguous() && at < to && definiteRun < query.k(); at++) {
      byte letter = Bases.fold(bytes[at]);
      definiteRun = Bases.allows(letter, letter) ? definiteRun + 1 : 0;
    }
  }

  /** Whether it looks at each of the next letters. */
  boolean classifies() {
    return query.k() == 0 || letters < SAMPLE;
  }

  private void classify(byte[] bytes, int from, int plainEnd, int to) {
    kinds[BASE] += plainEnd - from;
    boolean shown = notOfBases > 0 || kinds[OTHER] > 0;
    for (int at = plainEnd; at < to; at++) {
      int choices = Integer.bitCount(Bases.set(Bases.fold(bytes[at])));
      kinds[choices == 0 ? OTHER : choices == 1 ? BASE : CODE]++;
      unknownBases += Bases.fold(bytes[at]) == 'N' ? 1 : 0;
      gapped |= bytes[at] == '-' || bytes[at] == '.';
      if (!shown && choices == 0) {
        shown = true;
        int start = Math.max(from, at - SHOWN_LETTERS / 2);
        firstNotOfBases = new String(bytes, start, Math.min(to - start, SHOWN_LETTERS), ISO_8859_1);
      }
    }
  }

  void end(long length) {
    shorterThanK += length < query.k() ? 1 : 0;
    whollySkipped +=
        query.skipsAmbiguous() && length >= query.k() && definiteRun < query.k() ? 1 : 0;
    if (query.k() == 0) {
      // A run of N alone is a search for an assembly's gaps.
      boolean coded =
          kinds[OTHER] == 0 && kinds[CODE] > 0 && unknownBases < length && !query.degenerate();
      withCodes += coded && kinds[BASE] >= kinds[CODE] ? 1 : 0;
      mostlyCodes += coded && kinds[BASE] < kinds[CODE] ? 1 : 0;
      notOfBases += kinds[OTHER] > query.substitutions() ? 1 : 0;
    } else {
      // A few other letters cost only the K-mers that hold them.
      notOfBases += kinds[OTHER] > kinds[BASE] / 2 ? 1 : 0;
    }
    withGaps += gapped ? 1 : 0;
    gapped = false;
    unknownBases = 0;
    longest = Math.max(longest, length);
    definiteRun = 0;
    Arrays.fill(kinds, 0);
    patterns++;
  }

  /** Takes more patterns that are like the latest: as long, and only of A, C, G and T. */
  void repeatPlain(int length, int count) {
    letters += (long) count * length;
    shorterThanK += length < query.k() ? count : 0;
    patterns += count;
  }

  public int patterns() {
    return patterns;
  }

  /** Reports the patterns that no text can match. */
  public void warnOfImpossible(Consumer<String> warnings) {
    if (patterns == 0) {
      warnings.accept("the list or reference has no sequence, so nothing can match");
    }
    warn(shorterThanK, "are shorter than -k " + query.k() + " and cannot match", warnings);
    warn(whollySkipped, "have only K-mers that --skip-n leaves out, and cannot match", warnings);
  }

  public void warnOfCodes(Consumer<String> warnings) {
    warn(withCodes, CODES, warnings);
  }

  /** Reports the patterns from an alignment, where {@link #warnOfText} will not. */
  public void warnOfGaps(Consumer<String> warnings) {
    if (query.k() > 0 || query.substitutions() > 0) {
      warn(withGaps, "have gaps ('-' or '.'), which match no base; remove them first", warnings);
    }
  }

  /** Reports the patterns that do not suit the records of a finished search. */
  public void warnOfText(RecordSurvey text, boolean matchedAny, Consumer<String> warnings) {
    if (text.longest() == 0) {
      return;
    }
    if (text.firstGapped() != null) {
      warnings.accept(
          text.firstGapped()
              + ": it has gaps ('-' or '.'), and a match that spans one is missed; remove them first");
    }
    if (!text.hasProtein()) {
      warn(withCodes > 0 ? 0 : mostlyCodes, CODES, warnings);
      warn(
          notOfBases,
          "have letters that are not bases, as in '"
              + firstNotOfBases
              + "', and the records are nucleotides; check for a header, a gap, a dye or a protein",
          warnings);
    }
    long needed = query.k() > 0 ? query.k() : longest;
    // A whole pattern that is only a little longer than the records is no genome.
    long reach = query.k() > 0 ? text.longest() : 2 * text.longest();
    if (text.longestRegion() >= 0 && text.longestRegion() < needed - query.indels()) {
      warnings.accept(
          "--region has at most "
              + text.longestRegion()
              + " letters of any record, so "
              + impossible(needed));
    } else if (reach < needed && !query.circular()) {
      warnings.accept(
          "the longest record has "
              + text.longest()
              + " letters, so "
              + impossible(needed)
              + (query.k() > 0 ? "" : "; -k searches for its K-mers"));
    } else if (query.k() == 0 && seemsToBeAReference(text, matchedAny)) {
      warnings.accept(
          "a pattern of "
              + longest
              + " letters matches only a record that holds all of it; -k searches for its K-mers");
    }
  }

  private String impossible(long length) {
    return query.k() > 0
        ? "nothing can match with -k " + length
        : "a pattern of " + length + " cannot match";
  }

  private boolean seemsToBeAReference(RecordSurvey text, boolean matchedAny) {
    return longest >= LONG_PATTERN
        && (!matchedAny
            || longest > text.longest()
            || (text.hasReads() && longest >= LONGER_THAN_EXACT_READS));
  }

  private void warn(int count, String fault, Consumer<String> warnings) {
    if (count > 0) {
      warnings.accept(count + " of " + patterns + " patterns " + fault);
    }
  }
}
