package dev.trawl.cli.find;

import dev.trawl.MatchKind;
import dev.trawl.cli.files.Shard;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.TextJob;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.VerdictOptions;
import dev.trawl.formats.output.Rows;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.CoverageSink;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;

/** {@code trawl count}: how often each pattern occurs. */
public final class CountCommand implements Command {
  private static final Option MISSING = new Option("--missing", "list those that never occur");
  private static final Option TOTAL = new Option("--total", "print only the sum");

  private boolean selected;

  @Override
  public Manual manual() {
    return new Manual(
        "Print COUNT and PATTERN for each pattern that occurs",
        "[OPTION...] [PATTERN] [FILE...]",
        TextJob.sections(
            new Manual.Section(
                "Output",
                List.of(
                    MISSING,
                    TOTAL,
                    VerdictOptions.COVERAGE,
                    VerdictOptions.MIN_COVERAGE,
                    Rows.MATCH,
                    Rows.JSON))),
        List.of(
            "trawl count --indicators -f feed.txt proxy-*.log.zst",
            "trawl count --missing -w -r -f symbols.txt src",
            "trawl count --coverage --ngrams 13 -f questions.txt -r --field text corpus"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    MatchKind kind = Rows.kind(arguments);
    if (arguments.has(MISSING) && arguments.has(TOTAL)) {
      throw arguments.misuse("--missing and --total cannot go together");
    }
    Shard.refuse(arguments, MISSING);
    arguments.refuseTogether(VerdictOptions.COVERAGE, MISSING, TOTAL);
    if (kind != MatchKind.OVERLAPPING) {
      arguments.refuse(
          "counts every n-gram, so it cannot go with a leftmost --match", VerdictOptions.COVERAGE);
    }
    double share = VerdictOptions.shareToCount(arguments);
    try (TextJob job = new TextJob(arguments, console)) {
      Rows rows = Rows.of(arguments, console.out(), job.list());
      if (arguments.has(VerdictOptions.COVERAGE)) {
        job.listAbsences();
        CoverageSink sink = new CoverageSink(share, job::failed);
        job.search(sink, () -> selected = rows.coverage(sink, job.list(), job.settings()));
        return job.status(selected);
      }
      if (arguments.has(TOTAL)) {
        CountSink sink = CountSink.ofTotal(kind, job::failed);
        job.search(sink, () -> rows.total(sink.total()));
        return job.status(sink.total() > 0);
      }
      if (arguments.has(MISSING)) {
        job.listAbsences();
      }
      CountSink sink = CountSink.ofEach(kind, job::failed);
      job.search(
          sink,
          arguments.has(MISSING)
              ? () -> printMissing(sink.counts()::get, job, rows)
              : () -> printCounts(sink, job.list(), rows));
      return job.status(selected);
    }
  }

  private void printCounts(CountSink sink, PatternList list, Rows rows) {
    IntFunction<byte[]> patterns = list.reader();
    sink.counts()
        .forEach(
            (id, count) -> {
              rows.count(count, id, patterns.apply(id));
              selected = true;
            });
  }

  private void printMissing(IntToLongFunction counts, TextJob job, Rows rows) {
    job.list()
        .forEachDistinct(
            job.settings(),
            id -> counts.applyAsLong(id) == 0,
            (pattern, id) -> {
              rows.missing(id, pattern);
              selected = true;
            });
  }
}
