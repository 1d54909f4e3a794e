package dev.trawl.cli.seq;

import dev.trawl.cli.files.Shard;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.Json;
import dev.trawl.formats.output.Output;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.Coverage;
import dev.trawl.internal.sink.Threshold;
import dev.trawl.seq.Query;
import dev.trawl.seq.Targets;
import dev.trawl.seq.index.Sequences;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code trawl seq count}: how often each pattern occurs. */
public final class SeqCountCommand implements Command {
  private static final Option MISSING = new Option("--missing", "list those that never occur");
  private static final Option JSON = new Option("--json", "print JSON Lines");
  private static final Option TABLE =
      new Option("--table", "print a row for every pattern, with a count for each input");
  private static final Option READS =
      new Option("--reads", "count the records, or pairs, that hold a pattern");
  private static final Option BEST =
      new Option("--best", "count each record once: for the fewest mismatches, or the most K-mers");
  private static final Option COVERAGE =
      new Option("--coverage", "with -k, print COVERED, TOTAL and DEPTH of each pattern's K-mers");

  private boolean selected;

  @Override
  public Manual manual() {
    return new Manual(
        "Print COUNT and NAME for each pattern that occurs in FASTA, FASTQ or BAM records",
        "[OPTION...] [SEQUENCE] [FILE...]",
        SeqJob.sections(
            new Manual.Section(
                "What is counted",
                List.of(READS, BEST, COVERAGE, QueryOptions.MIN_HITS, QueryOptions.MIN_FRACTION)),
            new Manual.Section("Output", List.of(TABLE, MISSING, JSON, SeqJob.OUT)),
            new Manual.Section("Pairs", Mates.OPTIONS)),
        List.of(
            "trawl seq count -P -f guides.fa screen.fq.gz",
            "trawl seq count -k 31 --coverage -f genes.fa reads.fq.gz",
            "trawl seq count -P -m 1 --best --before CACCG --table -f guides.fa day0.fq day14.fq"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    if (arguments.has(TABLE) && arguments.has(MISSING, JSON)) {
      throw arguments.misuse("--table lists every pattern, so not with --missing or --json");
    }
    Arguments.Given other = arguments.last(READS, BEST, TABLE, MISSING);
    if (arguments.has(COVERAGE) && other != null) {
      throw arguments.misuse(
          "--coverage counts K-mers, so it cannot go with " + other.option().name());
    }
    Shard.refuse(arguments, MISSING);
    Shard.refuse(arguments, COVERAGE);

    try (SeqJob job = new SeqJob(arguments, console)) {
      return run(job, arguments, console);
    }
  }

  private int run(SeqJob job, Arguments arguments, Console console) {
    Query query = job.patterns().query();
    if (arguments.has(BEST) && query.k() > 0 && query.substitutions() > 0) {
      throw arguments.misuse("--best compares whole patterns, so it cannot go with both -k and -m");
    }
    if (arguments.has(COVERAGE) && (query.k() == 0 || !query.isExact())) {
      throw arguments.misuse(
          "--coverage counts exact K-mers, so it needs -k, and neither -m nor -d");
    }
    Threshold threshold = QueryOptions.threshold(arguments, query);
    if (arguments.has(READS, BEST, QueryOptions.MIN_FRACTION)) {
      job.warnOfMates();
    }
    List<Word> columns = job.ownFiles();
    Output out = job.openRows();
    Targets targets = job.patterns().namedTargets();
    Sequences sequences = targets.patterns();
    if (arguments.has(COVERAGE)) {
      Coverage coverage = targets.newCoverage(job.patterns().indexResources());
      job.search(
          targets,
          targets.newCounter(coverage).atLeast(threshold),
          () -> selected,
          () -> selected = CoverageRows.print(sequences, coverage, arguments.has(JSON), out));
      return job.status(selected);
    }
    CountSink counter =
        targets
            .newCounter(unit(arguments, query), arguments.has(TABLE) ? columns.size() : 1)
            .atLeast(threshold);

    job.search(
        targets,
        counter,
        () -> counter.countedAny() || counter.ties() > 0,
        () -> {
          if (arguments.has(TABLE)) {
            CountTable.print(sequences, counter, job.patterns().nameColumns(), columns, out);
            selected = counter.countedAny();
          } else {
            print(sequences, counter, arguments, out);
          }
          reportTies(counter.ties(), console);
        });
    return job.status(selected);
  }

  private static CountSink.Unit unit(Arguments arguments, Query query) {
    if (arguments.has(BEST)) {
      return query.k() > 0 ? CountSink.Unit.MOST_MATCHES : CountSink.Unit.BEST;
    }
    return arguments.has(READS) ? CountSink.Unit.RECORDS : CountSink.Unit.MATCHES;
  }

  private static void reportTies(long ties, Console console) {
    if (ties > 0) {
      console.out().flush();
      console.warn(
          ties
              + (ties == 1 ? " record is" : " records are")
              + " a tie between different patterns, and counted for none");
    }
  }

  private void print(Sequences sequences, CountSink counter, Arguments arguments, Output out) {
    boolean missing = arguments.has(MISSING);
    Json lines = arguments.has(JSON) ? new Json(out) : null;
    for (int pattern = 0; pattern < sequences.size(); pattern++) {
      long count = counter.count(0, pattern);
      if ((count == 0) == missing) {
        selected = true;
        printRow(count, sequences.name(pattern), out, lines);
      }
    }
  }

  private static void printRow(long count, byte[] name, Output out, @Nullable Json lines) {
    if (lines != null) {
      lines.line(
          json -> {
            json.writeNumberField("count", count);
            Json.bytesField(json, "name", name);
          });
      return;
    }
    if (count > 0) {
      out.number(count);
      out.write('\t');
    }
    LocationRows.writeName(name, out);
    out.write('\n');
  }
}
