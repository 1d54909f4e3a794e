package dev.trawl.internal.search;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.filter.Candidates;
import dev.trawl.internal.filter.FeedForward;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.filter.KeyIndex;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.lookup.LoadedLookup;
import dev.trawl.internal.lookup.Lookup;
import dev.trawl.internal.lookup.LookupBuilder;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.plan.CostModel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the matchers that one search of a list can have. It makes no choice; a planner does. */
public final class MatcherBuilder implements LoadedLookup.Observer {
  /** How much text the CPU looks up at once, so that it is still in cache when it is compared. */
  private static final int LOOKUP_STEP = 256 * Sizes.KIB;

  private final SearchState search;
  private final CompiledPatterns compiled;
  private final LengthHistogram lengths;
  private final Settings settings;
  private final Workload workload;
  private final long room;
  private final @Nullable Filter filter;
  private final @Nullable HitFinder filterHits;
  private final @Nullable FeedForward feedForward;
  private final @Nullable Matcher direct;

  MatcherBuilder(SearchState search) {
    this.search = search;
    this.compiled = search.compiled();
    this.lengths = compiled.patterns().histogram();
    this.settings = search.settings();
    this.workload = search.workload();
    long left = settings.tableBytes();
    for (Object table : compiled.tables()) {
      left -= table instanceof Accountable counted ? counted.footprint() : 0;
    }
    this.room = left;
    filter = compiled.find(Filter.class);
    filterHits = filter == null ? null : hitsOf(filter);
    feedForward =
        filter == null
            ? null
            : new FeedForward(compiled.patterns(), filter, compiled.find(KeyIndex.class), settings);
    Automaton automaton = compiled.find(Automaton.class);
    direct = automaton == null ? null : of(automaton, false);
  }

  public SearchState search() {
    return search;
  }

  /** The part of the tables' budget that the compiled ones leave. */
  public long room() {
    return room;
  }

  /** The matchers of the tables that are built already. */
  public List<Matcher> compiled() {
    search.counters().alwaysSurviving(lengths.count(1, shortestFiltered()));
    Lookup lookup = compiled.find(Lookup.class);
    if (lookup != null) {
      return List.of(ofList(lookup, null));
    }
    return besideDirect(
        feedForward == null
            ? null
            : new FeedForwardMatcher(this, requireNonNull(filterHits), feedForward));
  }

  /** Whether there is a filter, and room for a table in which to look up its hits. */
  public boolean lookupFits() {
    return filter != null && LookupBuilder.fits(lengths, shortestFiltered(), room);
  }

  /** Whether the user has asked for devices, and they can hold that table. */
  boolean lookupFitsDevices() {
    return search.usesDevice() && devicesHold(LookupBuilder.footprint(lengths, shortestFiltered()));
  }

  /** Builds that table. Null if its crowded keys turn out not to fit. */
  public @Nullable List<Matcher> withLookup() {
    // Loading a GPU's driver takes away the handler that guards a mapped list.
    Settings allowed =
        search.devices().mayHaveLoadedDriver()
            ? settings.without(Optimization.MAPPED_LIST)
            : settings;
    Lookup lookup = LookupBuilder.build(compiled.patterns(), filter, workload, room, allowed);
    if (lookup == null) {
      return null;
    }
    search.counters().alwaysSurviving(lengths.count(1, Integer.MAX_VALUE));
    return besideDirect(
        ofList(lookup, requireNonNull(filter).shape().keysWholeLines() ? null : filterHits));
  }

  /** Whether some patterns are in no automaton, and there is room for one of them all. */
  public boolean automatonFits() {
    return (filter != null || compiled.find(Lookup.class) != null)
        && lengths.bytes() <= Sizes.GIB / 8
        && Automaton.mostBytes(lengths.bytes()) <= room;
  }

  /** Builds that automaton. */
  public List<Matcher> withAutomaton() {
    search.counters().alwaysSurviving(lengths.count(1, Integer.MAX_VALUE));
    long budget = Automaton.budgetFor(lengths.count(), lengths.bytes(), room);
    return List.of(
        of(
            requireNonNull(
                TableDesigner.automaton(
                    compiled.patterns(),
                    1,
                    Integer.MAX_VALUE,
                    workload,
                    budget,
                    settings,
                    !search.usesDevice())),
            false));
  }

  @Override
  public void looked(int bytes, long candidates, long nanos) {
    search
        .counters()
        .scanned(0, Math.min(bytes, candidates * lengths.bytes() / Math.max(1, lengths.count())));
    search.counters().filtered(bytes, nanos);
    search.planner().lookedUp(bytes, candidates, nanos);
  }

  /** The length of the filter's shortest pattern, or a bound above all lengths. */
  int shortestFiltered() {
    return filter == null ? Integer.MAX_VALUE : filter.shape().shortest();
  }

  long hitsIn(byte[] sample) {
    return Candidates.countHits(requireNonNull(filterHits).scanner(), sample);
  }

  /** The part of the tables' budget that no plan of this search can need. */
  long spareBytes() {
    long lookup = lookupFits() ? LookupBuilder.footprint(lengths, shortestFiltered()) : 0;
    return room - lookup - (automatonFits() ? Automaton.mostBytes(lengths.bytes()) : 0);
  }

  Matcher of(Automaton automaton, boolean onSpans) {
    return new AutomatonMatcher(
        automaton,
        automaton.cpuScanner(settings.uses(Optimization.INTERLEAVING)),
        onSpans,
        onSpans ? 0 : CostModel.automatonStep(lengths, automaton.patterns().longest() + 1));
  }

  /** For a round's table. The round's text has been accounted for already. */
  Matcher ofRound(Lookup lookup, HitFinder finder) {
    return new LookupMatcher(finder, lookup, null, lookupStep(), (bytes, candidates, nanos) -> {});
  }

  void close() {
    if (feedForward != null) {
      feedForward.close();
    }
  }

  /** Without a filter's {@code hits}, the candidates are whole words or lines. */
  private Matcher ofList(Lookup lookup, @Nullable HitFinder hits) {
    boolean offered =
        search.devices().mayHaveDevices()
            && (hits == null || hits.offered())
            && !lookup.isMapped()
            && devicesHold(lookup.footprint());
    return new LookupMatcher(
        hits == null ? boundaries() : hits,
        lookup,
        offered ? new LookupOffer(compiled, lookup) : null,
        lookupStep(),
        this);
  }

  private boolean devicesHold(long lookupBytes) {
    return search.devices().canHold(lookupBytes, filter == null ? 0 : filter.footprint());
  }

  private int lookupStep() {
    return Math.min(LOOKUP_STEP, settings.batchBytes());
  }

  private List<Matcher> besideDirect(@Nullable Matcher longer) {
    List<Matcher> both = new ArrayList<>();
    if (direct != null) {
      both.add(direct);
    }
    if (longer != null) {
      both.add(longer);
    }
    return both;
  }

  private HitFinder boundaries() {
    return HitFinder.ofBoundaries(compiled, search.terminators(), workload.textBytes());
  }

  /** Only the CPU can probe whole lines, or shuffle. */
  private HitFinder hitsOf(Filter built) {
    FilterScanner cpuOnly =
        built.shape().keysWholeLines()
            ? built.keeping(boundaries().scanner())
            : search.usesDevice()
                ? null
                : built.shuffleScanner(compiled.patterns(), workload, settings);
    return new HitFinder(compiled, cpuOnly != null ? cpuOnly : built.cpuScanner(), cpuOnly == null);
  }
}
