package dev.trawl.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.text.Terminators;
import dev.trawl.spi.Session;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** What every backend must pass, on each of its engines. */
public abstract class Conformance {
  /** Those of {@code grep -a}, of {@code grep -z} and of plain {@code grep}. */
  private static final List<Terminators> LINE_ENDS =
      List.of(Terminators.NEWLINE, Terminators.NUL, Terminators.NEWLINE_OR_NUL);

  /** A session whose batches are {@code settings.batchBytes()} long. The test closes it. */
  protected abstract Session open(Settings settings);

  protected abstract List<Engine> engines();

  /** How many random searches to try. */
  protected abstract int tries();

  @TestFactory
  public Stream<DynamicTest> answersTheSharedCases() {
    return engines().stream()
        .distinct()
        .flatMap(
            engine ->
                Case.TABLE.stream()
                    .map(
                        row ->
                            DynamicTest.dynamicTest(
                                engine + ": " + row.name(), () -> answer(row, engine))));
  }

  @Test
  public void agreesWithTheNaiveMatcher() {
    for (long seed = 0; seed < tries(); seed++) {
      // Neighbouring seeds start a Random alike.
      compare(Scenario.random(new SplittableRandom(seed).nextLong(), engines()), seed);
    }
  }

  @Test
  public void agreesWithTheNaiveMatcherWhenGapsCollapse() {
    for (long seed = 0; seed < (tries() + 9) / 10; seed++) {
      compare(GapScenarios.random(new SplittableRandom(seed).nextLong(), engines()), seed);
    }
  }

  private void compare(Scenario scenario, long seed) {
    try {
      compare(scenario, LINE_ENDS.get((int) (seed % LINE_ENDS.size())));
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(
          "seed %d, %s, %s, %s"
              .formatted(seed, scenario.rules(), scenario.kind(), scenario.settings()),
          e);
    }
  }

  private void answer(Case row, Engine engine) {
    Scenario scenario = row.on(engine);
    try (Session session = open(scenario.settings());
        Harness harness = new Harness(scenario, session)) {
      assertThat(Case.describe(harness.matches())).isEqualTo(row.expected());
    }
  }

  private void compare(Scenario scenario, Terminators lineEnds) {
    NaiveMatcher naive = new NaiveMatcher(scenario);
    List<Found> expected = naive.matches();
    try (Session session = open(scenario.settings())) {
      // A search learns as it goes, so each sink gets a new one.
      assertThat(ask(scenario, session, Harness::matches)).isEqualTo(expected);
      assertThat(ask(scenario, session, Harness::total)).isEqualTo(expected.size());
      assertThat(ask(scenario, session, Harness::counts))
          .isEqualTo(
              expected.stream().collect(Collectors.groupingBy(Found::id, Collectors.counting())));
      Scenario byLines = scenario.with(lineEnds);
      assertThat(ask(byLines, session, Harness::lines))
          .isEqualTo(new NaiveMatcher(byLines).lines());
    }
  }

  private static <T> T ask(Scenario scenario, Session session, Function<Harness, T> question) {
    try (Harness harness = new Harness(scenario, session)) {
      return question.apply(harness);
    }
  }
}
