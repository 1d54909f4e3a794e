package dev.trawl.cli.grep;

import dev.trawl.TrawlException;
import dev.trawl.cli.files.Copies;
import dev.trawl.cli.files.Operand;
import dev.trawl.cli.files.TreeOutput;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.OutputDir;
import dev.trawl.cli.job.ResourceOptions;
import dev.trawl.cli.job.TextJob;
import dev.trawl.formats.fields.FieldSource;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.formats.output.JsonRecords;
import dev.trawl.formats.output.OutputTree;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.sink.SelectSink;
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
        return copy(job, options, options.outputDir);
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
      JsonRecords rows = null;
      if (options.json) {
        job.shareWholeFiles();
        rows =
            new JsonRecords(arguments, patterns, console.out(), input -> Operand.of(input).label());
      }
      GrepOutput output = new GrepOutput(options, printer, rows, job, console);
      Selection.LineOptions lines =
          new Selection.LineOptions(
              printsLines, options.numbers, options.binary, options.nulData, options.onlyMatching);
      job.search(job.selecting(selection, lines, output));
      output.finish();
      if (rows != null) {
        rows.requireSomeId();
      }
      boolean quiet = options.report == GrepOptions.Report.NOTHING;
      return quiet && output.selectedAny() ? SELECTED : job.status(output.selectedAny());
    }
  }

  /** Writes the filtered copy. Every input gets a file, even if nothing can be selected. */
  private static int copy(TextJob job, GrepOptions options, Copies.Request request) {
    Copies copies = job.planCopies(request);
    try (OutputTree tree = OutputDir.open(copies, job.settings());
        TreeOutput output = new TreeOutput(copies, tree, job::failed)) {
      Selection.LineOptions lines =
          new Selection.LineOptions(true, false, options.binary, options.nulData);
      SelectSink sink = output.withOthersOf(job.selecting(options.selection, lines, output));
      try {
        job.search(sink, () -> output.finish(sink));
      } catch (TrawlException e) {
        // A retry would otherwise skip every file and succeed. A skipped file may have the field.
        if (e.getCause() instanceof FieldSource.AbsentField && !copies.skippedAny()) {
          tree.deleteStamps();
        }
        throw e;
      }
      return job.status(output.selectedAny());
    }
  }
}
