package dev.trawl.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that all modes share: which workloads, where they are, and where results go. */
final class Workspace {
  /** The folder for all that is made on the way. */
  static final Path HOME = Path.of(System.getProperty("bench.home", "target/bench"));

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Use DIR/NAME.pat and DIR/NAME.in as they are, and generate those it lacks.")
  private @Nullable Path data;

  @Option(names = "--seed", paramLabel = "N", description = "Seed of what is generated (1).")
  private long seed = 1;

  @Option(names = "--scale", paramLabel = "X", description = "Size of what is generated (1).")
  private double scale = 1;

  @Option(
      names = "--only",
      paramLabel = "NAME",
      split = ",",
      description = "Some of the workloads: ${COMPLETION-CANDIDATES}")
  private List<Workload> only = new ArrayList<>();

  @Option(names = "--out", paramLabel = "DIR", description = "Where results go (target/bench).")
  private Path out = HOME;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Print this help.")
  boolean help;

  List<Workload> workloads() {
    return Stream.of(Workload.values())
        .filter(workload -> only.isEmpty() || only.contains(workload))
        .toList();
  }

  Setting setting() throws IOException, InterruptedException {
    String version = new Invocation(Script.of("trawl --version"), HOME).print();
    return new Setting(
        Host.current(),
        version.lines().findFirst().orElseThrow().replace("trawl ", ""),
        data != null ? "the files in " + data : "seed " + seed + ", scale " + scale);
  }

  /** The folder with the workload's files, which are generated if they are missing. */
  Path provide(Workload workload) throws IOException, InterruptedException {
    if (!(scale > 0)) {
      throw new IllegalArgumentException("--scale must be above 0");
    }
    Path folder = data != null ? data : HOME.resolve("seed-" + seed + "-scale-" + scale);
    workload.dataset.provide(folder, seed, scale);
    if (workload.form != Form.GENERATED) {
      workload
          .invoke(Script.of("").needing("$TEXT", workload.form.recipe), folder)
          .with("SOURCE", workload.dataset.textIn(folder).getFileName().toString())
          .print();
    }
    return folder.toAbsolutePath();
  }

  Path result(String name) throws IOException {
    if (!Files.isDirectory(out)) {
      Files.createDirectories(out);
    }
    return out.resolve(name);
  }
}
