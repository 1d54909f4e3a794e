package dev.trawl.internal.search;

import static java.util.Objects.requireNonNull;

import dev.trawl.Engine;
import dev.trawl.TrawlException;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.filter.Candidates;
import dev.trawl.internal.filter.FeedForward;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.filter.SecondFilter;
import dev.trawl.internal.filter.SurvivorSet;
import dev.trawl.internal.lookup.Lookup;
import dev.trawl.internal.lookup.LookupBuilder;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.plan.CostModel;
import dev.trawl.internal.text.FoldedText;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The filter, whose hits are fed forward to find the few patterns that could occur. Those then get
 * an exact matcher of their own. That takes a pass over the list, so this is the one matcher that
 * defers: a pipeline calls {@link #filter} on each batch, and {@link #cleanup} once for a round.
 */
public final class FeedForwardMatcher implements Matcher {
  /** Survivors get an automaton up to this fraction of their memory: about 150 KiB by default. */
  private static final int MOST_AUTOMATON_SHARE = 1024;

  /** No automaton under this size is refused. It holds a pattern of the greatest length. */
  private static final long LEAST_VERIFIER_LIMIT = 32 * Sizes.MIB;

  /** An automaton cannot number many more states than take this much. */
  private static final long MOST_VERIFIER_BYTES = 4L * Sizes.GIB;

  private final MatcherBuilder builder;
  private final SearchState search;
  private final CompiledPatterns compiled;
  private final Settings settings;
  private final HitFinder finder;
  private final Filter filter;
  private final FeedForward feedForward;

  FeedForwardMatcher(MatcherBuilder builder, HitFinder finder, FeedForward feedForward) {
    this.builder = builder;
    this.search = builder.search();
    this.compiled = search.compiled();
    this.settings = search.settings();
    this.finder = finder;
    this.filter = requireNonNull(finder.filter());
    this.feedForward = feedForward;
  }

  @Override
  public String name() {
    return "filter";
  }

  @Override
  public String secondPart() {
    return "cleanup";
  }

  @Override
  public double cost() {
    return finder.cost();
  }

  @Override
  public long footprint() {
    return finder.footprint();
  }

  @Override
  public Engine engine() {
    return Engine.FFBF;
  }

  @Override
  public @Nullable Loadable tables() {
    return finder.tables();
  }

  @Override
  public boolean filters() {
    return true;
  }

  @Override
  public Matcher forShortText() {
    return new FeedForwardMatcher(builder, finder.withGatesInJava(), feedForward);
  }

  @Override
  public String explain() {
    return finder.explain()
        + PlanText.line(
            "cleanup    dfa of the patterns that pass the second filter, on the text that survives");
  }

  /**
   * A round of this text alone. A text without hits is not accounted for, which spares it locks.
   */
  @Override
  public @Nullable MatchCursor open(
      MatchBuffer buffer, @Nullable MatchCursor spare, List<Submission.BatchScan> scans) {
    Candidates found = buffer.candidatesOf(filter);
    found.collect(finder.reading(scans));
    if (found.spans().size() == 0) {
      return null;
    }
    search.planner().filtered(buffer.to() - buffer.from(), found, 0);
    buffer.candidateSpans = found.spans();
    return automatonFor(found.keys(), found.spans().totalLength(), buffer.text)
        .open(buffer, spare, List.of());
  }

  /**
   * The exact matcher of the patterns that a round's keys could belong to. Null if they exceed
   * their share of memory, so that the round must be divided.
   *
   * @param spanBytes how much text it will read
   * @param onlyText the text, if the round has one and so cannot be divided
   */
  public @Nullable Matcher cleanup(LongList keys, long spanBytes, @Nullable FoldedText onlyText) {
    Matcher lookup = lookupFor(keys);
    if (lookup != null) {
      return lookup;
    }
    if (onlyText != null) {
      return automatonFor(keys, spanBytes, onlyText);
    }
    SurvivorSet survivors = survivors(keys, settings.verifierBytes(), patterns -> {});
    return survivors.fits() ? matcherOf(survivors.patterns(), spanBytes) : null;
  }

  Candidates filter(MatchBuffer buffer, List<Submission.BatchScan> scans, int inputBytes) {
    long started = System.nanoTime();
    Candidates found = buffer.candidatesOf(filter);
    found.collect(finder.reading(scans));
    long nanos = System.nanoTime() - started;
    search.planner().filtered(inputBytes, found, nanos);
    search.counters().filtered(inputBytes, nanos);
    search.counters().scanned(0, Math.min(inputBytes, found.spans().totalLength()));
    return found;
  }

  /**
   * A lookup table of the patterns that a round's keys could belong to. Returns null if they are so
   * few that an automaton is built sooner than the list is read, or too many for their share of
   * memory.
   */
  private @Nullable Matcher lookupFor(LongList keys) {
    LengthHistogram lengths = compiled.patterns().histogram();
    long likelyBytes =
        Math.min(keys.size(), lengths.count()) * lengths.bytes() / Math.max(1, lengths.count());
    if (likelyBytes <= settings.verifierBytes() / MOST_AUTOMATON_SHARE
        || feedForward.findsByIndex(keys.size())) {
      return null;
    }
    int words = FeedForward.secondFilterWords(keys.size(), settings);
    try (SecondFilter second = secondFilters().feed(keys.array(), keys.size(), words)) {
      Lookup lookup =
          LookupBuilder.ofSurvivors(
              compiled.patterns(), filter, second, settings.verifierBytes(), settings);
      observeRound(keys, CostModel.lookupBuild(keys.size(), likelyBytes));
      if (lookup == null) {
        return null;
      }
      search.counters().survived(lookup::forEachId);
      return builder.ofRound(lookup, finder);
    }
  }

  /**
   * An automaton for a single text, which cannot be divided. If the patterns are too many, they are
   * tried on it a share at a time, and only those that occur are kept.
   *
   * @throws TrawlException if even those exceed the budget
   */
  private Matcher automatonFor(LongList keys, long spanBytes, FoldedText text) {
    long mostBytes =
        Sizes.clamp(
            settings.verifierBytes() + builder.room() / 2,
            LEAST_VERIFIER_LIMIT,
            MOST_VERIFIER_BYTES);
    SurvivorSet survivors = survivors(keys, mostBytes, patterns -> keepOccurring(patterns, text));
    if (!survivors.fits()) {
      long enough = (4 * survivors.size() + Settings.JVM_BYTES) / Sizes.MIB + 1;
      throw new TrawlException(
          "the patterns that occur in one stretch of the text need up to "
              + Sizes.describe(survivors.size())
              + (mostBytes == MOST_VERIFIER_BYTES
                  ? "; split the list"
                  : "; --memory " + enough + "M would do"));
    }
    return matcherOf(survivors.patterns(), spanBytes);
  }

  private SurvivorSet survivors(LongList keys, long mostBytes, Consumer<PatternSet> narrowing) {
    long usualBytes = Math.min(settings.verifierBytes(), mostBytes);
    SurvivorSet survivors =
        new SurvivorSet(compiled.rules(), Automaton.mostBytes(1), usualBytes, mostBytes, narrowing);
    feedForward.collect(keys, secondFilters(), survivors);
    observeRound(keys, CostModel.automatonBuild(survivors.patterns().totalBytes()));
    return survivors;
  }

  private void keepOccurring(PatternSet patterns, FoldedText text) {
    Automaton part = automatonOf(patterns, text.to() - text.from());
    patterns.retain(part.occurringIn(text.bytes(), text.from(), text.to()));
  }

  private Matcher matcherOf(PatternSet survivors, long spanBytes) {
    search.counters().survived(survivors::forEachId);
    return builder.of(automatonOf(survivors, spanBytes), true);
  }

  private Automaton automatonOf(PatternSet survivors, long spanBytes) {
    long budget =
        Math.max(settings.verifierBytes(), 2 * Automaton.mostBytes(survivors.totalBytes() + 64L));
    // Dense rows grow with the text, and must leave room for the last round's garbage.
    Workload text = Workload.unsampled(Math.min(spanBytes, settings.verifierBytes() / 16));
    return Automaton.build(survivors, Engine.DFA, text, budget, settings);
  }

  private void observeRound(LongList keys, double buildNanos) {
    boolean indexed = feedForward.findsByIndex(keys.size());
    search
        .planner()
        .roundTook(
            buildNanos
                + (indexed ? CostModel.ROUND : CostModel.round(compiled.patterns().histogram())));
  }

  /**
   * Only a forced device gets the second filter, as no measurement shows whether it gains by it.
   */
  private SecondFilter.Builder secondFilters() {
    return finder.offered() && search.usesDevice() ? search.devices() : DevicePool.none();
  }
}
