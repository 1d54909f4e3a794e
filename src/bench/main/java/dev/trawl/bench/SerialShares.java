package dev.trawl.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bin/bench serial}: how much of each workload more threads cannot share. */
@Command(
    name = "serial",
    sortOptions = false,
    description = {
      "Run each workload once with --stats and its input named ten times, and write the serial"
          + " share of its CPU time to serial.json and serial.md.",
      "Takes 25 GB of disk for the output of 'rows' while it runs."
    })
final class SerialShares implements Callable<Integer> {
  private static final int TIMES = 10;
  private static final ObjectMapper JSON = new ObjectMapper();

  @Mixin private Workspace workspace = new Workspace();

  @Option(names = "--update", description = "Keep the other workloads' rows of serial.json.")
  private boolean update;

  record Share(long cpuMillis, long serialMillis) {
    /** From the line of statistics that ends what Trawl printed. */
    static Share of(String printed) throws IOException {
      var statistics = JSON.readTree(printed.substring(printed.lastIndexOf("\n{") + 1));
      return new Share(
          statistics.required("cpuMillis").asLong(), statistics.required("serialMillis").asLong());
    }

    /** Rounded up, since it is a bound. */
    String describe() {
      return String.format(
          Locale.ROOT, "%.1f%%", Math.ceil(1000.0 * serialMillis / cpuMillis) / 10);
    }
  }

  record Shares(Setting setting, SortedMap<Workload, Share> workloads) {
    String markdown() {
      MarkdownTable table = new MarkdownTable("workload", "CPU time", "serial share, at most");
      workloads.forEach(
          (workload, share) ->
              table.add(
                  "`" + workload.label() + "`",
                  Units.seconds(share.cpuMillis / 1e3),
                  share.describe()));
      return setting.describe()
          + "\nOne run of each, with the input named ten times. A share is an upper bound on the"
          + " part of the CPU time that more threads cannot divide. It is no measured speed-up.\n\n"
          + table;
    }
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path json = workspace.result("serial.json");
    Shares shares = new Shares(workspace.setting(), new TreeMap<>());
    if (update && Files.exists(json)) {
      Shares earlier = JSON.readValue(json.toFile(), Shares.class);
      shares.setting.requireSame(earlier.setting, json);
      shares.workloads.putAll(earlier.workloads);
    }
    for (Workload workload : workspace.workloads()) {
      System.err.print(workload.label() + ": ");
      Share share = measure(workload, workspace.provide(workload));
      System.err.println(share.describe());
      shares.workloads.put(workload, share);
      JSON.writerWithDefaultPrettyPrinter().writeValue(json.toFile(), shares);
      Files.writeString(workspace.result("serial.md"), shares.markdown());
    }
    System.out.print(shares.markdown());
    return 0;
  }

  private static Share measure(Workload workload, Path folder)
      throws IOException, InterruptedException {
    // One thread would take shorter paths, without the locks that are to be measured.
    Invocation trawl = workload.trawl("--stats -j" + Math.max(2, Host.CORES), folder);
    trawl.print(); // Brings the files into the page cache.
    String text = workload.textIn(folder).getFileName().toString();
    return Share.of(trawl.with("TEXT", String.join(" ", Collections.nCopies(TIMES, text))).print());
  }
}
