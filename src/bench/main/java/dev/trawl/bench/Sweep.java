package dev.trawl.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.trawl.datasets.SweepData;
import dev.trawl.datasets.TextKind;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bin/bench sweep}: looks for the workloads on which Trawl is slow or chooses badly. */
@Command(
    name = "sweep",
    sortOptions = false,
    description = {
      "Time many kinds of list and text against md5sum and the forced engines.",
      "Writes sweep.json, sweep.md and sweep.svg. The exit status is 1 if any outputs differ or"
          + " auto does not finish."
    })
final class Sweep implements Callable<Integer> {
  @Option(
      names = "--cells",
      paramLabel = "CELL",
      split = ",",
      description = "Numbers, or values such as text=hex,mode=-x,list=1M,length=3-40,share=50%%.")
  private List<String> terms = new ArrayList<>();

  @Option(names = "--list", description = "Print the cells, and run nothing.")
  private boolean listOnly;

  @Option(names = "--size", paramLabel = "SIZE", description = "Size of each text (200M).")
  private String size = "200M";

  @Option(names = "--seed", paramLabel = "N", description = "Seed of the cells and data (1).")
  private long seed = 1;

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "Cut auto off (30).")
  private int timeout = 30;

  @Option(names = "--trawl", paramLabel = "FILE", description = "Time this launcher.")
  private String launcher = System.getProperty("bench.trawl", "trawl");

  @Option(names = "--keep", description = "Keep each cell's files, in DIR/sweep-NUMBER.")
  private boolean keep;

  @Option(names = "--out", paramLabel = "DIR", description = "Where results go (target/bench).")
  private Path out = Workspace.HOME;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Print this help.")
  boolean help;

  @Override
  public Integer call() throws IOException, InterruptedException {
    int textBytes = parseSize(size);
    List<Cell> cells = PairwiseDesign.select(PairwiseDesign.cells(seed), terms);
    if (listOnly) {
      cells.forEach(cell -> System.out.println(SweepReport.describe(cell)));
      return 0;
    }
    // Each cell runs in its own folder.
    String trawl =
        launcher.contains("/") ? Path.of(launcher).toAbsolutePath().toString() : launcher;
    // A launcher's first run writes its class-data archive, which must not be timed.
    new ProcessBuilder(trawl, "--version").inheritIO().start().waitFor();
    List<CellResult> results = new ArrayList<>();
    SweepReport report = new SweepReport(Host.current(), seed, textBytes, results);
    for (TextKind kind : cells.stream().map(Cell::kind).distinct().toList()) {
      SweepData data = new SweepData(kind, seed, textBytes);
      for (Cell cell : cells.stream().filter(cell -> cell.kind() == kind).toList()) {
        CellResult result = measure(trawl, cell, data);
        System.out.println(SweepReport.progress(result));
        results.add(result);
        // Written each time, so that an interrupted run keeps what it has.
        write(report);
      }
    }
    System.out.print("\n" + report.summary());
    return results.stream().allMatch(CellResult::sound) ? 0 : 1;
  }

  static int parseSize(String size) {
    Matcher parts = Pattern.compile("(?i)([1-9]\\d{0,9})([kmg]?)").matcher(size);
    if (parts.matches()) {
      int power = parts.group(2).isEmpty() ? 0 : "kKmMgG".indexOf(parts.group(2)) / 2 + 1;
      double bytes = Long.parseLong(parts.group(1)) * Math.pow(1000, power);
      if (bytes <= 2e9) {
        return (int) bytes;
      }
    }
    throw new IllegalArgumentException("--size " + size + ": give a size such as 200M, up to 2G");
  }

  private CellResult measure(String trawl, Cell cell, SweepData data)
      throws IOException, InterruptedException {
    Path folder = Files.createDirectories(out.resolve("sweep-" + cell.number())).toAbsolutePath();
    try {
      try (OutputStream list = Files.newOutputStream(folder.resolve(CellRunner.LIST));
          OutputStream text = Files.newOutputStream(folder.resolve(CellRunner.TEXT))) {
        data.writeList(cell.shape(), list);
        data.writeText(cell.shape(), text);
      }
      return new CellRunner(trawl, folder, timeout).measure(cell);
    } finally {
      if (!keep) {
        try (Stream<Path> files = Files.walk(folder)) {
          for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
            Files.delete(file);
          }
        }
      }
    }
  }

  private void write(SweepReport report) throws IOException {
    new ObjectMapper()
        .writerWithDefaultPrettyPrinter()
        .writeValue(out.resolve("sweep.json").toFile(), report);
    Files.writeString(out.resolve("sweep.md"), report.markdown());
    Files.writeString(out.resolve("sweep.svg"), new HeatMap(report).svg());
  }
}
