package dev.trawl.cli.seq;

import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.sink.AtLeast;
import dev.trawl.internal.sink.SelectSink;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.seq.IdList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code trawl seq grep}: the records that match. */
public final class SeqGrepCommand implements Command {
  private static final Option INVERT =
      new Option("-v, --invert-match", "select those that do not match");
  private static final Option COUNT =
      new Option("-c, --count", "print only how many records, or pairs");
  private static final Option OUT =
      new Option(
          "-o, --out=FILE", "write to FILE, compressed if it ends in .gz, .zst, .xz or .bz2");
  private static final Option OUT2 = new Option("--out2=FILE", "write the second mates to FILE");
  private static final Option UNMATCHED =
      new Option("--unmatched=FILE", "also write the records that are not selected, to FILE");
  private static final Option UNMATCHED2 =
      new Option("--unmatched2=FILE", "write their second mates to FILE");

  @Override
  public Manual manual() {
    return new Manual(
        "Print the FASTA, FASTQ or BAM records whose sequence matches",
        "[OPTION...] [SEQUENCE] [FILE...]",
        SeqJob.sections(
            new Manual.Section(
                "Selection and output",
                List.of(
                    IdOptions.BY_ID,
                    INVERT,
                    QueryOptions.MIN_HITS,
                    QueryOptions.MIN_FRACTION,
                    COUNT,
                    OUT,
                    UNMATCHED)),
            new Manual.Section(
                "Pairs, which match if either mate does",
                List.of(Mates.IN2, OUT2, UNMATCHED2, Mates.INTERLEAVED, Mates.NO_CHECK))),
        List.of(
            "trawl seq grep -k 31 -f gene.fa reads.fq.gz",
            "trawl seq grep -v -k 31 -f phix.fa r1.fq.gz --in2 r2.fq.gz -o c1.fq.gz --out2 c2.fq.gz",
            "trawl seq grep --by-id -f ids.txt reads.fq.gz -o listed.fq.gz --unmatched others.fq.gz"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    refuseMisuse(arguments);
    try (SeqJob job = new SeqJob(arguments, console)) {
      return run(job, arguments, console);
    }
  }

  private static int run(SeqJob job, Arguments arguments, Console console) {
    Settings settings = job.settings();
    AtLeast verdict = new AtLeast(QueryOptions.threshold(arguments, job.patterns().query()));
    job.warnOfMates();
    boolean writes = arguments.has(OUT, OUT2) || !arguments.has(COUNT);
    try (RecordOutput files = new RecordOutput(arguments, console, job, arguments.has(COUNT))) {
      job.checkFormatsWith(files::admit);
      SelectionOutput selected = writes ? files.open(OUT, OUT2) : null;

      SelectSink filter = SelectSink.of(verdict, arguments.has(INVERT), selected);
      if (arguments.has(UNMATCHED)) {
        filter.passOthersTo(files.open(UNMATCHED, UNMATCHED2));
      }
      try (IdList ids =
          arguments.has(IdOptions.BY_ID)
              ? new IdOptions(arguments, console, settings).read(job.patterns())
              : null) {
        Runnable finish =
            () -> {
              if (!job.hasFailed()) {
                files.commit();
              }
              report(filter, ids, arguments, console);
            };
        if (ids != null) {
          job.search(ids, filter, finish);
        } else {
          job.search(job.patterns().targets(), filter, verdict::hadAnyMatch, finish);
        }
        return job.status(filter.count() > 0);
      }
    }
  }

  private static void refuseMisuse(Arguments arguments) {
    Arguments.Given forMates = arguments.last(OUT2, UNMATCHED2);
    if (forMates != null && !arguments.has(Mates.IN2, Mates.INTERLEAVED)) {
      throw arguments.misuse(forMates.option().name() + " needs --in2 or --interleaved");
    }
    if (arguments.has(UNMATCHED2) && !arguments.has(UNMATCHED)) {
      throw arguments.misuse("--unmatched2 needs --unmatched, for the first mates");
    }
    if (arguments.has(IdOptions.BY_ID)) {
      IdOptions.refuseSequenceOptions(arguments);
    }
  }

  private static void report(
      SelectSink filter, @Nullable IdList ids, Arguments arguments, Console console) {
    if (arguments.has(COUNT)) {
      console.out().text(filter.count() + "\n");
    }
    String warning = ids == null || arguments.has(Decoding.RAW) ? null : ids.warning();
    if (warning != null) {
      console.out().flush();
      console.warn(warning);
    }
  }
}
