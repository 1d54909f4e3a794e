package dev.trawl.cli;

import dev.trawl.cli.frame.Arguments;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.frame.Manual;
import java.util.List;

/** {@code trawl devices}: what there is to scan on. */
final class DevicesCommand implements Command {
  @Override
  public Manual manual() {
    return new Manual(
        "List the backends and their devices", "[OPTION...]", List.of(), List.of("trawl devices"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    console.out().text("cpu: " + Runtime.getRuntime().availableProcessors() + " threads\n");
    return SELECTED;
  }
}
