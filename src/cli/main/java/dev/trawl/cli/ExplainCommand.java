package dev.trawl.cli;

import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.ResourceOptions;
import dev.trawl.cli.job.TextJob;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
import java.util.List;

/** {@code trawl explain}: the plan, for people to read. */
final class ExplainCommand implements Command {
  @Override
  public Manual manual() {
    return new Manual(
        "Print the plan for these patterns, and for this text if one is named",
        "[OPTION...] [PATTERN] [FILE...]",
        TextJob.sections(),
        List.of("trawl explain -f blocklist.txt access.log"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    arguments.refuse("needs a search", ResourceOptions.SUMMARY);
    try (TextJob job = new TextJob(arguments, console)) {
      console.out().text(job.explain());
      return SELECTED;
    }
  }
}
