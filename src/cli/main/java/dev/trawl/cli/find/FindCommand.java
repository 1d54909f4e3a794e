package dev.trawl.cli.find;

import dev.trawl.MatchKind;
import dev.trawl.cli.files.Operand;
import dev.trawl.cli.files.Shard;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.TextJob;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.formats.output.MatchRows;
import dev.trawl.formats.output.Rows;
import dev.trawl.internal.sink.MatchRowSink;
import java.util.List;

/** {@code trawl find}: each occurrence, with its place. */
public final class FindCommand implements Command {
  private static final Option NUMBERS =
      new Option("-n, --line-number", "print the number of the line, or of the record, after FILE");

  @Override
  public Manual manual() {
    return new Manual(
        "Print each occurrence as FILE, START, END, ID and PATTERN",
        "[OPTION...] [PATTERN] [FILE...]",
        TextJob.sections(new Manual.Section("Output", List.of(NUMBERS, Rows.MATCH, Rows.JSON))),
        List.of(
            "trawl find -f places.txt --match=leftmost-longest novel.txt",
            "trawl find -f names.txt --field text corpus.jsonl.zst",
            "trawl find --raw --hex -e 4d5a9000 --json disk.img"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    MatchKind kind = Rows.kind(arguments);
    if (!RecordOptions.areGiven(arguments)) {
      Shard.refuse(arguments, NUMBERS);
    }
    try (TextJob job = new TextJob(arguments, console)) {
      MatchRows rows = new MatchRows(arguments, job.list(), input -> Operand.of(input).label());
      job.operands().refuseOwnOutput();
      MatchRowSink sink =
          new MatchRowSink(kind, arguments.has(NUMBERS), rows, console.out(), job::failed);
      job.search(sink);
      return job.status(sink.foundAny());
    }
  }
}
