package dev.trawl.cli.job;

import static java.util.Objects.requireNonNull;

import dev.trawl.Engine;
import dev.trawl.cli.frame.Console;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.internal.base.SerialClock;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.searcher.Searcher;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The options that say how a search may use the machine and what it tells of itself. */
public final class ResourceOptions {
  public static final Option ENGINE =
      new Option("--engine=NAME", "auto (the default), ffbf, lookup, dfa, nfa or bfsm");
  public static final Option THREADS =
      new Option("-j, --threads=N", "use N threads (default: one for each core)");
  public static final Option MEMORY =
      new Option("--memory=SIZE", "keep within SIZE, such as 512M (default: 1G)");
  private static final Option BACKEND =
      new Option("--backend=NAME", "auto, cpu, opencl or cuda (default: $TRAWL_BACKEND)");
  private static final Option DEVICE =
      new Option("--device=N,...", "use these of 'trawl devices', or all");
  public static final Option STATS =
      new Option("--stats", "end standard error with a line of JSON statistics");
  public static final Option SUMMARY =
      new Option("--summary=FILE", "write how much was read and selected, as JSON");
  private static final Option PROGRESS = new Option("--progress", "show a progress bar");
  private static final Option NO_PROGRESS = new Option("--no-progress", "never show one");
  public static final Option EXIT_ZERO =
      new Option("--exit-zero", "exit with 0, and not 1, if nothing is selected");

  public static final Manual.Section OPTIONS =
      new Manual.Section(
          "Resources",
          List.of(
              BACKEND,
              DEVICE,
              ENGINE,
              THREADS,
              MEMORY,
              STATS,
              SUMMARY,
              PROGRESS,
              NO_PROGRESS,
              EXIT_ZERO));

  /** Those that bear on how tables are built. */
  public static final Manual.Section BUILD_OPTIONS =
      new Manual.Section("Resources", List.of(BACKEND, ENGINE, THREADS, MEMORY, STATS));

  private static final int MOST_THREADS = 1024;

  private final Console console;
  private final Searcher.Options options;
  private final @Nullable SerialClock clock;
  private final Progress progress;
  private final long started;

  public ResourceOptions(Arguments arguments, Console console) {
    this.console = console;
    Settings defaults = Settings.defaults();
    long threads = Math.min(MOST_THREADS, arguments.number(THREADS, 1, defaults.threads()));
    Settings settings =
        defaults
            .withEngine(arguments.choice(ENGINE, Engine.values(), Engine.AUTO))
            .withThreads((int) threads)
            .withMemory(budget(arguments))
            .withAffordableThreads()
            .withLargeBatches();
    String usual =
        Objects.requireNonNullElse(console.variable("TRAWL_BACKEND"), Searcher.Options.AUTO);
    String backend = arguments.word(BACKEND, usual).text();
    options = new Searcher.Options(settings, backend, devices(arguments), console::warn, false);
    clock = arguments.has(STATS) ? SerialClock.start() : null;
    started = System.nanoTime();
    boolean unasked =
        !arguments.has(NO_PROGRESS) && console.errIsTerminal() && !console.outIsTerminal();
    progress = new Progress(console, arguments.prevails(PROGRESS, NO_PROGRESS), unasked);
  }

  public Settings settings() {
    return options.settings();
  }

  public Progress progress() {
    return progress;
  }

  public Searcher.Options options() {
    return options;
  }

  public void watch(Searcher searcher, long storedBytes, Runnable search) {

    progress.during(searcher, storedBytes, search);
    console.out().flush();
    if (clock != null) {
      SerialClock.Reading time = clock.stop();
      console.errorLine(
          StatsLine.of(requireNonNull(searcher.statistics()), settings().threads(), started, time));
    }
  }

  /** Prints the statistics of a command that only builds. */
  public void reportBuild() {
    if (clock != null) {
      SerialClock.Reading time = clock.stop();
      console.errorLine(StatsLine.ofBuild(settings().threads(), started, time));
    }
  }

  private static List<Integer> devices(Arguments arguments) {
    if (!arguments.has(DEVICE)) {
      return List.of();
    }
    String value = arguments.word(DEVICE, "").text();
    if (value.equals("all")) {
      return Searcher.Options.ALL_DEVICES;
    }
    Set<Integer> numbers = new LinkedHashSet<>();
    for (String number : value.split(",", -1)) {
      if (!number.matches("\\+?[0-9]{1,9}")) {
        throw arguments.invalid(
            requireNonNull(arguments.last(DEVICE)), "device numbers such as 0 or 0,1, or all");
      }
      numbers.add(Integer.valueOf(number));
    }
    return List.copyOf(numbers);
  }

  private static long budget(Arguments arguments) {
    long asked = arguments.size(MEMORY, Settings.DEFAULT_MEMORY);
    if (asked < Sizes.MIB) {
      throw arguments.invalid(requireNonNull(arguments.last(MEMORY)), "a size of at least 1M");
    }
    long heap = Runtime.getRuntime().maxMemory();
    long own = Math.max(asked - Settings.JVM_BYTES, asked / 4);
    return Math.min(Math.max(own, Settings.LEAST_MEMORY), heap / 3 * 2);
  }
}
