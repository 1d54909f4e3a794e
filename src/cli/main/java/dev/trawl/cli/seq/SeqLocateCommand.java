package dev.trawl.cli.seq;

import dev.trawl.MatchKind;
import dev.trawl.cli.files.Operand;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.output.Output;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.seq.Locator;
import dev.trawl.seq.Targets;
import java.util.List;

/** {@code trawl seq locate}: where the patterns occur. */
public final class SeqLocateCommand implements Command {
  private static final Option BED = new Option("--bed", "print BED6, which counts from 0");
  private static final Option JSON = new Option("--json", "print JSON Lines");

  @Override
  public Manual manual() {
    return new Manual(
        "Print where the patterns occur in FASTA, FASTQ or BAM records",
        "[OPTION...] [SEQUENCE] [FILE...]",
        SeqJob.sections(new Manual.Section("Output", List.of(BED, JSON, SeqJob.OUT))),
        List.of(
            "trawl seq locate -d -e GTGYCAGCMGCCGCGGTAA genome.fa",
            "trawl seq locate --bed -m 3 --pam NGG -f guides.fa genome.fa.gz"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    if (arguments.has(BED) && arguments.has(JSON)) {
      throw arguments.misuse("--bed and --json cannot go together");
    }
    try (SeqJob job = new SeqJob(arguments, console)) {
      return run(job, arguments);
    }
  }

  private static int run(SeqJob job, Arguments arguments) {
    LocationRows rows = rows(arguments, job.startsOutput(), job.openRows());
    Targets targets = job.patterns().namedTargets();
    Locator locator = new Locator(targets, rows);
    LocateSink sink =
        new LocateSink(MatchKind.OVERLAPPING, locator, Failures::raise) {
          @Override
          protected void begin(Input input) {
            rows.file = Operand.of(input).label();
          }
        };
    job.search(targets, sink, () -> locator.located() > 0, () -> {});
    return job.status(locator.located() > 0);
  }

  private static LocationRows rows(Arguments arguments, boolean withHeader, Output out) {
    if (arguments.has(BED)) {
      return new LocationRows.Bed(out);
    }
    return arguments.has(JSON)
        ? new LocationRows.JsonLines(out, arguments)
        : new LocationRows.Table(out, withHeader);
  }
}
