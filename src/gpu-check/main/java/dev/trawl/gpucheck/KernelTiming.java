package dev.trawl.gpucheck;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a workload's own command on the {@link TimedBackend}, and reports what crossed the bus and
 * each kernel that was launched. It knows no table and no kernel by name.
 */
record KernelTiming(String backend, TimedCommand workload) implements ProcessTiming.Sequel {
  static final String TRAFFIC = "Traffic";
  static final String KERNELS = "Kernels alone";

  /** The archive has the command line's jars on this process's class path. */
  static final String COMMAND_LINE = "dev.trawl.cli.Main";

  @Override
  public List<Row> measure(Turn turn, SearchRun cpu) throws IOException {
    Path folder = turn.workspace().folder();
    Path text = workload.textIn(folder);
    List<String> command = Worker.java(folder);
    command.addAll(TimedBackend.properties(backend, turn.rowsFile()));
    command.add(COMMAND_LINE);
    command.addAll(List.of((workload.command + " " + workload.kernelOptions).split(" ")));
    SearchRun run =
        SearchRun.of(turn, command, TimedBackend.NAME, workload, List.of(text)).agreeingWith(cpu);

    List<Row> timed = turn.workerRows();
    Row traffic =
        new Row()
            .with(Page.SECTION, TRAFFIC)
            .with("deviceRan", run.partsOnDevice())
            .with("textBytes", Files.size(text));
    traffic.values().putAll(timed.get(0).values());
    List<Row> rows = new ArrayList<>();
    rows.add(traffic.with("shareBack", traffic.number("bytesBack") / Files.size(text)));
    double gigabytes = run.stats().number("hostCopiedBytes") / 1e9;
    for (Row kernel : timed.subList(1, timed.size())) {
      rows.add(
          kernel
              .with(Page.SECTION, KERNELS)
              .with("gigabytesPerSecond", gigabytes / kernel.number("seconds")));
    }
    return rows;
  }
}
