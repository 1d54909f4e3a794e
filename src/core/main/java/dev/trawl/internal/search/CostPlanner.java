package dev.trawl.internal.search;

import dev.trawl.Engine;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.filter.Candidates;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.filter.KeyIndex;
import dev.trawl.internal.lookup.LookupBuilder;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.plan.ChangeOver;
import dev.trawl.internal.plan.CostModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the matchers that {@link CostModel} finds cheapest, and changes them when that proves
 * wrong. A search moves from feeding forward to a lookup table if many patterns occur, and from
 * either to an automaton of all patterns if candidates are everywhere. Each change waits until it
 * repays its build, so time stays linear on any input. Thread-safe.
 */
final class CostPlanner implements Planner {
  /** A table of a list this small is built faster than one round would run. */
  private static final int TINY_LIST_BYTES = 128 * Sizes.KIB;

  /** Until the JIT compiler has had this long, the clock says little of an engine. */
  static final long WARM_UP_NANOS = 100_000_000;

  /** What the list's matchers spend on each byte of a value that has a match, in nanoseconds. */
  private static final double MATCHING_BYTE = 150;

  /**
   * A change drains the pipeline, so another plan must cost less than this share of the present.
   */
  private static final double WORTH_A_CHANGE = 0.8;

  private final MatcherBuilder matchers;
  private final Offer offer;
  private final CompiledPatterns compiled;

  /** The matchers that run beside those of the list's strings. */
  private final List<Matcher> additions;

  private final LengthHistogram lengths;
  private final Workload workload;
  private final Settings settings;
  private final long started = System.nanoTime();
  private final AtomicBoolean changingInBackground = new AtomicBoolean();
  private final AtomicLong slowSteps = new AtomicLong();
  private final @Nullable Filter filter;
  private final int shortest;

  /** What each byte would cost an automaton of all patterns, beyond the one that reads it now. */
  private final double extraAutomatonStep;

  /** A plan for each of the offer's alternatives. */
  private final List<Plan> alternatives = new ArrayList<>();

  /** The best plan of the list's own matchers. */
  private volatile Plan own;

  private volatile Plan current;

  // Each is null if that change is not possible, or has been made.
  private volatile @Nullable ChangeOver toLookup;
  private volatile @Nullable ChangeOver toAutomaton;

  private volatile boolean shared;

  /** The share of recent text that lay in matching values; at first a guess. */
  private volatile double matching = 0.01;

  CostPlanner(MatcherBuilder matchers, Offer offer) {
    this.matchers = matchers;
    this.offer = offer;
    this.compiled = matchers.search().compiled();
    this.lengths = compiled.patterns().histogram();
    this.workload = matchers.search().workload();
    this.settings = matchers.search().settings();
    additions = new ArrayList<>(offer.additions());
    if (lengths.indicators() > 0) {
      additions.add(Objects.requireNonNull(compiled.find(IndicatorMatcher.class)));
    }
    filter = compiled.find(Filter.class);
    shortest = matchers.shortestFiltered();
    double presentStep =
        compiled.find(Automaton.class) == null ? 0 : CostModel.automatonStep(lengths, shortest);
    extraAutomatonStep = CostModel.automatonStep(lengths, compiled.rules()) - presentStep;
    own = planOf(matchers.compiled(), compiled.reason());
    current = own;
    for (Matcher matcher : offer.alternatives()) {
      alternatives.add(new Plan(List.of(matcher), 0, null, offer.reason()));
    }
    if (settings.engine() == Engine.AUTO && matchers.automatonFits()) {
      toAutomaton = new ChangeOver(CostModel.automatonBuild(lengths.bytes()), workload);
    }
    if (filter != null) {
      considerLookup(filter);
    }
    current = cheapest();
  }

  @Override
  public Plan plan() {
    return current;
  }

  /** A shared search never pauses: its changes are made on another thread. */
  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean changeIsDue() {
    boolean due =
        isDue(toLookup) || isDue(toAutomaton) || (!alternatives.isEmpty() && cheapest() != current);
    if (due && shared && changingInBackground.compareAndSet(false, true)) {
      Parallel.start("trawl-builder", this::changeOrStay);
    }
    return due && !shared;
  }

  @Override
  public boolean changeSparesRound() {
    return !shared && isDue(toLookup);
  }

  @Override
  public synchronized void change() {
    if (isDue(toLookup)) {
      useLookup("many of the patterns turned out to occur");
    } else if (isDue(toAutomaton)) {
      useAutomaton("candidates turned out to be everywhere");
    }
    current = cheapest();
  }

  @Override
  public synchronized void share(boolean avoidRounds) {
    shared = true;
    if (avoidRounds && toLookup != null) {
      useLookup("the table fits, and answers a short text without a round");
      current = cheapest();
    }
  }

  @Override
  public void filtered(int bytes, Candidates found, long nanos) {
    double verifying =
        found.hits() * CostModel.HIT + found.spans().totalLength() * CostModel.SURVIVING_BYTE;
    ChangeOver lookup = toLookup;
    if (lookup != null) {
      lookup.add(bytes, verifying - found.hits() * CostModel.LOOKUP);
    } else {
      compareWithAutomaton(bytes, found.hits(), verifying, nanos);
    }
  }

  @Override
  public void lookedUp(int bytes, long candidates, long nanos) {
    double each = filter != null ? CostModel.LOOKUP : CostModel.WORD_LOOKUP;
    compareWithAutomaton(bytes, candidates, candidates * each, nanos);
  }

  @Override
  public void roundTook(double nanos) {
    ChangeOver lookup = toLookup;
    if (lookup != null) {
      lookup.add(0, nanos);
    }
  }

  @Override
  @SuppressWarnings("NonAtomicVolatileUpdate") // A lost update only delays a change.
  public void matched(double share) {
    matching = (3 * matching + share) / 4;
  }

  private Plan planOf(List<Matcher> ofList, String reason) {
    List<Matcher> all = new ArrayList<>(additions);
    all.addAll(ofList);
    String why = offer.additions().isEmpty() ? reason : offer.reason();
    return new Plan(all, additions.size(), offer.verifier(), why);
  }

  private Plan cheapest() {
    Plan best = own;
    for (Plan alternative : alternatives) {
      best = best.size() == 0 || cost(alternative) < cost(best) ? alternative : best;
    }
    return best;
  }

  @SuppressWarnings("ReferenceEquality")
  private double cost(Plan plan) {
    double cost = plan.cost() + (plan == own ? matching * MATCHING_BYTE : 0);
    return plan == current ? WORTH_A_CHANGE * cost : cost;
  }

  private void compareWithAutomaton(
      int bytes, long candidates, double modelledNanos, long measuredNanos) {
    ChangeOver automaton = toAutomaton;
    if (automaton != null) {
      // The model misses a gate that proposes every window in vain, so the time is measured too.
      // With a device, the measured time would include waiting for it.
      boolean timed =
          !matchers.search().usesDevice() && System.nanoTime() - started > WARM_UP_NANOS;
      double measured = timed ? measuredNanos / 2.0 : 0;
      boolean slow = staysSlow(measured > extraAutomatonStep * bytes);
      double cost = Math.max(modelledNanos, slow ? measured : 0);
      // The text of a filter's candidate would lead an automaton as deep into its patterns.
      double deep =
          filter == null ? 0 : CostModel.coldSteps(lengths, Math.min(bytes, candidates * shortest));
      automaton.add(bytes, cost - extraAutomatonStep * bytes - deep);
    }
  }

  /**
   * Whether this step and the last few were all slow. A collection or another process delays a step
   * on each thread, and one such delay would repay the automaton of a short list. On a busy machine
   * two often follow each other.
   */
  private boolean staysSlow(boolean slow) {
    if (!slow) {
      slowSteps.set(0);
    }
    return slow && slowSteps.incrementAndGet() > 4L * settings.threads();
  }

  private void considerLookup(Filter filter) {
    long bytes = lengths.bytes(shortest, Integer.MAX_VALUE);
    boolean forced = settings.engine() == Engine.LOOKUP;
    if (matchers.lookupFits()) {
      long count = lengths.count(shortest, Integer.MAX_VALUE);
      ChangeOver change = new ChangeOver(CostModel.lookupBuild(count, bytes), workload);
      boolean feedsForward = settings.engine() == Engine.FFBF;
      toLookup = feedsForward ? null : change;
      if (forced || !settings.uses(Optimization.FEED_FORWARD)) {
        useLookup(compiled.reason());
      } else if (!feedsForward && bytes <= TINY_LIST_BYTES) {
        useLookup("the list is so short that its table costs less than a round");
      } else if (!feedsForward && !additions.isEmpty()) {
        // In a round, the added matchers would read each batch twice.
        useLookup(offer.additions().isEmpty() ? "the list has indicators too" : offer.reason());
      } else if (!feedsForward && workload.sample().length > 0) {
        chooseBySample(filter, change);
      }
      // Rounds leave a device idle. Only a text that is shorter than the list does not repay a
      // table.
      if (toLookup != null && matchers.lookupFitsDevices() && workload.textBytes() >= bytes) {
        useLookup("the device can hold the table, and then needs no rounds");
      }
    }
    if (forced && own.deferring() != null) {
      String size = Sizes.describe(LookupBuilder.footprint(lengths, shortest));
      throw Automaton.tooLarge(Engine.LOOKUP, "at least " + size, matchers.room());
    }
  }

  private void chooseBySample(Filter filter, ChangeOver lookup) {
    // One or two hits in so small a sample may be chance, as may the filter's false positives, up
    // to four standard deviations above their mean.
    double falseHits = filter.shape().falseHitRate(lengths) * workload.sample().length;
    double chance = 2 + Math.floor(falseHits + 4 * Math.sqrt(falseHits));
    double found = matchers.hitsIn(workload.sample()) - chance;
    double hits = Math.max(0, found) * workload.textBytes() / workload.sample().length;
    double fedForward = CostModel.HIT + CostModel.SURVIVING_BYTE * filter.shape().shortest();
    // Text with hits all through it takes a few rounds, unless an index makes them cheap.
    // One passage hits many n-grams, so theirs do not show that the hits are all through it.
    boolean spread = compiled.rules().ngrams() == 0;
    double rounds =
        compiled.find(KeyIndex.class) == null && spread ? 3 * CostModel.round(lengths) : 0;
    ChangeOver automaton = toAutomaton;
    // Twice the hits' own cost stands for the probes that proposed them.
    if (automaton != null
        && automaton.repaidBy(
            hits * (2 * CostModel.LOOKUP + CostModel.longComparison(lengths))
                - extraAutomatonStep * workload.textBytes())) {
      useAutomaton("candidates are everywhere in the sample");
    } else if (hits > 0 && lookup.repaidBy(hits * (fedForward - CostModel.LOOKUP) + rounds)) {
      useLookup("many of the patterns occur in the sample");
    }
  }

  /** The present plan gives the same results, so a build that fails costs only speed. */
  private void changeOrStay() {
    try {
      change();
    } catch (RuntimeException | OutOfMemoryError e) {
      toLookup = null;
      toAutomaton = null;
    } finally {
      changingInBackground.set(false);
    }
  }

  private static boolean isDue(@Nullable ChangeOver change) {
    return change != null && change.isDue();
  }

  private void useAutomaton(String reason) {
    own = planOf(matchers.withAutomaton(), reason);
    toLookup = null;
    toAutomaton = null;
  }

  private void useLookup(String reason) {
    List<Matcher> withLookup = matchers.withLookup();
    toLookup = null;
    if (withLookup != null) {
      own = planOf(withLookup, reason);
    }
  }
}
