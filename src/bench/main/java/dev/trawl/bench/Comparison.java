package dev.trawl.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.trawl.bench.Result.Rival;
import dev.trawl.datasets.Dataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "Cut a run off (120).")
  private int timeout = 120;

  @Option(names = "--yardstick-only", description = "Run only the first peer of each workload.")
  private boolean yardstickOnly;

  @Option(names = "--update", description = "Keep the other workloads' rows of results.json.")
  private boolean update;

  @Override
  public Integer call() throws IOException, InterruptedException {
    ObjectMapper mapper = new ObjectMapper();
    Path json = workspace.result("results.json");
    Report report = new Report(Host.current(), List.of());
    if (update && Files.exists(json)) {
      Report earlier = mapper.readValue(json.toFile(), Report.class);
      if (!earlier.host().equals(report.host())) {
        throw new IOException(json + " is from another machine: " + earlier.host().describe());
      }
      report = earlier;
    }
    for (Dataset dataset : Dataset.values()) {
      if (workspace.includes(dataset) && Yardstick.of(dataset).isPresent()) {
        System.err.print(dataset.label() + ": ");
        Result result = measure(dataset, workspace.provide(dataset));
        System.err.println(Chart.caption(result.allCores(), result.baseline().timing()));
        // Written each time, so that an interrupted run keeps what it has.
        report = report.with(result);
        mapper.writerWithDefaultPrettyPrinter().writeValue(json.toFile(), report);
        Files.writeString(workspace.result("results.md"), report.markdown());
        Files.writeString(workspace.result("chart.svg"), new Chart(report).svg());
      }
    }
    System.out.print(report.markdown());
    return report.results().stream().allMatch(Result::sound) ? 0 : 1;
  }

  private Result measure(Dataset dataset, Path folder) throws IOException, InterruptedException {
    Yardstick yardstick = Yardstick.of(dataset).orElseThrow();
    Stopwatch stopwatch = new Stopwatch(timeout);
    Invocation trawl = yardstick.question().ofTrawl(dataset, folder, "");
    Series allCores = new Series(trawl, runs);
    Series oneThread = new Series(yardstick.question().ofTrawl(dataset, folder, "-j1"), runs);
    Map<Peer, Series> peers = new LinkedHashMap<>();
    for (Peer peer : yardstickOnly ? yardstick.peers().subList(0, 1) : yardstick.peers()) {
      peers.put(peer, new Series(peer.on(dataset, folder), peerRuns != null ? peerRuns : runs));
    }
    List<Series> all = new ArrayList<>(List.of(allCores, oneThread));
    all.addAll(peers.values());

    stopwatch.time(trawl); // Brings the files into the page cache.
    Series.runInTurns(all, stopwatch);

    List<Rival> rivals = new ArrayList<>();
    for (Map.Entry<Peer, Series> entry : peers.entrySet()) {
      Timing timing = entry.getValue().median();
      // A peer may count occurrences where the workload counts lines, so Trawl is asked again.
      Question question = entry.getKey().question;
      Long trawlAnswer =
          question != null && timing.finished()
              ? stopwatch.time(question.ofTrawl(dataset, folder, "")).answer()
              : null;
      rivals.add(new Rival(entry.getKey(), timing, trawlAnswer));
    }
    return new Result(
        dataset,
        countPatterns(dataset.patternsIn(folder)),
        sizeOf(dataset.textIn(folder)),
        readAnswer(dataset.answerIn(folder)),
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

  private static @Nullable Long readAnswer(Path file) throws IOException {
    return Files.exists(file) ? Long.valueOf(Files.readString(file).strip()) : null;
  }
}
