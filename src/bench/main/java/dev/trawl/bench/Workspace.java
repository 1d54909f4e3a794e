package dev.trawl.bench;

import dev.trawl.datasets.Dataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
      description = "Some of the workloads in datasets/README.md, such as random,urls.")
  private List<Dataset> only = new ArrayList<>();

  @Option(names = "--out", paramLabel = "DIR", description = "Where results go (target/bench).")
  private Path out = HOME;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Print this help.")
  boolean help;

  boolean includes(Dataset dataset) {
    return only.isEmpty() || only.contains(dataset);
  }

  /** The folder with the workload's files, which are generated if they are missing. */
  Path provide(Dataset dataset) throws IOException {
    if (!(scale > 0)) {
      throw new IllegalArgumentException("--scale must be above 0");
    }
    Path folder = data != null ? data : HOME.resolve("seed-" + seed + "-scale-" + scale);
    dataset.provide(folder, seed, scale);
    return folder.toAbsolutePath();
  }

  Path result(String name) throws IOException {
    if (!Files.isDirectory(out)) {
      Files.createDirectories(out);
    }
    return out.resolve(name);
  }
}
