package dev.trawl.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code bin/bench data}. */
@Command(name = "data", description = "Generate the workloads and measure nothing.")
final class Generation implements Callable<Integer> {
  @Mixin private Workspace workspace = new Workspace();

  @Override
  public Integer call() throws IOException, InterruptedException {
    for (Workload workload : workspace.workloads()) {
      Path text = workload.textIn(workspace.provide(workload));
      System.out.println(workload.label() + ": " + text);
    }
    return 0;
  }
}
