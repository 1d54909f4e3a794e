package dev.trawl.gpu;

import static dev.trawl.gpu.Answers.CPU;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.gpu.WatchedDriver.Step;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.backend.BlockingScan;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.backend.SelfTest;
import dev.trawl.internal.backend.SelfTestData;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.pattern.PatternSpool;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.Device;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.SecondFilterTable;
import dev.trawl.spi.Session;
import dev.trawl.testing.Conformance;
import dev.trawl.testing.Found;
import dev.trawl.testing.Harness;
import dev.trawl.testing.NaiveMatcher;
import dev.trawl.testing.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The shared tests, and those of the device pipeline, which both drivers must pass. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class DeviceConformance extends Conformance implements LookupCases {
  /** Many launches, tiles and streams in a few kilobytes. */
  static final Tiling TINY = new Tiling(8192, 2730, 512, 32, 4);

  /** As small as the shared cases' longest pattern allows. */
  private static final int SMALL_BUFFER = 256 << 10;

  private final SelfTestData data = new SelfTestData(16_000);
  private Driver driver;

  abstract Device device();

  @Override
  public boolean isSlow() {
    return true;
  }

  @Override
  protected int tries() {
    return isSlow() ? 20 : 100;
  }

  /** Sessions share a driver, because compiling the kernels takes longer than a test. */
  @BeforeAll
  void openDriver() {
    driver = ((DriverDevice) device()).driver().get();
  }

  @AfterAll
  void closeDriver() {
    if (driver != null) {
      driver.close();
    }
  }

  @Override
  public Driver driver() {
    return driver;
  }

  @Override
  protected Session open(Settings settings) {
    Tiling small = new Tiling(SMALL_BUFFER, 2 * settings.batchBytes(), 1024, 128, 64);
    return session(small);
  }

  @Override
  protected List<Engine> engines() {
    return List.of(Engine.FFBF, Engine.LOOKUP, Engine.DFA, Engine.BFSM);
  }

  @Test
  void passesTheSelfTest() {
    try (Session session = device().open()) {
      assertThat(SelfTest.run(session, isSlow() ? 4 << 10 : 256 << 10))
          .hasSize(10)
          .allSatisfy(result -> assertThat(result.failure()).isNull());
    }
  }

  @Test
  void scansAnyRangeAsTheCpuDoes() {
    byte[] text = data.text();
    Random random = new Random(1);
    try (Session session = session(TINY)) {
      Answers.Loaded filter = Answers.load(session, data.filter());
      for (Engine engine : List.of(Engine.DFA, Engine.BFSM)) {
        AutomatonTables tables = data.automaton(engine);
        Answers.Loaded automaton = Answers.load(session, tables);
        for (int size : new int[] {0, 1, 4, 15, 16, 17, 32, 33, 512, 513, 3993, 4033, 15_000}) {
          int from = random.nextInt(data.length() - size);
          int to = from + size;
          int limit = Math.min(data.length(), to + random.nextInt(3) * random.nextInt(1000));
          assertThat(Answers.hits(filter, text, from, to))
              .isEqualTo(Answers.hits(Answers.load(CPU, data.filter()), text, from, to));
          assertThat(Answers.marks(automaton, text, from, to, limit))
              .isEqualTo(Answers.marks(Answers.load(CPU, tables), text, from, to, limit));
        }
      }
    }
  }

  @Test
  void declinesATextWhoseHitsOverflow() {
    try (Session session = session(TINY)) {
      LoadedTable all = session.load(Answers.passingAll(64));
      assertThat(BlockingScan.ofText(session, all, data.text(), 3, 1003, (position, window) -> {}))
          .isFalse();
      assertThat(Answers.hits(new Answers.Loaded(session, all), data.text(), 3, 13)).hasSize(55);
    }
  }

  @Test
  void siftsMoreKeysThanABufferHolds() {
    try (Session session = session(TINY)) {
      for (int fed : new int[] {0, 1, 1500}) {
        assertThat(Answers.sifted(session, 3000, fed, 257))
            .isEqualTo(Answers.sifted(CPU, 3000, fed, 257));
      }
    }
  }

  /** Every byte is a mark and every guess is wrong: the worst case of repairing and of emitting. */
  @ParameterizedTest
  @EnumSource(names = {"DFA", "BFSM"})
  void findsTheLongestPatternInTextThatRepeatsIt(Engine engine) {
    // The shorter one is still longer than what a thread repairs in one launch.
    int longest = isSlow() ? 70_000 : Patterns.LONGEST;
    int length = longest + longest / 3;
    byte[] text = new byte[length + DeviceText.PADDING];
    Arrays.fill(text, (byte) 'a');
    AutomatonTables tables = prefixesOf(text, engine, 1, longest);
    try (Session session = session(Tiling.DEFAULT)) {
      long[] marks = Answers.marks(Answers.load(session, tables), text, 0, length, length);
      assertThat(marks.length).isEqualTo(length);
      assertThat(
              Arrays.mismatch(
                  marks, Answers.marks(Answers.load(CPU, tables), text, 0, length, length)))
          .isEqualTo(-1);
    }
  }

  /** Matches are so few that those of a launch are fetched at once. */
  @Test
  void searchesSparseTextAsTheNaiveMatcherDoes() {
    for (int seed = 0; seed < 12; seed++) {
      Scenario scenario = sparse(seed);
      NaiveMatcher naive = new NaiveMatcher(scenario);
      try (Session session = session(TINY);
          Harness harness = new Harness(scenario, session)) {
        assertThat(harness.matches()).as("seed %d", seed).isEqualTo(naive.matches());
        assertThat(harness.lines()).as("seed %d", seed).isEqualTo(naive.lines());
        assertThat(harness.lineCount()).as("seed %d", seed).isEqualTo(naive.lines().size());
      }
    }
  }

  /** Lines and batches start anywhere in a stream, and nearly every byte is a mark. */
  @ParameterizedTest
  @EnumSource(names = {"DFA", "BFSM"})
  void countsDenseMatchesOnTheDevice(Engine engine) {
    StringBuilder text = new StringBuilder();
    new Random(3).ints(6000, 0, 12).forEach(i -> text.append("aaaabbbcccc\n".charAt(i)));
    Scenario scenario =
        new Scenario(
            List.of("a", "ab", "abc", "bb", "cabca"),
            List.of(text.toString()),
            MatchRules.EXACT,
            MatchKind.OVERLAPPING,
            Settings.defaults().withEngine(engine).withThreads(2),
            Workload.unsampled(text.length()),
            false);
    try (Session session = session(TINY);
        Harness harness = new Harness(scenario, session);
        Harness onCpu = new Harness(scenario, CPU)) {
      assertThat(harness.total()).isEqualTo(onCpu.total());
      assertThat(harness.counts()).isEqualTo(onCpu.counts());
      assertThat(harness.lineCount()).isEqualTo(onCpu.lineCount());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DFA", "BFSM"})
  void countsEachBatchOfALaunchApart(Engine engine) {
    StringBuilder text = new StringBuilder();
    new Random(4).ints(20_000, 0, 8).forEach(i -> text.append("aaabbcc\n".charAt(i)));
    Scenario scenario =
        new Scenario(
            List.of("a", "ab", "abc", "a\nb", "\n", "\nc", "cabca"),
            List.of(text.toString(), text.substring(7000), "a", text.substring(15_000)),
            MatchRules.EXACT,
            MatchKind.OVERLAPPING,
            Settings.defaults().withEngine(engine).withThreads(3).withBatchBytes(1500),
            Workload.UNKNOWN,
            false);
    try (Session session = session(new Tiling(1 << 14, 9000, 1024, 64, 8));
        Harness harness = new Harness(scenario, session);
        Harness onCpu = new Harness(scenario, CPU)) {
      assertThat(harness.total()).isEqualTo(onCpu.total());
      assertThat(harness.counts()).isEqualTo(onCpu.counts());
      // Marks would take over four bytes for each of the text's, in each search.
      assertThat(session.traffic().bytesFromDevice()).isLessThan(4L * 38_000);
    }
  }

  @Test
  void servesMoreThreadsThanItHasSlots() {
    List<String> expected = Answers.all(CPU, data);
    try (Session session = session(TINY)) {
      Parallel.run(6, () -> assertThat(Answers.all(session, data)).isEqualTo(expected));
    }
  }

  @Test
  void fitsADeviceWithLittleMemory() {
    Driver.Limits little = new Driver.Limits(200_000, 2048, driver.limits().groupSize(), 4);
    try (Session session = new DeviceSession(new WatchedDriver(driver, little), Tiling.DEFAULT)) {
      assertThat(session.launchBytes()).isLessThan(200_000);
      assertThat(Answers.all(session, data)).isEqualTo(Answers.all(CPU, data));
      assertThatThrownBy(() -> session.load(new FilterTables(List.of(), new long[25_001])))
          .isInstanceOf(BackendException.class)
          .hasMessageContaining("largest allocation");
    }
  }

  @Test
  void refusesCallsAfterClosingAndReleasesNothingTwice() {
    WatchedDriver watched = new WatchedDriver(driver);
    Session session = new DeviceSession(watched, TINY);
    Answers.Loaded scanner = Answers.load(session, data.filter());
    LoadedTable second = session.load(new SecondFilterTable(new long[1], 1));
    session.close();
    session.close();
    second.close();
    assertThat(watched.held()).isZero();
    assertThatThrownBy(() -> Answers.hits(scanner, data.text(), 0, 100))
        .isInstanceOf(BackendException.class);
  }

  /** A whole search, with the device failing at the first, the last and many steps between. */
  @ParameterizedTest
  @EnumSource
  void losesNothingWhenTheDeviceFails(Step step) {
    for (Engine engine : isSlow() ? List.of(Engine.FFBF, Engine.DFA) : engines()) {
      Scenario scenario = manyBatches(engine);
      List<Found> expected = new NaiveMatcher(scenario).matches();
      assertThat(expected).hasSizeGreaterThan(100);
      WatchedDriver sound = new WatchedDriver(driver);
      assertThat(searchFallingBack(scenario, sound, new ArrayList<>())).isEqualTo(expected);
      int steps = sound.count(step);
      int failures = 0;
      for (int allowed : pointsOfFailure(steps)) {
        WatchedDriver failing = new WatchedDriver(driver).failing(step, allowed);
        List<String> warnings = new CopyOnWriteArrayList<>();
        assertThat(searchFallingBack(scenario, failing, warnings)).isEqualTo(expected);
        // Threads may need fewer buffers in one run than in another.
        assertThat(warnings).hasSize(failing.count(step) > allowed ? 1 : 0);
        assertThat(failing.held()).isZero();
        failures += warnings.size();
      }
      assertThat(failures).isPositive();
    }
  }

  @ParameterizedTest
  @EnumSource
  void endsAForcedRunWhenTheDeviceFails(Step step) {
    Scenario scenario = manyBatches(Engine.FFBF);
    WatchedDriver failing = new WatchedDriver(driver).failing(step, 0);
    Session device = new DeviceSession(failing, TINY);
    assertThatThrownBy(() -> search(scenario, Answers.pool("test", device, null)))
        .isInstanceOf(TrawlException.class)
        .hasMessage("the test backend failed: injected at " + step + "; try again");
    assertThat(failing.held()).isZero();
  }

  private int[] pointsOfFailure(int steps) {
    return isSlow()
        ? new int[] {0, steps / 2}
        : IntStream.concat(
                IntStream.of(0),
                IntStream.iterate(1, n -> n < steps, n -> 2 * n).map(n -> steps - n))
            .toArray();
  }

  private Session session(Tiling tiling) {
    return new DeviceSession(new WatchedDriver(driver), tiling);
  }

  private static List<Found> searchFallingBack(
      Scenario scenario, Driver watched, List<String> warnings) {
    Session device = new DeviceSession(watched, TINY);
    return search(scenario, Answers.pool("test", device, warnings::add));
  }

  private static List<Found> search(Scenario scenario, DevicePool pool) {
    try (pool;
        Harness harness = new Harness(scenario, pool)) {
      return harness.matches();
    }
  }

  static Scenario manyBatches(Engine engine) {
    Random random = new Random(2);
    StringBuilder text = new StringBuilder();
    random.ints(12_000, 'a', 'z').forEach(text::appendCodePoint);
    List<String> patterns =
        random.ints(150, 0, 11_900).mapToObj(at -> text.substring(at, at + 8 + at % 60)).toList();
    return new Scenario(
        patterns,
        List.of(text.toString()),
        MatchRules.EXACT,
        MatchKind.OVERLAPPING,
        Settings.defaults().withEngine(engine).withThreads(2).withBatchBytes(1000),
        Workload.unsampled(text.length()),
        false);
  }

  /** Patterns at the edges of lines and batches, between lines that may be longer than a batch. */
  private Scenario sparse(int seed) {
    Random random = new Random(seed);
    List<String> patterns =
        List.of("ab", "abc", "abcdefghijkl", "bcdefghijklmnopqrstuvwxyz", "l\nab");
    StringBuilder text = new StringBuilder();
    while (text.length() < 12_000) {
      text.append("=".repeat(random.nextInt(Scenario.pick(random, List.of(2, 100, 2000, 4000)))));
      text.append(Scenario.pick(random, List.of("\n", "\n", "x", "")));
      text.append(Scenario.pick(random, patterns)).append(random.nextBoolean() ? "\n" : "");
    }
    MatchRules.Boundary boundary = Scenario.pick(random, List.of(MatchRules.Boundary.values()));
    return new Scenario(
        patterns.subList(random.nextInt(3), 4 + random.nextInt(2)),
        List.of(text.toString()),
        new MatchRules(false, seed % 3 == 0 ? boundary : MatchRules.Boundary.NONE, false),
        Scenario.pick(random, List.of(MatchKind.values())),
        Settings.defaults()
            .withEngine(engines().get(seed % engines().size()))
            .withThreads(1 + seed % 3),
        Workload.unsampled(text.length()),
        false);
  }

  static AutomatonTables prefixesOf(byte[] text, Engine engine, int... lengths) {
    try (PatternSpool spool = new PatternSpool(Long.MAX_VALUE, Sizes.MIB)) {
      for (int length : lengths) {
        spool.add(text, 0, length);
      }
      PatternSet set =
          PatternSet.ofLengths(
              Patterns.survey(spool.finish(), MatchRules.EXACT, 1), 1, Integer.MAX_VALUE, 1);
      return Automaton.build(set, engine, Workload.unsampled(1000), Sizes.GIB, Settings.defaults())
          .tables();
    }
  }
}
