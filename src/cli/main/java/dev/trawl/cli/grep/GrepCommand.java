package dev.trawl.cli.grep;

import dev.trawl.cli.files.Copies;
import dev.trawl.cli.files.Shard;
import dev.trawl.cli.files.Traversal;
import dev.trawl.cli.files.TreeOutput;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.OutputDir;
import dev.trawl.cli.job.ResourceOptions;
import dev.trawl.cli.job.TextJob;
import dev.trawl.formats.lists.ExclusionOptions;
import dev.trawl.formats.lists.ListOptions;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.OutputTree;
import dev.trawl.formats.output.Stamps;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.sink.Selection;
import java.util.List;

/** {@code trawl grep}: a replacement for {@code grep -F}. */
public final class GrepCommand implements Command {

  @Override
  public Manual manual() {
    return new Manual(
        "Print the lines that hold a pattern, as grep -F does",
        "[OPTION...] [PATTERN] [FILE...]",
        GrepOptions.sections(),
        List.of(
            "trawl grep -f blocklist.txt access.log.gz",
            "trawl grep -c -i -w -f names.txt corpus.txt",
            "trawl grep -r -l -f leaked-keys.txt --include='*.py' src",
            "trawl grep -r -v -f blocklist.txt --output-dir clean corpus"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    GrepOptions options = new GrepOptions(arguments, console);
    try (TextJob job = new TextJob(arguments, console)) {
      if (options.outputDir != null) {
        return copy(job, options, options.outputDir, arguments);
      }
      PatternList patterns = job.list();
      Selection selection = options.selection;
      boolean printsLines = options.report == GrepOptions.Report.LINES;
      boolean mayPrintHeader = printsLines && RecordOptions.areGiven(arguments);
      if (options.report != GrepOptions.Report.FILES_WITHOUT
          && !mayPrintHeader
          && !arguments.has(ResourceOptions.SUMMARY)
          && patterns.selectsNothing(selection)) {
        // GNU grep opens no file in this case, and so prints no count.
        job.skip();
        return NOTHING;
      }
      if (printsLines && selection.limit() > 1) {
        job.operands().refuseOwnOutput();
      }
      if (options.binary == Selection.Binary.WITHOUT_MATCH) {
        job.skipUndecoded();
      }
      if (options.report == GrepOptions.Report.FILES_WITHOUT) {
        job.listAbsences();
      }
      boolean names = options.printsNames(job.hasSeveralInputs());
      Printer printer = new Printer(console.out(), options, names, patterns.count() > 0);
      GrepOutput output = new GrepOutput(options, printer, job, console);
      Selection.LineOptions lines =
          new Selection.LineOptions(
              printsLines, options.numbers, options.binary, options.nulData, options.onlyMatching);
      job.select(selection, lines, output);
      output.finish();
      boolean quiet = options.report == GrepOptions.Report.NOTHING;
      return quiet && output.selectedAny() ? SELECTED : job.status(output.selectedAny());
    }
  }

  /** Writes the filtered copy. Every input gets a file, even if nothing can be selected. */
  private static int copy(TextJob job, GrepOptions options, Word folder, Arguments arguments) {
    Copies copies =
        new Copies(
            job.operands(),
            false,
            job.opener(),
            folder,
            arguments.values(
                ListOptions.FILE,
                ListOptions.DICTIONARY,
                ExclusionOptions.EXCEPT,
                Traversal.EXCLUDE_FROM),
            new Stamps(job.list(), arguments, OutputDir.neutral(TextJob.NO_MESSAGES)),
            Shard.of(arguments),
            options.skipsExisting,
            job.settings().memory());
    job.searchOnly(copies);
    try (OutputTree tree = OutputDir.open(copies, job.settings());
        TreeOutput output = new TreeOutput(copies, tree, job::failed)) {
      Selection.LineOptions lines =
          new Selection.LineOptions(true, false, options.binary, options.nulData);
      job.select(options.selection, lines, output);
      tree.finish();
      return job.status(output.selectedAny());
    }
  }
}
