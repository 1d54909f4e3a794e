package dev.trawl.internal.backend;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.lookup.ListShapes;
import dev.trawl.internal.lookup.Lookup;
import dev.trawl.internal.lookup.LookupBuilder;
import dev.trawl.internal.pattern.PatternSpool;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.text.Utf8;
import dev.trawl.spi.PatternTable;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** The self-test's lookup tables. */
final class LookupTestData {

  /** How many ranges of the text are tried as patterns. */
  private static final int TRIES = 400;

  /** Shorter patterns would occur too often in a long text. */
  private static final int SHORTEST = 5;

  private static final Terminators ENDS = Terminators.NEWLINE_OR_NUL;

  private LookupTestData() {}

  static PatternTable ofHits(Patterns patterns, Filter filter, Settings settings) {
    return build(patterns, filter, settings)
        .forDevice(new PatternTable.Windows(filter.tables()), PatternTable.Boundary.NONE);
  }

  /** Ranges of the text, of which some are whole words. */
  static PatternTable ofWords(byte[] text, int length, Settings settings) {
    MatchRules rules = new MatchRules(false, MatchRules.Boundary.WORD, false);
    Random random = new Random(length);
    try (PatternSpool spool = new PatternSpool(Long.MAX_VALUE, Sizes.MIB)) {
      for (int i = 0; i < TRIES; i++) {
        int start = random.nextInt(length);
        int end = Math.min(ENDS.next(text, start, length), start + SHORTEST + i % 8);
        if (end - start >= SHORTEST
            && !Utf8.isContinuation(text[start])
            && text[end - 1] >= 0
            && text[end - 2] >= 0) {
          spool.add(text, start, end - start);
        }
      }
      Patterns patterns = Patterns.survey(spool.finish(), rules, 1);
      return build(patterns, null, settings)
          .forDevice(
              ListShapes.wordsForDevice(requireNonNull(ListShapes.ofWords(patterns, 1))),
              PatternTable.Boundary.WORD);
    }
  }

  /** Lines of the text, without a last CR. */
  static PatternTable ofLines(byte[] text, int length, Settings settings) {
    MatchRules rules = new MatchRules(false, MatchRules.Boundary.LINE, false);
    Random random = new Random(length);
    try (PatternSpool spool = new PatternSpool(Long.MAX_VALUE, Sizes.MIB)) {
      for (int i = 0; i < TRIES; i++) {
        int start = ENDS.lineStart(text, 0, i < 2 ? i * length : random.nextInt(length));
        int end = ENDS.next(text, start, length);
        if (end - start > SHORTEST) {
          spool.add(text, start, end - start - (text[end - 1] == '\r' ? 1 : 0));
        }
      }
      Patterns patterns = Patterns.survey(spool.finish(), rules, 1);
      return build(patterns, null, settings)
          .forDevice(
              ListShapes.linesForDevice(patterns.histogram()), PatternTable.Boundary.LINE_OR_CRLF);
    }
  }

  private static Lookup build(Patterns patterns, @Nullable Filter filter, Settings settings) {
    return requireNonNull(
        LookupBuilder.build(patterns, filter, Workload.UNKNOWN, Sizes.GIB, settings));
  }
}
