package dev.trawl.cli.grep;

import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.TextJob;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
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
            "trawl grep -r -l -f leaked-keys.txt --include='*.py' src"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    GrepOptions options = new GrepOptions(arguments, console);
    try (TextJob job = new TextJob(arguments, console)) {
      PatternList patterns = job.list();
      Selection selection = options.selection;
      if (options.report != GrepOptions.Report.FILES_WITHOUT
          && patterns.selectsNothing(selection)) {
        // GNU grep opens no file in this case, and so prints no count.
        job.skip();
        return NOTHING;
      }
      boolean printsLines = options.report == GrepOptions.Report.LINES;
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
          new Selection.LineOptions(printsLines, options.numbers, options.binary, options.nulData);
      job.select(selection, lines, output);
      output.finish();
      boolean quiet = options.report == GrepOptions.Report.NOTHING;
      return quiet && output.selectedAny() ? SELECTED : job.status(output.selectedAny());
    }
  }
}
