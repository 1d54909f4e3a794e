package dev.trawl.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.gpu.WatchedDriver.Step;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.search.Placement;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.MatchRules.Boundary;
import dev.trawl.spi.Session;
import dev.trawl.spi.Traffic;
import dev.trawl.testing.Harness;
import dev.trawl.testing.NaiveMatcher;
import dev.trawl.testing.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The lookup table on a device. Each driver's conformance test runs these. */
interface LookupCases {

  int LAUNCH_BYTES = 6000;

  /** The CPU does not count its lookups in a shorter batch. */
  int BATCH_BYTES = 5000;

  Tiling SMALL = new Tiling(1 << 14, LAUNCH_BYTES, 1024, 64, 8);

  /** It is borrowed, and stays open. */
  Driver driver();

  /** Whether the driver gets smaller inputs, and fewer variations of what only the host does. */
  boolean isSlow();

  @ParameterizedTest
  @EnumSource
  default void looksUpOnTheDeviceAlone(Boundary boundary) {
    Scenario scenario = phrases(boundary, Engine.LOOKUP, 600);
    NaiveMatcher naive = new NaiveMatcher(scenario);
    int bytes = scenario.texts().get(0).length();
    try (Session session = new DeviceSession(new WatchedDriver(driver()), SMALL);
        Harness harness = new Harness(scenario, session)) {
      Traffic before = session.traffic();
      assertThat(harness.countedLines()).isEqualTo(naive.lines().size()).isGreaterThan(250);
      Traffic after = session.traffic();
      // A pair for each match would be over a tenth of the text.
      assertThat(after.bytesFromDevice() - before.bytesFromDevice()).isLessThan(bytes / 12);
      assertThat(after.waits() - before.waits()).isLessThanOrEqualTo(bytes / LAUNCH_BYTES + 1);

      assertThat(harness.linesWithoutHighlights()).isEqualTo(naive.lines());
      assertThat(harness.matches()).isEqualTo(naive.matches());
      assertThat(harness.search().placement().onDevice()).contains("lookup");
      assertThat(harness.search().placement().onCpu()).isEmpty();
      assertThat(harness.search().counters().survivingBytes()).as("looked up by the CPU").isZero();
    }
  }

  /** Crowded keys, long patterns, neighbours beyond ASCII, and lines longer than a block. */
  @ParameterizedTest
  @EnumSource
  default void leavesWhatIsHeavyOrUndecidedToTheCpu(Boundary boundary) {
    String stem = "the same first eighty bytes ".repeat(12);
    List<String> patterns =
        new ArrayList<>(List.of("long ".repeat(220) + "end", "a short pattern"));
    patterns.add("pattern\na short");
    IntStream.range(0, 40).forEach(i -> patterns.add(stem + i));
    Random random = new Random(5);
    List<String> joints = List.of("\n", "\n", "\r\n", "\r", " ", "x", "é", "×", "語", "😀", "\n\n");
    StringBuilder text = new StringBuilder();
    while (text.length() < 25_000) {
      text.append(patterns.get(random.nextInt(3) > 0 ? 1 : random.nextInt(2) * random.nextInt(42)));
      text.append(Scenario.utf8(Scenario.pick(random, joints)));
    }
    assertAnswers(scenario(patterns, text.toString(), boundary, Engine.LOOKUP), SMALL);
  }

  @Test
  default void selectsTheLinesOfCrowdedKeysItself() {
    List<String> stems =
        IntStream.range(0, 5).mapToObj(i -> ("stem " + i + " of a crowd, ").repeat(20)).toList();
    List<String> lines =
        IntStream.range(0, 300).mapToObj(i -> stems.get(i % 5) + (100 + i)).toList();
    Scenario scenario =
        scenario(
            lines.subList(0, 200),
            String.join("\n", lines.subList(170, 210)),
            Boundary.NONE,
            Engine.LOOKUP);
    try (Session session = new DeviceSession(new WatchedDriver(driver()), SMALL);
        Harness harness = new Harness(scenario, session)) {
      assertThat(harness.countedLines()).isEqualTo(30);
      assertThat(harness.search().counters().survivingBytes()).isZero();
      assertThat(harness.total()).isEqualTo(30);
      assertThat(harness.search().counters().survivingBytes()).as("crowded").isPositive();
    }
  }

  /** The output has a bit for only some of the lines, and no room for all of the matches. */
  @Test
  default void selectsAmongMoreLinesThanItHasBitsFor() {
    StringBuilder text = new StringBuilder();
    new Random(6).ints(9000, 0, 300).forEach(i -> text.append(i == 0 ? "ab\n" : "\n"));
    text.append("ab\n".repeat(3000));
    assertAnswers(
        scenario(List.of("ab"), text.toString(), Boundary.LINE, Engine.LOOKUP),
        new Tiling(1024, LAUNCH_BYTES, 512, 32, 4));
  }

  @Test
  default void aForcedDeviceGetsTheTableOnlyIfItCanHoldIt() {
    // The text has so few matches that the CPU would never build the table.
    Scenario many = phrases(Boundary.NONE, Engine.AUTO, 8000);
    Scenario scenario =
        scenario(many.patterns(), many.texts().get(0).substring(0, 99), Boundary.NONE, Engine.AUTO);
    assertThat(placementWithin(1 << 24, scenario))
        .isEqualTo(new Placement(List.of("filter", "lookup"), List.of()));
    assertThat(placementWithin(1 << 18, scenario))
        .isEqualTo(new Placement(List.of("filter"), List.of("cleanup")));
    assertThat(placementWithin(1 << 18, phrases(Boundary.NONE, Engine.LOOKUP, 8000)))
        .isEqualTo(new Placement(List.of("filter"), List.of("lookup")));
    assertThat(placementWithin(1 << 18, phrases(Boundary.LINE, Engine.LOOKUP, 8000)))
        .isEqualTo(new Placement(List.of(), List.of("lookup")));
  }

  @ParameterizedTest
  @EnumSource
  default void losesNoLineWhenTheDeviceFails(Step step) {
    for (Boundary boundary : isSlow() ? List.of(Boundary.WORD) : List.of(Boundary.values())) {
      Scenario scenario = phrases(boundary, Engine.LOOKUP, 250);
      List<String> expected = new NaiveMatcher(scenario).lines();
      WatchedDriver sound = new WatchedDriver(driver());
      assertLines(scenario, sound, new ArrayList<>(), expected);
      int steps = sound.count(step);
      for (int allowed : new int[] {steps / 4, steps / 2, steps * 3 / 4}) {
        WatchedDriver failing = new WatchedDriver(driver()).failing(step, allowed);
        List<String> warnings = new CopyOnWriteArrayList<>();
        assertLines(scenario, failing, warnings, expected);
        assertThat(warnings).hasSize(failing.count(step) > allowed ? 1 : 0);
        assertThat(failing.held()).isZero();
      }
    }
  }

  private static void assertLines(
      Scenario scenario, Driver driver, List<String> warnings, List<String> expected) {
    try (DevicePool pool = Answers.pool("test", new DeviceSession(driver, SMALL), warnings::add);
        Harness harness = new Harness(scenario, pool)) {
      assertThat(harness.countedLines()).isEqualTo(expected.size());
      assertThat(harness.linesWithoutHighlights()).isEqualTo(expected);
    }
  }

  private void assertAnswers(Scenario scenario, Tiling tiling) {
    NaiveMatcher naive = new NaiveMatcher(scenario);
    try (Session session = new DeviceSession(new WatchedDriver(driver()), tiling);
        Harness harness = new Harness(scenario, session)) {
      assertThat(harness.countedLines()).isEqualTo(naive.lines().size()).isPositive();
      assertThat(harness.linesWithoutHighlights()).isEqualTo(naive.lines());
      assertThat(harness.matches()).isEqualTo(naive.matches());
      assertThat(harness.search().placement().onDevice()).contains("lookup");
    }
  }

  private Placement placementWithin(int largestArray, Scenario scenario) {
    Driver.Limits limits = new Driver.Limits(largestArray, 4096, driver().limits().groupSize(), 4);
    try (Session session = new DeviceSession(new WatchedDriver(driver(), limits), SMALL);
        Harness harness = new Harness(scenario, session);
        Harness onCpu = new Harness(scenario, Answers.CPU)) {
      assertThat(harness.countedLines()).isEqualTo(onCpu.countedLines()).isPositive();
      return harness.search().placement();
    }
  }

  /** Lines of two words, of which every other is a pattern. There are at most 600. */
  private static Scenario phrases(Boundary boundary, Engine engine, int count) {
    Random random = new Random(count);
    List<String> lines =
        Stream.generate(() -> word(random) + " " + word(random)).limit(2L * count).toList();
    List<String> patterns = IntStream.range(0, count).mapToObj(i -> lines.get(2 * i)).toList();
    String text = String.join("\n", lines.subList(0, Math.min(600, 2 * count)));
    return scenario(patterns, text, boundary, engine);
  }

  private static String word(Random random) {
    return Long.toString(random.nextLong() >>> 1, 32);
  }

  private static Scenario scenario(
      List<String> patterns, String text, Boundary boundary, Engine engine) {
    return new Scenario(
        patterns,
        List.of(text),
        new MatchRules(false, boundary, false),
        MatchKind.OVERLAPPING,
        Settings.defaults().withEngine(engine).withThreads(1).withBatchBytes(BATCH_BYTES),
        Workload.unsampled(1 << 28),
        false);
  }
}
