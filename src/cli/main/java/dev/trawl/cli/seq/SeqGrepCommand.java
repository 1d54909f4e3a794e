package dev.trawl.cli.seq;

import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.base.Settings;
import dev.trawl.seq.RecordFilter;
import java.util.ArrayList;
import java.util.List;

/** {@code trawl seq grep}: the records that match. */
public final class SeqGrepCommand implements Command {
  private static final Option INVERT =
      new Option("-v, --invert-match", "select those that do not match");
  private static final Option MIN_HITS =
      new Option("--min-hits=N", "a record must match in N places (default: 1)");
  private static final Option COUNT =
      new Option("-c, --count", "print only how many records, or pairs");
  private static final Option OUT =
      new Option(
          "-o, --out=FILE", "write to FILE, compressed if it ends in .gz, .zst, .xz or .bz2");
  private static final Option OUT2 = new Option("--out2=FILE", "write the second mates to FILE");

  @Override
  public Manual manual() {
    return new Manual(
        "Print the FASTA or FASTQ records whose sequence matches",
        "[OPTION...] [SEQUENCE] [FILE...]",
        SeqJob.sections(
            new Manual.Section("Selection and output", List.of(INVERT, MIN_HITS, COUNT, OUT)),
            new Manual.Section(
                "Pairs, which match if either mate does",
                List.of(Mates.IN2, OUT2, Mates.INTERLEAVED))),
        List.of(
            "trawl seq grep -k 31 -f gene.fa reads.fq.gz",
            "trawl seq grep -v -k 31 -f phix.fa r1.fq.gz --in2 r2.fq.gz -o c1.fq.gz --out2 c2.fq.gz"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    SeqJob job = new SeqJob(arguments, console);
    Settings settings = job.settings();
    int minHits = (int) Math.min(Integer.MAX_VALUE, arguments.number(MIN_HITS, 1, 1));
    if (arguments.has(OUT2) && !arguments.has(Mates.IN2, Mates.INTERLEAVED)) {
      throw arguments.misuse("--out2 needs --in2 or --interleaved");
    }
    List<Word> read = new ArrayList<>(job.files());
    read.addAll(job.patterns().files());
    boolean writes = arguments.has(OUT, OUT2) || !arguments.has(COUNT);
    try (RecordOutput output = new RecordOutput(console.out());
        RecordFilter filter =
            new RecordFilter(settings, minHits, arguments.has(INVERT), writes ? output : null)) {
      output.open(
          arguments.word(OUT, "-"),
          arguments.has(OUT2) ? arguments.word(OUT2, "") : null,
          read,
          settings.threads());
      job.search(
          job.patterns().targets(),
          filter,
          () -> {
            if (!job.hasFailed()) {
              output.commit();
            }
            if (arguments.has(COUNT)) {
              console.out().text(filter.selected() + "\n");
            }
          });
      return job.status(filter.selected() > 0);
    }
  }
}
