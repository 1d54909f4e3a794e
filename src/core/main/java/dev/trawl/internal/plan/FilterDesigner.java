package dev.trawl.internal.plan;

import dev.trawl.Engine;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.MemoryBudget;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.filter.BytePairModel;
import dev.trawl.internal.filter.FilterShape;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.text.MatchRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits the length classes into the automaton's share and tiers of the filter. */
public final class FilterDesigner {
  /** A forced filter still leaves shorter patterns to an automaton. */
  private static final int SHORTEST_WORTH_FORCING = 4;

  /** With fewer candidates than this, a lookup for each line costs less than any other engine. */
  private static final double SHORT_LINES_PER_BYTE = 0.1;

  private static final int TELLING_WINDOW = 18;

  /**
   * Overlapping n-grams from this length on are one class. About seven words seldom occur by
   * chance, and a longer window lies in fewer n-grams, so that the gate would need more grams.
   */
  private static final int NGRAM_WINDOW = 40;

  private static final int WINDOW_BITS_PER_KEY = 24;

  private final LengthHistogram histogram;
  private final Workload workload;
  private final Settings settings;
  private final BytePairModel pairModel;
  private @Nullable HitRates rates;

  /** The window of each length class, then a bound above all lengths. */
  private final int[] bounds;

  /** Tiers for the classes from some index on, and what they cost. */
  private record Choice(List<FilterShape.Tier> tiers, double cost) {}

  public FilterDesigner(
      LengthHistogram histogram, BytePairModel pairModel, Workload workload, Settings settings) {
    this.histogram = histogram;
    this.workload = workload;
    this.settings = settings;
    this.pairModel = pairModel;
    this.bounds = classBounds(histogram);
  }

  /**
   * Plans a search with a filter or automata; {@code wholeLines} allows a filter of whole lines.
   */
  public FilterPlan plan(boolean wholeLines, MatchRules rules) {
    int classes = bounds.length - 1;
    boolean forced = settings.engine() == Engine.FFBF || settings.engine() == Engine.LOOKUP;
    if (classes == 0 || (!forced && settings.engine() != Engine.AUTO)) {
      return new FilterPlan(null, 0);
    }
    if (wholeLines) {
      return new FilterPlan(new FilterShape(List.of(), windowWords(1)), 0);
    }
    Choice[] filters = cheapestFilters();
    int cut = 0;
    for (int i = 1; i <= classes; i++) {
      boolean better =
          forced
              ? bounds[i - 1] < SHORTEST_WORTH_FORCING
              : cost(i, filters[i], rules) < cost(cut, filters[cut], rules);
      if (better
          && Automaton.mostBytes(histogram.bytes(1, bounds[i])) <= automatonRoom(filters[i])) {
        cut = i;
      }
    }
    return new FilterPlan(
        cut == classes ? null : new FilterShape(filters[cut].tiers(), windowWords(bounds[cut])),
        cost(cut, filters[cut], rules));
  }

  /** Whether the text's lines are so short that a search for substrings beats looking each up. */
  public boolean linesAreTooShort(double candidatesPerByte, MatchRules rules) {
    double lookups = workload.textBytes() * candidatesPerByte * CostModel.WORD_LOOKUP;
    // No plan costs less than its passes over the list, and planning takes milliseconds.
    return candidatesPerByte > SHORT_LINES_PER_BYTE
        && histogram.count() * CostModel.PATTERN_PASSES < lookups
        && plan(false, rules).cost() < lookups;
  }

  /** The estimate for looking up whole words, of which each byte of text gives this many. */
  public double wordLookupCost(double candidatesPerByte) {
    return CostModel.lookupBuild(histogram.count(), histogram.bytes())
        + workload.textBytes()
            * (CostModel.WORD_BREAKS
                + wideShare() * CostModel.WIDE_BREAKS
                + candidatesPerByte * CostModel.phraseLookup(histogram));
  }

  /** Made at first use, as a search for whole lines seldom needs them. */
  private HitRates hitRates() {
    if (rates == null) {
      rates = new HitRates(histogram, pairModel, workload, settings.threads());
    }
    return rates;
  }

  /** The share of the sample's first bytes that are beyond ASCII. */
  private double wideShare() {
    int length = Math.min(workload.sample().length, 2048);
    int wide = 0;
    for (int i = 0; i < length; i++) {
      wide += workload.sample()[i] >>> 31;
    }
    return wide / (double) Math.max(1, length);
  }

  /**
   * Short patterns get narrow classes, as each byte of their window rejects much text. Longer ones
   * get wide classes, as every class adds probes.
   */
  private static int[] classBounds(LengthHistogram histogram) {
    IntList bounds = new IntList();
    int last = histogram.mostOverlap() ? NGRAM_WINDOW : LengthHistogram.LONG + 1;
    int length = 1;
    while (length <= LengthHistogram.LONG) {
      if (histogram.count(length, length + 1) > 0) {
        bounds.add(length);
        if (length >= last) {
          break;
        }
        int step = length < TELLING_WINDOW ? Math.max(1, length / 4) : length * 2 / 3;
        length = Math.min(length + step, last);
      } else {
        length++;
      }
    }
    bounds.add(Integer.MAX_VALUE);
    return bounds.toArray();
  }

  /** For each class, the best way to filter it and all longer ones. */
  private Choice[] cheapestFilters() {
    int classes = bounds.length - 1;
    Choice[] best = new Choice[classes + 1];
    best[classes] = new Choice(List.of(), 0);
    long gateBytes = settings.tableBytes() - 8L * windowWords(1);
    for (int first = classes - 1; first >= 0; first--) {
      for (int end = classes; end > first; end--) {
        double share = histogram.count(bounds[first], bounds[end]) / (double) histogram.count();
        TierDesigner.Design design =
            new TierDesigner(
                    histogram,
                    hitRates(),
                    Arrays.copyOfRange(bounds, first, end + 1),
                    workload,
                    settings)
                .cheapest((long) (gateBytes * (0.02 + 0.9 * share)), 8L * windowWords(1));
        double cost = design.cost() + best[end].cost();
        if (end == classes || cost < best[first].cost()) {
          List<FilterShape.Tier> tiers = new ArrayList<>(List.of(design.tier()));
          tiers.addAll(best[end].tiers());
          best[first] = new Choice(List.copyOf(tiers), cost);
        }
      }
    }
    return best;
  }

  /** Of an automaton for the first {@code classes}, and the filter for the others. */
  private double cost(int classes, Choice filter, MatchRules rules) {
    long bytes = histogram.bytes(1, bounds[classes]);
    if (bytes == 0) {
      return filter.cost();
    }
    double step =
        CostModel.automatonStep(histogram, bounds[classes])
            + hitRates().deepShare(bounds[classes]) * CostModel.COLD_STEP;
    double automaton = CostModel.automatonBuild(bytes) + step * workload.textBytes();
    if (rules.boundary() != MatchRules.Boundary.NONE) {
      double occurrences = 0;
      for (int i = 0; i < classes; i++) {
        occurrences += hitRates().coincidences(bounds[i], bounds[i + 1], bounds[i]);
      }
      automaton += Math.min(1, occurrences) * CostModel.BOUNDARY_CHECK * workload.textBytes();
    }
    return automaton + (filter.tiers().isEmpty() ? 0 : filter.cost() + CostModel.SECOND_ENGINE);
  }

  private long automatonRoom(Choice filter) {
    return MemoryBudget.roomBeside(
        settings,
        filter.tiers().isEmpty() ? null : new FilterShape(filter.tiers(), windowWords(1)));
  }

  private int windowWords(int shortest) {
    long wanted = histogram.count(shortest, Integer.MAX_VALUE) * WINDOW_BITS_PER_KEY / 64;
    return (int)
        Sizes.clamp(Math.min(wanted + 512, settings.tableBytes() / 8 * 3 / 10), 16, 1 << 30);
  }
}
