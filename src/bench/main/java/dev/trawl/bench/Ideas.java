package dev.trawl.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.trawl.bench.Idea.Variant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bin/bench ideas}: what each optimisation buys. */
@Command(
    name = "ideas",
    sortOptions = false,
    description = "Time Trawl with each idea on and off, and write ideas.json and ideas.md.")
final class Ideas implements Callable<Integer> {
  private static final String OWN_JAVA_OPTIONS =
      System.getenv().getOrDefault("TRAWL_JAVA_OPTS", "");

  @Mixin private Workspace workspace = new Workspace();

  @Option(names = "--runs", paramLabel = "N", description = "Runs to take the median of (3).")
  private int runs = 3;

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "Cut a run off (20).")
  private int timeout = 20;

  /** One way's figures; the size of the tables is given where an engine is forced. */
  record Side(Timing timing, @Nullable Long tableBytes) {}

  record Row(String idea, Workload workload, Side with, Side without) {
    /** Whether neither way failed, and those that finished gave one answer. */
    boolean sound() {
      return with.timing.failure().isEmpty()
          && without.timing.failure().isEmpty()
          && (!with.timing.finished()
              || !without.timing.finished()
              || Objects.equals(with.timing.answer(), without.timing.answer()));
    }
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Idea> ideas =
        Idea.ALL.stream().filter(idea -> workspace.workloads().contains(idea.workload())).toList();
    Map<Workload, Map<Variant, Side>> sides = new EnumMap<>(Workload.class);
    List<Row> rows = new ArrayList<>();
    for (Idea idea : ideas) {
      Map<Variant, Side> measured = sides.get(idea.workload());
      if (measured == null) {
        measured = measure(idea.workload());
        sides.put(idea.workload(), measured);
      }
      rows.add(
          new Row(
              idea.title(),
              idea.workload(),
              requireNonNull(measured.get(idea.with())),
              requireNonNull(measured.get(idea.without()))));
    }
    Host host = Host.current();
    new ObjectMapper()
        .writerWithDefaultPrettyPrinter()
        .writeValue(
            workspace.result("ideas.json").toFile(),
            new TreeMap<>(Map.of("host", host, "ideas", rows)));
    String markdown = "Whole processes on " + host.describe() + ".\n\n" + table(rows);
    Files.writeString(workspace.result("ideas.md"), markdown);
    System.out.print(markdown);
    return rows.stream().allMatch(Row::sound) ? 0 : 1;
  }

  /** Times all the ways in which any idea runs this workload. */
  private Map<Variant, Side> measure(Workload workload) throws IOException, InterruptedException {
    System.err.println("measuring " + workload.label());
    Path folder = workspace.provide(workload);
    Map<Variant, Series> series = new LinkedHashMap<>();
    for (Idea idea : Idea.ALL) {
      if (idea.workload() == workload) {
        for (Variant variant : List.of(idea.with(), idea.without())) {
          Invocation trawl = workload.trawl(variant.options(), folder);
          series.put(
              variant,
              new Series(
                  trawl.with("TRAWL_JAVA_OPTS", OWN_JAVA_OPTIONS + variant.javaOptions()), runs));
        }
      }
    }
    Stopwatch stopwatch = new Stopwatch(timeout);
    stopwatch.time(workload.trawl("", folder)); // Brings the files into the page cache.
    Series.runInTurns(List.copyOf(series.values()), stopwatch);

    Map<Variant, Side> sides = new HashMap<>();
    for (Map.Entry<Variant, Series> entry : series.entrySet()) {
      Variant variant = entry.getKey();
      Script explain =
          Question.trawl("explain --raw " + variant.options())
              .answering("tables of .* \\((\\d+) bytes\\)");
      Long tableBytes =
          variant.forcesEngine() ? stopwatch.time(workload.invoke(explain, folder)).answer() : null;
      sides.put(variant, new Side(entry.getValue().median(), tableBytes));
    }
    return sides;
  }

  private static MarkdownTable table(List<Row> rows) {
    MarkdownTable table =
        new MarkdownTable(
            "idea", "workload", "with", "without", "speed-up", "peak memory", "notes");
    for (Row row : rows) {
      Timing with = row.with().timing();
      Timing without = row.without().timing();
      table.add(
          row.idea(),
          "`" + row.workload().label() + "`",
          with.describeTime(),
          without.describeTime(),
          with.describeRatioTo(without),
          with.describeMemory() + " against " + without.describeMemory(),
          notes(row));
    }
    return table;
  }

  private static String notes(Row row) {
    if (!row.sound()) {
      String failure = (row.with().timing().failure() + " " + row.without().timing().failure());
      return failure.isBlank() ? "THE ANSWERS DIFFER" : failure.strip();
    }
    Long with = row.with().tableBytes();
    Long without = row.without().tableBytes();
    return with == null || without == null
        ? ""
        : "tables of " + Units.bytes(with) + " against " + Units.bytes(without);
  }
}
