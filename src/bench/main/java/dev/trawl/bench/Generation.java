package dev.trawl.bench;

import dev.trawl.datasets.Dataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code bin/bench data}. */
@Command(name = "data", description = "Generate the workloads and measure nothing.")
final class Generation implements Callable<Integer> {
  @Mixin private Workspace workspace = new Workspace();

  @Override
  public Integer call() throws IOException {
    for (Dataset dataset : Dataset.values()) {
      if (workspace.includes(dataset)) {
        Path text = dataset.textIn(workspace.provide(dataset));
        System.out.println(text + ": " + Units.bytes(Files.size(text)));
      }
    }
    return 0;
  }
}
