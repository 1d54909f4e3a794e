package dev.trawl.testing;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.search.Offer;
import dev.trawl.internal.search.Planner;
import dev.trawl.internal.sink.Selection;
import dev.trawl.internal.text.Terminators;
import dev.trawl.spi.Session;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A search whose right answers are known, to be tried on a backend. A wrong answer is an {@link
 * AssertionError}. It uses no test library, because {@code trawl-gpu-check} ships it.
 */
public final class Trial {
  /** Those of {@code grep -a}, of {@code grep -z} and of plain {@code grep}. */
  private static final List<Terminators> LINE_ENDS =
      List.of(Terminators.NEWLINE, Terminators.NUL, Terminators.NEWLINE_OR_NUL);

  private final String name;
  private final Scenario scenario;
  private final BiConsumer<Scenario, Session> check;

  private Trial(String name, Scenario scenario, BiConsumer<Scenario, Session> check) {
    this.name = name;
    this.scenario = scenario;
    this.check = check;
  }

  /** Each shared case on each engine. */
  public static List<Trial> shared(List<Engine> engines) {
    Stream<Trial> matches =
        Case.TABLE.stream()
            .flatMap(row -> engines.stream().distinct().map(engine -> of(row, engine)));
    return Stream.concat(matches, verdicts(engines).stream()).toList();
  }

  /** Those of them that have a threshold or an allow list. */
  public static List<Trial> verdicts(List<Engine> engines) {
    return VerdictCase.TABLE.stream()
        .flatMap(row -> engines.stream().distinct().map(engine -> of(row, engine)))
        .toList();
  }

  /** A random search, to be compared with the naive matcher. */
  public static Trial seeded(long seed, List<Engine> engines) {
    return of("seed", seed, Scenario.random(spread(seed), engines));
  }

  /** The same, for a search in which gaps collapse. */
  public static Trial seededWithGaps(long seed, List<Engine> engines) {
    return of("gap seed", seed, GapScenarios.random(spread(seed), engines));
  }

  public String name() {
    return name;
  }

  /** Runs on a session whose batches are {@code settings.batchBytes()} long, and closes it. */
  public void run(Function<Settings, Session> open) {
    try (Session session = open.apply(scenario.settings())) {
      check.accept(scenario, session);
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(
          "%s: %s (%s, %s, %s)"
              .formatted(
                  name, e.getMessage(), scenario.rules(), scenario.kind(), scenario.settings()),
          e);
    }
  }

  /** Does the same on a device's session for a size of batch. */
  public void runOnDevice(IntFunction<Session> device) {
    run(settings -> device.apply(settings.batchBytes()));
  }

  private static Trial of(Case row, Engine engine) {
    return new Trial(
        engine + ": " + row.name(),
        row.on(engine),
        (scenario, session) ->
            require(
                "matches",
                Case.describe(ask(scenario, session, Offer.NONE, Harness::matches)),
                row.expected()));
  }

  private static Trial of(VerdictCase row, Engine engine) {
    return new Trial(
        engine + ": " + row.name(),
        row.on(engine),
        (scenario, session) -> {
          Selection selection = row.selection();
          List<String> lines = row.selectedLines();
          require(
              "lines", row.ask(scenario, session, h -> h.linesWithoutHighlights(selection)), lines);
          require(
              "line count",
              row.ask(scenario, session, h -> h.countedLines(selection)),
              (long) lines.size());
          if (scenario.rules().ngrams() > 0) {
            require(
                "coverage",
                row.ask(scenario, session, h -> h.coverage(row.share())),
                row.coverage());
          }
        });
  }

  private static Trial of(String kind, long seed, Scenario random) {
    Terminators lineEnds = LINE_ENDS.get((int) (seed % LINE_ENDS.size()));
    // Some searches change their plan at every batch, and half of those also use tries.
    Planner.Factory planning =
        seed % 5 < 2 ? matchers -> new RotatingPlanner(matchers, seed % 5 == 0) : Offer.NONE;
    return new Trial(
        kind + " " + seed,
        random,
        (scenario, session) -> {
          compare(scenario, lineEnds, session, planning);
          if (seed % 7 == 1) {
            List<String> expected =
                new NaiveMatcher(scenario.with(MatchKind.LEFTMOST_LONGEST)).replaced();
            require("replacement", ask(scenario, session, planning, Harness::replaced), expected);
          }
        });
  }

  /** Neighbouring seeds start a Random alike. */
  private static long spread(long seed) {
    return new SplittableRandom(seed).nextLong();
  }

  private static void compare(
      Scenario scenario, Terminators lineEnds, Session session, Planner.Factory planning) {
    List<Found> expected = new NaiveMatcher(scenario).matches();
    // A search learns as it goes, so each sink gets a new one.
    require("matches", ask(scenario, session, planning, Harness::matches), expected);
    require("total", ask(scenario, session, planning, Harness::total), (long) expected.size());
    require(
        "counts",
        ask(scenario, session, planning, Harness::counts),
        expected.stream().collect(Collectors.groupingBy(Found::id, Collectors.counting())));
    Scenario byLines = scenario.with(lineEnds);
    List<String> lines = new NaiveMatcher(byLines).lines();
    require("lines", ask(byLines, session, planning, Harness::lines), lines);
    if (scenario.settings().engine() == Engine.LOOKUP) {
      // For these, a device gives only a bit for each line.
      require(
          "bare lines", ask(byLines, session, planning, Harness::linesWithoutHighlights), lines);
      require(
          "line count",
          ask(byLines, session, planning, Harness::countedLines),
          (long) lines.size());
    }
  }

  private static <T> T ask(
      Scenario scenario, Session session, Planner.Factory planning, Function<Harness, T> question) {
    try (Harness harness = new Harness(scenario, Harness.poolOf(session), planning)) {
      return question.apply(harness);
    }
  }

  /** The answers can be long, so the message shows only where they begin to differ. */
  private static <T> void require(String what, T actual, T expected) {
    if (!actual.equals(expected)) {
      String got = actual.toString();
      String wanted = expected.toString();
      int at = Arrays.mismatch(got.toCharArray(), wanted.toCharArray());
      throw new AssertionError(
          "wrong %s: <%s> in place of <%s>".formatted(what, around(got, at), around(wanted, at)));
    }
  }

  private static String around(String text, int at) {
    return text.substring(Math.max(0, at - 60), Math.min(text.length(), at + 60));
  }
}
