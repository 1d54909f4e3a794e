package dev.trawl.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.trawl.bench.Result.Rival;
import dev.trawl.datasets.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bin/bench}: Trawl beside its peers on each workload. */
@Command(
    name = "bin/bench",
    sortOptions = false,
    description = {
      "Time Trawl and its peers, and write results.json, results.md and chart.svg.",
      "The exit status is 1 if any answers differ."
    },
    subcommands = {
      SerialShares.class,
      Ideas.class,
      Microbenchmarks.class,
      Generation.class,
      Sweep.class,
      HostRemoval.class
    })
final class Comparison implements Callable<Integer> {
  @Mixin private Workspace workspace = new Workspace();

  @Option(names = "--runs", paramLabel = "N", description = "Runs to take the median of (3).")
  private int runs = 3;

  @Option(names = "--peer-runs", paramLabel = "N", description = "The same for peers (--runs).")
  private @Nullable Integer peerRuns;

  @Option(
      names = "--once-over",
      paramLabel = "SECONDS",
      description = "Run a peer only once if it takes longer (10).")
  private double onceOver = 10;

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "Cut a run off (120).")
  private int timeout = 120;

  @Option(names = "--yardstick-only", description = "Run only the first peer of each workload.")
  private boolean yardstickOnly;

  @Option(
      names = "--peers",
      paramLabel = "NAME",
      split = ",",
      description = "Run only these peers: ${COMPLETION-CANDIDATES}.")
  private List<Tool> tools = new ArrayList<>();

  @Option(names = "--update", description = "Keep the other workloads and peers of results.json.")
  private boolean update;

  @Override
  public Integer call() throws IOException, InterruptedException {
    ObjectMapper mapper = new ObjectMapper();
    Path json = workspace.result("results.json");
    Report report = new Report(workspace.setting(), List.of());
    if (update && Files.exists(json)) {
      Report earlier = mapper.readValue(json.toFile(), Report.class);
      report.setting().requireSame(earlier.setting(), json);
      report = earlier;
    }
    for (Workload workload : workspace.workloads()) {
      System.err.print(workload.label() + ": ");
      Result result = measure(workload, workspace.provide(workload));
      System.err.println(
          result.allCores().describeTime()
              + result.rivals().stream()
                  .map(
                      rival -> "; " + rival.peer().tool.title + " " + rival.timing().describeTime())
                  .collect(joining()));
      // Written each time, so that an interrupted run keeps what it has.
      report = report.with(result);
      mapper.writerWithDefaultPrettyPrinter().writeValue(json.toFile(), report);
      Files.writeString(workspace.result("results.md"), report.markdown());
      Files.writeString(workspace.result("chart.svg"), new Chart(report).svg());
    }
    System.out.print(report.markdown());
    return report.results().stream().allMatch(Result::sound) ? 0 : 1;
  }

  private Result measure(Workload workload, Path folder) throws IOException, InterruptedException {
    Stopwatch stopwatch = new Stopwatch(timeout);
    Invocation trawl = workload.trawl("", folder);
    Series allCores = new Series(trawl, runs);
    Series oneThread = new Series(workload.trawl("-j1", folder), runs);
    Map<Peer, Series> peers = new LinkedHashMap<>();
    for (Peer peer : yardstickOnly ? workload.peers.subList(0, 1) : workload.peers) {
      if (peer.tool.installed() && (tools.isEmpty() || tools.contains(peer.tool))) {
        Invocation invocation = workload.invoke(peer.script, folder);
        peers.put(peer, new Series(invocation, peerRuns != null ? peerRuns : runs, onceOver));
      }
    }
    List<Series> all = new ArrayList<>(List.of(allCores, oneThread));
    all.addAll(peers.values());

    stopwatch.time(trawl); // Brings the files into the page cache.
    Series.runInTurns(all, stopwatch);

    // A peer may count occurrences where the workload counts lines, so Trawl is asked again.
    Map<Question, Timing> asked = new EnumMap<>(Map.of(workload.question, allCores.median()));
    List<Rival> rivals = new ArrayList<>();
    for (Map.Entry<Peer, Series> entry : peers.entrySet()) {
      Peer peer = entry.getKey();
      Timing timing = entry.getValue().median();
      Long trawlAnswer = null;
      if (peer.question != null && timing.finished()) {
        Timing again = asked.get(peer.question);
        if (again == null) {
          again = stopwatch.time(workload.invoke(peer.question.script, folder));
          asked.put(peer.question, again);
        }
        trawlAnswer = again.answer();
      }
      rivals.add(new Rival(peer, peer.tool.version(), timing, trawlAnswer));
    }
    return new Result(
        workload,
        countPatterns(workload.dataset.patternsIn(folder)),
        sizeOf(workload.textIn(folder)),
        Answer.read(folder, workload.label()).orElse(null),
        allCores.median(),
        oneThread.median(),
        rivals);
  }

  /** The lines of a list, or the records of a FASTA file. */
  private static long countPatterns(Path file) throws IOException {
    boolean fasta;
    try (Stream<String> lines = Files.lines(file, ISO_8859_1)) {
      fasta = lines.limit(2).collect(joining("\n")).matches(">\\w+\n[ACGT]+");
    }
    try (Stream<String> lines = Files.lines(file, ISO_8859_1)) {
      return lines.filter(line -> !fasta || line.startsWith(">")).count();
    }
  }

  /** The size of a file, or of the files in a folder. */
  private static long sizeOf(Path text) throws IOException {
    try (Stream<Path> files = Files.walk(text)) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }
}
