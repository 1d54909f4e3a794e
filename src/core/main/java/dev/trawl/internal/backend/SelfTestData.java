package dev.trawl.internal.backend;

import static java.util.Objects.requireNonNull;

import dev.trawl.Engine;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.filter.BytePairModel;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.filter.FilterShape;
import dev.trawl.internal.filter.FilterShape.LengthClass;
import dev.trawl.internal.filter.FilterShape.Tier;
import dev.trawl.internal.kernel.LookupTables;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.pattern.PatternSpool;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.PatternTable;
import dev.trawl.spi.SecondFilterTable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Seeded text, and tables of patterns cut from it, shaped to take every branch of the kernels. */
public final class SelfTestData {
  private static final int[] LENGTHS = {5, 7, 12, 20, 40};
  private static final int PATTERNS = 400;

  /** Longer than the overlap between a device's streams, so that they need repair. */
  private static final int LONG_PATTERN = 1500;

  /** Too little for all states, so that the DFA has cold ones, and more than a device caches. */
  private static final int HOT_BYTES = 64 * Sizes.KIB;

  /** Narrow grams behind a small and a large front, wide grams, and packed grams. */
  private static final FilterShape SHAPE =
      new FilterShape(
          List.of(
              new Tier(
                  List.of(new LengthClass(5, 6, 2), new LengthClass(7, 11, 2)),
                  4,
                  false,
                  2,
                  16 * Sizes.KIB,
                  64),
              new Tier(List.of(new LengthClass(12, 19, 5)), 8, false, 5, 256 * Sizes.KIB, 64),
              new Tier(List.of(new LengthClass(20, 39, 8)), 13, false, 8, 0, 256),
              new Tier(List.of(new LengthClass(40, LONG_PATTERN, 12)), 29, true, 12, 0, 256)),
          256);

  /** Parts of words, ends of lines and other breaks, and bytes of letters and signs in UTF-8. */
  private static final byte[] ALPHABET =
      "az_7 -\r\n\u00c3\u00e4\u00a9\u00b8\u0097\u0080Z\0".getBytes(StandardCharsets.ISO_8859_1);

  private final byte[] text;
  private final IntList occurrences = new IntList();
  private final Settings settings = Settings.defaults().withThreads(1).withOptimizations(Set.of());
  private final FilterTables filter;
  private final PatternSet patterns;
  private final PatternTable lookupOfHits;

  /** Makes a text of {@code length} bytes, at least 2 KiB. */
  public SelfTestData(int length) {
    Random random = new Random(length);
    text = new byte[length + Bytes.PADDING];
    random.nextBytes(text);
    for (int i = 0; i < text.length; i++) {
      text[i] = ALPHABET[text[i] & 15];
    }
    try (PatternSpool spool = new PatternSpool(Long.MAX_VALUE, Sizes.MIB)) {
      for (int i = 0; i < PATTERNS; i++) {
        int size = i == PATTERNS - 1 ? LONG_PATTERN : LENGTHS[i % LENGTHS.length];
        // The first two lie at the text's ends.
        int start = i < 2 ? i * (length - size) : random.nextInt(length - size);
        spool.add(text, start, size);
        occurrences.add(start);
      }
      addCrowd(spool, length / 2);
      Patterns all = Patterns.survey(spool.finish(), MatchRules.EXACT, 1);
      Filter built = Filter.build(all, SHAPE, new BytePairModel(new byte[0], List.of()), settings);
      filter = built.tables();
      lookupOfHits = LookupTestData.ofHits(all, built, settings);
      patterns = PatternSet.ofLengths(all, 1, Integer.MAX_VALUE, 1);
    }
  }

  /** Adds a pattern of the text, after so many others with its window that it gets no slot. */
  private void addCrowd(PatternSpool spool, int start) {
    byte[] other = Arrays.copyOfRange(text, start, start + LENGTHS[0] + 1);
    for (int i = 0; i < LookupTables.MOST_PER_KEY; i++) {
      other[LENGTHS[0]] = (byte) ('A' + i);
      spool.add(other, 0, other.length);
    }
    spool.add(text, start, other.length);
  }

  /** The text, and its padding. */
  public byte[] text() {
    return text;
  }

  public int length() {
    return text.length - Bytes.PADDING;
  }

  /** Where patterns were cut. Each is keyed by its first window, so the filter must hit there. */
  int[] occurrences() {
    return occurrences.toArray();
  }

  public FilterTables filter() {
    return filter;
  }

  /** Tables of the filter's hits, of whole words and of whole lines. */
  public List<PatternTable> lookups() {
    return List.of(lookupOfHits(), lookupOfWords(), lookupOfLines());
  }

  PatternTable lookupOfHits() {
    return lookupOfHits;
  }

  PatternTable lookupOfWords() {
    return LookupTestData.ofWords(text, length(), settings);
  }

  PatternTable lookupOfLines() {
    return LookupTestData.ofLines(text, length(), settings);
  }

  /** Holds the first eighth of the text as keys. It is undersized, so false positives occur too. */
  SecondFilterTable secondFilter() {
    long[] keys = new long[length() / Long.BYTES / 8];
    Arrays.setAll(keys, key -> Bytes.word(text, key * Long.BYTES));
    return new SecondFilterTable(keys, keys.length / 8);
  }

  public AutomatonTables automaton(Engine engine) {
    Workload workload = Workload.unsampled(HOT_BYTES / 4);
    return requireNonNull(
        Automaton.build(patterns, engine, workload, Sizes.GIB, settings).tables());
  }
}
