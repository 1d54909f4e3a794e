package dev.trawl.cli.seq;

import static dev.trawl.cli.seq.SeqJob.OUT;

import dev.trawl.cli.files.Copies;
import dev.trawl.cli.files.TreeOutput;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.OutputDir;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.output.OutputTree;
import dev.trawl.internal.sink.AtLeast;
import dev.trawl.internal.sink.SelectSink;
import dev.trawl.seq.IdList;
import java.util.List;

/** {@code trawl seq grep}: the records that match. */
public final class SeqGrepCommand implements Command {
  private static final Option INVERT =
      new Option("-v, --invert-match", "select those that do not match");
  private static final Option COUNT =
      new Option("-c, --count", "print only how many records, or pairs");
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
                List.of(Mates.IN2, OUT2, UNMATCHED2, Mates.INTERLEAVED, Mates.NO_CHECK)),
            new Manual.Section(
                "Many samples, with one --in2 for each",
                List.of(OutputDir.OPTION, OutputDir.UNMATCHED, OutputDir.SKIP_EXISTING))),
        List.of(
            "trawl seq grep -k 31 -f gene.fa reads.fq.gz",
            "trawl seq grep -v -k 31 -f phix.fa r1.fq.gz --in2 r2.fq.gz -o c1.fq.gz --out2 c2.fq.gz",
            "trawl seq grep --by-id -f ids.txt reads.fq.gz -o listed.fq.gz --unmatched others.fq.gz"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    refuseMisuse(arguments);
    Mates.requireOneSample(arguments);
    try (SeqJob job = new SeqJob(arguments, console)) {
      return run(job, arguments, console);
    }
  }

  private static int run(SeqJob job, Arguments arguments, Console console) {
    AtLeast verdict = new AtLeast(QueryOptions.threshold(arguments, job.patterns().query()));
    boolean invert = arguments.has(INVERT);
    job.warnOfMates();
    Copies copies = job.copies();
    if (copies != null) {
      try (OutputTree tree = OutputDir.open(copies, job.settings());
          TreeOutput output = new TreeOutput(copies, tree, job::failed)) {
        SelectSink sink = output.withOthersOf(SelectSink.of(verdict, invert, output));
        search(job, verdict, sink, () -> output.finish(sink), arguments, console);
        return job.status(output.selectedAny());
      }
    }
    RecordOutput files = new RecordOutput(arguments, console, job, arguments.has(COUNT));
    job.checkFormatsWith(files::admit);
    boolean writes = arguments.has(OUT, OUT2) || !arguments.has(COUNT);
    SelectSink filter = SelectSink.of(verdict, invert, writes ? files.open(OUT, OUT2) : null);
    if (arguments.has(UNMATCHED)) {
      filter.passOthersTo(files.open(UNMATCHED, UNMATCHED2));
    }
    Runnable finish =
        () -> {
          if (!job.hasFailed()) {
            files.finish();
          }
          if (arguments.has(COUNT)) {
            console.out().text(filter.count() + "\n");
          }
        };
    search(job, verdict, filter, finish, arguments, console);
    return job.status(filter.count() > 0);
  }

  private static void search(
      SeqJob job,
      AtLeast verdict,
      SelectSink filter,
      Runnable finish,
      Arguments arguments,
      Console console) {
    if (!arguments.has(IdOptions.BY_ID)) {
      job.search(job.patterns().targets(), filter, verdict::hadAnyMatch, finish);
      return;
    }
    try (IdList ids = new IdOptions(arguments, console, job.settings()).read(job.patterns())) {
      job.search(
          ids,
          filter,
          () -> {
            finish.run();
            if (!arguments.has(Decoding.RAW)) {
              warnOfIds(ids, job, console);
            }
          });
    }
  }

  private static void refuseMisuse(Arguments arguments) {
    arguments.refuseTogether(OutputDir.OPTION, COUNT, OUT, OUT2, UNMATCHED, UNMATCHED2);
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

  private static void warnOfIds(IdList ids, SeqJob job, Console console) {
    String warning = ids.warning();
    if (warning == null && job.searchesAll()) {
      warning = ids.unmet(job.settings());
    }
    if (warning != null) {
      console.out().flush();
      console.warn(warning);
    }
  }
}
