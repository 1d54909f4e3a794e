package dev.trawl.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.gpu.Timeline.Call;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.Session;
import dev.trawl.spi.Traffic;
import dev.trawl.testing.Harness;
import dev.trawl.testing.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What a search asks of the stand-in driver. All figures are counts, or times on its simulated
 * clock. None says how fast a GPU is.
 */
class FeedingTest {
  /** Batches are this many times smaller than real ones, and the simulated rates as much lower. */
  private static final int SCALE = 64;

  private static final Tiling SCALED =
      new Tiling((6 << 20) / SCALE, (4 << 20) / SCALE, 8 << 10, 256, 128);
  private static final int BATCH = SCALED.launchBytes();

  private final Random random = new Random(1);

  @TempDir Path folder;

  /** What loading the tables took, and then the search itself. */
  private Traffic tables;

  private Traffic search;

  @AfterEach
  void driverWasNotMisused() throws IOException {
    StandIn.devices();
    assertThat(StandIn.takeViolations()).isEmpty();
  }

  /** As the benchmark {@code random}: long lines of printable ASCII, of which few match. */
  @Test
  void oneThreadKeepsTheSimulatedBusBusyAndCopiesAFileOnce() throws IOException {
    int batches = 32;
    List<String> patterns = words(3000, 19, 19, ' ', '~');
    String text = lines(batches * BATCH, ' ', '~', patterns, 500);
    assertThat(search(patterns, text, Engine.AUTO, true, Harness::lines)).hasSizeGreaterThan(20);

    assertThat(search.hostCopiedBytes()).isBetween(1L * text.length(), text.length() * 103L / 100);
    assertThat(search.bytesToDevice()).isBetween(1L * text.length(), text.length() * 101L / 100);
    assertThat(search.bytesFromDevice()).isLessThan(text.length() / 100);
    // A launch is of whole batches, so it may run over its size by one.
    assertThat(search.waits()).isBetween(batches * 4L / 5, 1L * batches);
    assertThat(search.launches()).isEqualTo(3 * search.waits());

    Timeline all = Timeline.read();
    assertThat(all.sum("upload", Call::bytes)).isEqualTo(tables.plus(search).bytesToDevice());
    assertThat(all.sum("download", Call::bytes)).isEqualTo(search.bytesFromDevice());
    assertThat(all.named("wait")).hasSize((int) tables.plus(search).waits());

    Timeline scan = all.fromFirst(Kernel.PROBE_WINDOWS);
    double busy = (double) scan.sum("upload", Call::nanos) / scan.nanos();
    System.out.printf("simulated: the bus is busy for %.1f%% of the scan%n", 100 * busy);
    assertThat(busy).isBetween(0.9, 1.0);
    for (String other : List.of("probe_windows", "download")) {
      List<Call> alongside =
          scan.named(other).stream()
              .filter(call -> scan.named("upload").stream().anyMatch(call::overlaps))
              .toList();
      assertThat(alongside).hasSizeGreaterThan(scan.named(other).size() * 9 / 10);
    }
  }

  @Test
  void uploadsABatchOnceForTheFilterAndTheAutomaton() throws IOException {
    List<String> patterns = new ArrayList<>(words(300, 19, 60, 'a', 'z'));
    String text = lines(4 * BATCH, 'a', 'z', patterns, 200);
    patterns.addAll(List.of("qz", "#"));
    assertThat(search(patterns, text, Engine.LOOKUP, true, Harness::matches)).isNotEmpty();
    assertThat(Timeline.read().named("probe_windows")).isNotEmpty();
    assertThat(Timeline.read().named("run_dfa")).isNotEmpty();
    assertThat(search.bytesToDevice()).isLessThan(text.length() * 105L / 100);
  }

  @ParameterizedTest
  @EnumSource(names = {"DFA", "BFSM"})
  void sendsBackLittleOfDenseMatchesThatAreOnlyCountedOrSelected(Engine engine) throws IOException {
    List<String> patterns = List.of("a", "b", "ab", "abc", "cc", "cabca");
    String text = lines(2 * BATCH, 'a', 'c', patterns, 1000);
    for (Function<Harness, ?> reduced :
        List.<Function<Harness, ?>>of(Harness::total, Harness::counts, Harness::lineCount)) {
      search(patterns, text, engine, false, reduced);
      assertThat(search.bytesFromDevice()).isLessThan(text.length() / 5);

      assertThat(search.hostCopiedBytes()).isBetween(1L * text.length(), text.length() * 11L / 10);
    }
  }

  /**
   * The bounds are a little above the counts in the manual, so that a change for the worse shows.
   */
  @ParameterizedTest
  @CsvSource({
    "LOOKUP, probe_windows, 19, 0.17, 0.33",
    "DFA, run_dfa, 6, 0.95, 0.17",
    "BFSM, run_bfsm, 6, 1.45, 0.16"
  })
  void countsEachKernelsGlobalLoads(
      Engine engine, String kernel, int shortest, double mostLoadsPerByte, double leastUse)
      throws IOException {
    List<String> patterns = words(2000, shortest, shortest + 6, 'a', 'z');
    String text = lines(BATCH, 'a', 'z', patterns, 100);
    search(patterns, text, engine, true, Harness::lines);
    Timeline calls = Timeline.read();
    double loads = (double) calls.sum(kernel, Call::loads) / text.length();
    double sectors = calls.sum(kernel, Call::sectors);
    double use = calls.sum(kernel, Call::usedBytes) / (32 * sectors);
    System.out.printf(
        "counted: %s makes %.2f loads and touches %.2f sectors a byte; %.1f sectors a request, %.0f%% used%n",
        kernel,
        loads,
        sectors / text.length(),
        sectors / calls.sum(kernel, Call::requests),
        100 * use);
    assertThat(loads).isBetween(1.0 / 16, mostLoadsPerByte);
    assertThat(use).isBetween(leastUse, 1.0);
  }

  @ParameterizedTest
  @CsvSource({"4, 4", "32, 32", "0, 1"})
  void theProfileTellsCoalescedLoadsFromScatteredOnes(int step, int sectors) throws IOException {
    String ptx =
        TinyKernel.module(
            "mov.u32 %r0, %tid.x; mul.wide.u32 %d0, %r0, "
                + step
                + "; add.s64 %d0, %d0, %out; ld.global.u32 %r1, [%d0];");
    StandIn.running(ptx, 64);
    DriverDevice device =
        (DriverDevice) StandIn.devices("replace 1 0", "threads 64 0", "trace 1 0").get(0);
    try (Driver driver = device.driver().get();
        Driver.Memory memory = driver.allocate(4096);
        Driver.Queue queue = driver.newQueue(8)) {
      queue.launch(Kernel.CLEAR_WORDS, 1, 64, memory);
    }
    Call launch = Timeline.read().named("clear_words").get(0);
    assertThat(List.of(launch.loads(), launch.requests(), launch.sectors()))
        .containsExactly(64L, 2L, 2L * sectors);
  }

  /** Searches a file on one thread, and checks the answer against the CPU's. */
  private <T> T search(
      List<String> patterns, String text, Engine engine, boolean traced, Function<Harness, T> query)
      throws IOException {
    Path file = Files.write(folder.resolve("text"), Scenario.bytes(text));
    Settings settings =
        Settings.defaults().withEngine(engine).withThreads(1).withBatchBytes(BATCH / 4);
    Scenario scenario =
        new Scenario(
            patterns,
            List.of(text),
            MatchRules.EXACT,
            MatchKind.OVERLAPPING,
            settings,
            Workload.unsampled(1 << 30),
            false);
    DriverDevice device =
        (DriverDevice) StandIn.devices("trace " + (traced ? SCALE : 0) + " 0").get(0);
    try (Session session = new DeviceSession(device.driver().get(), SCALED);
        Harness harness = new Harness(scenario, session);
        Harness onCpu = new Harness(scenario, Answers.CPU)) {
      tables = session.traffic();
      T answer = query.apply(harness.reading(List.of(Input.of("text", Content.of(file)))));
      Traffic total = harness.search().devices().traffic();
      search =
          new Traffic(
              total.bytesToDevice() - tables.bytesToDevice(),
              total.bytesFromDevice(),
              total.hostCopiedBytes(),
              total.launches(),
              total.waits() - tables.waits());
      assertThat(answer).isEqualTo(query.apply(onCpu));
      return answer;
    }
  }

  private List<String> words(int count, int shortest, int longest, char first, char last) {
    return Stream.generate(() -> word(random.nextInt(shortest, longest + 1), first, last))
        .limit(count)
        .toList();
  }

  /** Lines of 118 characters, of which one in {@code every} starts with a pattern. */
  private String lines(int bytes, char first, char last, List<String> patterns, int every) {
    StringBuilder text = new StringBuilder();
    for (int line = 1; text.length() < bytes; line++) {
      String start = line % every == 0 ? Scenario.pick(random, patterns) : "";
      text.append(start).append(word(118 - start.length(), first, last)).append('\n');
    }
    return text.substring(0, bytes);
  }

  private String word(int length, char first, char last) {
    StringBuilder word = new StringBuilder();
    random.ints(length, first, last + 1).forEach(word::appendCodePoint);
    return word.toString();
  }
}
