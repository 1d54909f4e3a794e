package dev.trawl.internal.search;

import dev.trawl.Engine;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.MemoryBudget;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.filter.BytePairModel;
import dev.trawl.internal.filter.Candidates;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.filter.FilterShape;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.kernel.Shapes;
import dev.trawl.internal.lookup.ListShapes;
import dev.trawl.internal.lookup.Lookup;
import dev.trawl.internal.lookup.LookupBuilder;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.plan.FilterDesigner;
import dev.trawl.internal.plan.FilterPlan;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import org.jspecify.annotations.Nullable;

/**
 * Chooses and builds the tables that exist before a search starts, from a sample of the text. They
 * can be stored, and can serve many searches. {@link CostPlanner} chooses each search's matchers.
 */
public final class TableDesigner {
  private static final String FORCED = "that engine was asked for";

  private TableDesigner() {}

  /**
   * Designs and builds the tables.
   *
   * @param onCpu whether a table may take a form that no device reads
   */
  public static CompiledPatterns build(
      Patterns patterns, Workload workload, Settings allowed, boolean onCpu) {
    if (patterns.histogram().count() == 0 && patterns.histogram().indicators() > 0) {
      return CompiledPatterns.of(patterns, "the list has only indicators");
    }
    // A device needs a lookup table's own copy of the patterns.
    Settings settings = onCpu ? allowed : allowed.without(Optimization.MAPPED_LIST);
    BytePairModel pairModel = new BytePairModel(workload.sample(), patterns.histogram().examples());

    FilterDesigner designer =
        new FilterDesigner(patterns.histogram(), pairModel, workload, settings);
    boolean wholeLines = probesLines(patterns, designer, workload, settings);
    // Whole lines take a table whenever it fits, so they need no plan to compare it with.
    CompiledPatterns byLines =
        wholeLines ? boundaryLookup(patterns, designer, 0, workload, settings) : null;
    if (byLines != null) {
      return byLines;
    }
    FilterPlan plan = designer.plan(wholeLines, patterns.rules());
    CompiledPatterns byWords =
        patterns.rules().boundary() == MatchRules.Boundary.WORD
            ? boundaryLookup(patterns, designer, plan.cost(), workload, settings)
            : null;
    if (byWords != null) {
      return byWords;
    }
    FilterShape shape = plan.filter();
    Filter filter = shape == null ? null : Filter.build(patterns, shape, pairModel, settings);
    long room = MemoryBudget.roomBeside(settings, shape);
    return CompiledPatterns.of(
        patterns,
        reasonFor(plan, patterns, room, settings),
        filter,
        automaton(patterns, 1, plan.directBelow(), workload, room, settings, onCpu));
  }

  /** Whether to take each line as one key. */
  private static boolean probesLines(
      Patterns patterns, FilterDesigner designer, Workload workload, Settings settings) {
    if (patterns.rules().boundary() != MatchRules.Boundary.LINE) {
      return false;
    }
    int sampled = workload.sample().length;
    if (sampled == 0 || settings.engine() != Engine.AUTO) {
      return true;
    }
    FilterScanner lines =
        ListShapes.lineScanner(patterns.histogram(), Terminators.NEWLINE, sampled);
    return !designer.linesAreTooShort(
        Candidates.countHits(lines, workload.sample()) / (double) sampled, patterns.rules());
  }

  /** A table that is asked for whole lines or whole words, or null if the plan is better. */
  private static @Nullable CompiledPatterns boundaryLookup(
      Patterns patterns,
      FilterDesigner designer,
      double planCost,
      Workload workload,
      Settings settings) {
    boolean forced = settings.engine() == Engine.LOOKUP;
    MatchRules.Boundary boundary = patterns.rules().boundary();
    if (!(forced || settings.engine() == Engine.AUTO)
        || !settings.uses(Optimization.BOUNDARY_LOOKUP)
        || patterns.histogram().bytes() == 0
        || !LookupBuilder.fits(patterns.histogram(), 1, settings.tableBytes())) {
      return null;
    }
    Shapes words = null;
    String reason = "whole lines need one lookup each, and the table fits";
    if (boundary == MatchRules.Boundary.WORD) {
      // Measuring the list takes a pass. Nearly every word of a text starts a candidate n-gram.
      double fewest = patterns.rules().ngrams() > 0 ? ListShapes.USUAL_WORDS_PER_BYTE : 0;
      words =
          forced || designer.wordLookupCost(fewest) < planCost
              ? ListShapes.ofWords(patterns, settings.threads())
              : null;
      if (words == null
          || (!forced
              && designer.wordLookupCost(ListShapes.candidatesPerByte(words, workload))
                  > planCost)) {
        return null;
      }
      reason = "looking up the words of the text is estimated to be fastest";
    }
    Lookup lookup = LookupBuilder.build(patterns, null, workload, settings.tableBytes(), settings);
    return lookup == null
        ? null
        : CompiledPatterns.of(patterns, forced ? FORCED : reason, lookup, words);
  }

  private static String reasonFor(
      FilterPlan plan, Patterns patterns, long room, Settings settings) {
    if (settings.engine() != Engine.AUTO) {
      return FORCED;
    }
    if (plan.filter() == null) {
      return "the patterns are too short or too common to filter, or the text is too short";
    }
    return LookupBuilder.fits(patterns.histogram(), plan.directBelow(), room)
        ? "few of the patterns are expected to occur"
        : "a lookup table of the list would not fit the memory budget";
  }

  /** An automaton of the patterns with lengths in {@code [from, to)}, or null if there is none. */
  public static @Nullable Automaton automaton(
      Patterns patterns,
      int from,
      int to,
      Workload workload,
      long mostBytes,
      Settings settings,
      boolean onCpu) {
    long bytes = patterns.histogram().bytes(from, to);
    if (bytes == 0) {
      return null;
    }
    if (bytes > Math.min(mostBytes, Sizes.GIB)) {
      String size = "up to " + Sizes.describe(Automaton.mostBytes(bytes));
      throw Automaton.tooLarge(settings.engine(), size, mostBytes);
    }
    // A device cannot run the trie over characters.
    Settings allowed = onCpu ? settings : settings.without(Optimization.CHARACTER_TRIE);
    PatternSet set = PatternSet.ofLengths(patterns, from, to, settings.threads());
    if (set.footprint() > mostBytes / 16) {
      set.dropRepeats();
    }
    return Automaton.build(set, settings.engine(), workload, mostBytes, allowed);
  }
}
