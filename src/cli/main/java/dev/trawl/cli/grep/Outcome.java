package dev.trawl.cli.grep;

import dev.trawl.TrawlException;
import dev.trawl.cli.files.Operand;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.TextJob;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.sink.TextSink;
import org.jspecify.annotations.Nullable;

/** Says what became of each file, and remembers whether any line was selected. */
final class Outcome {
  private final GrepOptions options;
  private final Printer printer;
  private final TextJob job;
  private final Console console;
  private boolean selectedAny;

  Outcome(GrepOptions options, Printer printer, TextJob job, Console console) {
    this.options = options;
    this.printer = printer;
    this.job = job;
    this.console = console;
  }

  boolean selectedAny() {
    return selectedAny;
  }

  /** What follows a file that needs no more reading. */
  TextSink.Flow settled(long selected) {
    selectedAny |= selected > 0;
    boolean answered = options.report == GrepOptions.Report.NOTHING && selected > 0;
    return answered ? TextSink.Flow.STOP : TextSink.Flow.NEXT_INPUT;
  }

  void binaryMatch(Input input) {
    flush();
    console.error(input.name() + ": binary file matches");
  }

  void end(Input input, long selected, @Nullable TrawlException failure) {
    selectedAny |= selected > 0;
    if (failure != null) {
      job.failed(failure);
    }
    Operand operand = Operand.of(input);
    if (!operand.wasOpened()) {
      return;
    }
    GrepOptions.Report listed =
        selected > 0 ? GrepOptions.Report.FILES_WITH : GrepOptions.Report.FILES_WITHOUT;
    if (options.report == GrepOptions.Report.COUNT) {
      printer.count(operand.label(), selected);
    } else if (options.report == listed) {
      printer.fileName(operand.label());
    }
  }

  void flush() {
    console.out().flush();
  }
}
