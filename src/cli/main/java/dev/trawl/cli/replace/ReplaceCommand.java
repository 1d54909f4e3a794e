package dev.trawl.cli.replace;

import dev.trawl.cli.files.Copies;
import dev.trawl.cli.files.TreeOutput;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.OutputDir;
import dev.trawl.cli.job.TextJob;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.output.JoinedCopies;
import dev.trawl.formats.output.OutputTree;
import dev.trawl.formats.output.Template;
import dev.trawl.internal.sink.ReplaceSink;
import java.util.List;

/** {@code trawl replace}: a copy of the inputs with each match replaced. */
public final class ReplaceCommand implements Command {
  @Override
  public Manual manual() {
    return new Manual(
        "Copy the inputs with each match replaced",
        "--with TEXT [OPTION...] [PATTERN] [FILE...]",
        TextJob.sections(
            new Manual.Section(
                "Output",
                List.of(Template.WITH, Template.TEXT, OutputDir.OPTION, OutputDir.SKIP_EXISTING))),
        List.of(
            "trawl replace -w -i -f names.txt --with '[name]' notes.txt",
            "trawl replace -r --ngrams 13 -f questions.txt --field text --with '' --output-dir cut corpus"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    Template.requireIn(arguments);
    arguments.refuseTogether(OutputDir.OPTION, TextJob.ARCHIVES);
    Copies.Request request = OutputDir.request(arguments);
    try (TextJob job = new TextJob(arguments, console)) {
      Template.requireLabels(arguments, job.list());
      job.refuseUndecoded();
      if (request == null) {
        job.shareWholeFiles();
        job.operands().refuseOwnOutput();
        try (ReplaceSink sink =
            Template.sink(arguments, job.list(), new JoinedCopies(console.out(), job::failed))) {
          job.search(sink, sink::complete);
          return job.status(sink.count() > 0);
        }
      }
      Copies copies = job.planCopies(request);
      try (OutputTree tree = OutputDir.open(copies, job.settings());
          TreeOutput output = new TreeOutput(copies, tree, job::failed);
          ReplaceSink sink = Template.sink(arguments, job.list(), output)) {
        job.search(
            sink,
            () -> {
              sink.complete();
              output.finish(sink);
            });
        return job.status(output.selectedAny());
      }
    }
  }
}
