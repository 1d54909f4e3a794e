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
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.MatchPlace;
import dev.trawl.internal.sink.MatchRowSink;
import dev.trawl.internal.sink.OutputBuffer;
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
    Output out = job.openRows();
    Targets targets = job.patterns().namedTargets();
    MatchRowSink sink =
        new MatchRowSink(
            MatchKind.OVERLAPPING,
            false,
            new Format(arguments, targets, job.startsOutput()),
            out,
            Failures::raise);
    job.search(targets, sink, sink::foundAny, () -> {});
    return job.status(sink.foundAny());
  }

  /** The rows that a command line asks for. */
  private static final class Format implements MatchRowSink.Format {
    private final Arguments arguments;
    private final Targets targets;
    private final boolean startsOutput;
    private final boolean bed;

    Format(Arguments arguments, Targets targets, boolean startsOutput) {
      this.arguments = arguments;
      this.targets = targets;
      this.startsOutput = startsOutput;
      this.bed = arguments.has(BED);
    }

    @Override
    public LocateSink.Detail detail() {
      return LocateSink.Detail.NAMES;
    }

    @Override
    public boolean numbersRecords() {
      return false;
    }

    @Override
    public void writeHeader(OutputBuffer out) {
      if (startsOutput && !arguments.has(BED, JSON)) {
        out.text(LocationRows.Table.HEADER);
      }
    }

    @Override
    public LocateSink.Receiver open(MatchPlace place, OutputBuffer out) {
      if (bed) {
        return new BedRows(targets, out);
      }
      if (arguments.has(JSON)) {
        byte[] file = Operand.of(place.input()).label();
        return new Locator(targets, new LocationRows.JsonLines(out, file, arguments));
      }
      return new Locator(targets, new LocationRows.Table(out));
    }
  }
}
