package dev.trawl.internal.search;

import static java.util.Objects.requireNonNull;

import dev.trawl.Engine;
import dev.trawl.internal.backend.Backends;
import dev.trawl.internal.backend.DeviceLauncher;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.backend.DeviceWork;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.pattern.WrittenPatterns;
import dev.trawl.internal.text.Terminators;
import dev.trawl.spi.Goal;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One search of compiled patterns: its devices, its planner and its counts. Thread-safe. */
public final class SearchState implements AutoCloseable {
  private final CompiledPatterns compiled;
  private final DevicePool devices;
  private final Workload workload;
  private final Settings settings;
  private final Terminators terminators;
  private final int reach;
  private final int lookbehind;
  private final SearchCounters counters = new SearchCounters();
  private final MatcherBuilder matchers;
  private final Planner planner;
  private @Nullable Plan followed;
  private @Nullable WrittenPatterns written;
  private @Nullable SharedNgrams sharedNgrams;
  private @Nullable SearchState allowListSearch;
  private @Nullable Boolean withinLines;

  /**
   * {@code terminators} are what ends a line in the text. The usual {@code planning} is an {@link
   * Offer}.
   */
  public SearchState(
      CompiledPatterns compiled,
      DevicePool devices,
      Workload workload,
      Settings settings,
      Terminators terminators,
      Planner.Factory planning) {
    this.compiled = compiled;
    int longest = Math.max(compiled.patterns().histogram().reach(), planning.reach());
    Patterns allowList = compiled.patterns().allowList();
    this.lookbehind = allowList == null ? 0 : compiled.rules().reach(allowList.histogram().reach());
    this.reach = Math.max(lookbehind, compiled.rules().reach(longest));
    this.devices = devices;
    this.workload = workload;
    this.settings = settings;
    this.terminators = terminators;
    matchers = new MatcherBuilder(this);
    planner = planning.start(matchers);
    for (Loadable tables : plan().tables()) {
      devices.load(tables);
    }
  }

  /**
   * A search on the CPU that many threads share, for texts of any size.
   *
   * @param buildsNow whether to build now a table that a search would build while its caller waits
   */
  public static SearchState shared(
      CompiledPatterns tables,
      Settings settings,
      Terminators terminators,
      Offer offer,
      boolean buildsNow) {
    CompiledPatterns used = buildsNow ? tables : tables.indexed(settings.threads(), Long.MAX_VALUE);
    SearchState state =
        new SearchState(used, DevicePool.none(), Workload.UNKNOWN, settings, terminators, offer);
    state.planner().share(buildsNow);
    if (!buildsNow || state.plan().deferring() == null) {
      return state;
    }
    // No table fits, so its rounds need an index.
    state.close();
    return shared(tables, settings, terminators, offer, false);
  }

  public CompiledPatterns compiled() {
    return compiled;
  }

  public Settings settings() {
    return settings;
  }

  public Terminators terminators() {
    return terminators;
  }

  public SearchCounters counters() {
    return counters;
  }

  synchronized WrittenPatterns written() {
    if (written == null) {
      boolean isFeed = compiled.patterns().rules().indicators();
      long limit = isFeed ? settings.feedBlockBytes() : Long.MAX_VALUE;
      written = new WrittenPatterns(compiled.patterns(), limit);
    }
    return written;
  }

  /** Built at the first match that needs it, since that takes two passes over the list. */
  public synchronized SharedNgrams sharedNgrams() {
    if (sharedNgrams == null) {
      AtomicLong outer = Parallel.chargeTo(Parallel.SERIAL);
      sharedNgrams = new SharedNgrams(compiled.patterns(), settings, matchers.spareBytes());
      Parallel.chargeTo(outer);
    }
    return sharedNgrams;
  }

  /** Built at the first match. It is asked only near matches, so it gets little memory. */
  synchronized SearchState allowListSearch() {
    if (allowListSearch == null) {
      Settings own =
          settings
              .withEngine(Engine.AUTO)
              .withMemory(Math.max(Sizes.MIB, settings.memory() / 4))
              .without(Optimization.MAPPED_LIST)
              .without(Optimization.CONTEXT_FRONT);
      Patterns allowList = requireNonNull(compiled.patterns().allowList());
      CompiledPatterns tables =
          TableDesigner.build(allowList, Workload.UNKNOWN, own, true).withIndicators(settings);
      allowListSearch = shared(tables, own, terminators, Offer.NONE, true);
    }
    return allowListSearch;
  }

  public Planner planner() {
    return planner;
  }

  public Plan plan() {
    return planner.plan();
  }

  public DevicePool devices() {
    return devices;
  }

  Workload workload() {
    return workload;
  }

  /** How much text a thread takes at once. */
  public int batchBytes() {
    return Math.min(settings.batchBytes(), devices.launchBytes());
  }

  /** How much output may wait for its turn. */
  public long draftBytes() {
    return settings.draftBytes(matchers.spareBytes());
  }

  /** Whether the user asked for a device. */
  public boolean usesDevice() {
    return devices.isForced();
  }

  /** Whether a device now gets work, be it forced or chosen. */
  public boolean feedsDevice() {
    return !devices.backendInUse().equals(Backends.CPU);
  }

  /** Whether another search by the present plan, of so much text, would have work for these. */
  public boolean wouldUse(DevicePool others, long textBytes) {
    return others.isForced()
        || (others.mayHaveDevices() && deviceWork(plan(), textBytes).repaysDevice());
  }

  /** What gives batches to the devices under this plan, or null if no device can have work. */
  @SuppressWarnings("ReferenceEquality")
  public @Nullable DeviceLauncher launcher(Plan plan, boolean onlyLines) {
    if (!devices.mayHaveDevices()) {
      return null;
    }
    if (plan != followed) {
      followed = plan;
      counters.forgetFiltering();
      devices.follow(new PlanProgress(plan));
    }
    if (plan.tables().isEmpty()) {
      return null;
    }
    return new DeviceLauncher(
        devices,
        plan.tables(),
        terminators,
        // A verifier needs the position of every seed, and an allow list that of every match.
        onlyLines && plan.verifier() == null && lookbehind == 0 ? Goal.LINES : Goal.POSITIONS,
        settings.deviceBytes(matchers.spareBytes()),
        settings.threads(),
        batchBytes(),
        reach,
        workload.textBytes());
  }

  private DeviceWork deviceWork(Plan plan, long textBytes) {
    double cost = 0;
    long tableBytes = 0;
    for (Matcher matcher : plan.matchers()) {
      if (matcher.tables() != null && plan.tables().contains(matcher.tables())) {
        // The model of a filter knows its gates, but not how many candidates this text has. A
        // verifier stays on the CPU, so its time is not at stake.
        cost += Math.max(matcher.cost(), matcher.filters() ? counters.filteringCost() : 0);
        tableBytes += matcher.footprint();
      }
    }
    // Loading a GPU's driver takes away the handler that guards a mapped list.
    LookupMatcher lookup = plan.find(LookupMatcher.class);
    boolean mapped = lookup != null && lookup.lookup().isMapped();
    return new DeviceWork(mapped ? 0 : cost / settings.threads(), tableBytes, textBytes);
  }

  /** Where the parts of the present plan run, or ran. */
  public Placement placement() {
    return Placement.of(plan(), devices::hasRun);
  }

  /** How many bytes of text the longest match can cover. */
  public int reach() {
    return reach;
  }

  /** How many bytes a match of the allow list can cover, and so precede a match; 0 without one. */
  public int lookbehind() {
    return lookbehind;
  }

  /** Whether a pattern, or an entry of the allow list, may hold a newline. */
  public boolean matchesMaySpanLines() {
    Patterns allowList = compiled.patterns().allowList();
    return compiled.patterns().histogram().mayHoldNewline()
        || (allowList != null && allowList.histogram().mayHoldNewline());
  }

  /**
   * Whether no pattern holds a newline, although the list's form would allow it. The first call
   * reads the list, and one that is too long for that is taken to have some.
   */
  public synchronized boolean provesMatchesWithinLines() {
    if (withinLines == null) {
      Patterns allowList = compiled.patterns().allowList();
      withinLines =
          compiled.patterns().provesNewlineFree()
              && (allowList == null || allowList.provesNewlineFree());
    }
    return withinLines;
  }

  /** The engine that searches for the longest patterns at present. */
  public Engine engine() {
    Plan plan = plan();
    return plan.size() == 0 ? settings.engine() : plan.get(plan.size() - 1).engine();
  }

  @Override
  public synchronized void close() {
    matchers.close();
    if (allowListSearch != null) {
      allowListSearch.close();
    }
  }

  private final class PlanProgress implements DevicePool.Progress {
    private final Plan plan;

    PlanProgress(Plan plan) {
      this.plan = plan;
    }

    @Override
    public long searchedBytes() {
      return counters.bytes();
    }

    @Override
    public DeviceWork work() {
      return deviceWork(plan, workload.textBytes());
    }
  }
}
