package dev.trawl.cli.find;

import static java.util.Objects.requireNonNull;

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
import dev.trawl.formats.output.Rows;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.LocateSink;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code trawl find}: each occurrence, with its place. */
public final class FindCommand implements Command {
  private static final Option NUMBERS =
      new Option("-n, --line-number", "print the number of the line, or of the record, after FILE");

  private @Nullable LocateSink sink;
  private byte[] file = {};
  private boolean found;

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
      Rows rows = Rows.of(arguments, console.out(), job.list());
      job.operands().refuseOwnOutput();
      boolean namesFields = arguments.has(Rows.JSON) && RecordOptions.areGiven(arguments);
      sink =
          new LocateSink(
              kind,
              arguments.has(NUMBERS),
              new LocateSink.Receiver() {
                @Override
                public boolean match(long start, long end, Matches cursor) {
                  LocateSink place = requireNonNull(sink);
                  rows.match(
                      file,
                      place.line(),
                      place.record(),
                      place.field(),
                      start,
                      end,
                      cursor.id(),
                      cursor.pattern());
                  found = true;
                  return true;
                }

                @Override
                public boolean needsFields() {
                  return namesFields;
                }
              },
              job::failed) {
            @Override
            protected void begin(Input input) {
              file = Operand.of(input).label();
            }

            @Override
            public void flush() {
              console.out().flush();
            }
          };
      job.search(sink);
      return job.status(found);
    }
  }
}
