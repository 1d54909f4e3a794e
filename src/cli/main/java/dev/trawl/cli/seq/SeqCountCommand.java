package dev.trawl.cli.seq;

import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.output.Json;
import dev.trawl.formats.output.Output;
import dev.trawl.seq.HitCounter;
import dev.trawl.seq.PatternSequences;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code trawl seq count}: how often each pattern occurs. */
public final class SeqCountCommand implements Command {
  private static final Option MISSING = new Option("--missing", "list those that never occur");
  private static final Option JSON = new Option("--json", "print JSON Lines");

  private boolean selected;

  @Override
  public Manual manual() {
    return new Manual(
        "Print COUNT and NAME for each pattern that occurs in FASTA or FASTQ records",
        "[OPTION...] [SEQUENCE] [FILE...]",
        SeqJob.sections(new Manual.Section("Output", List.of(MISSING, JSON))),
        List.of("trawl seq count -P -f guides.fa screen.fq.gz"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    SeqJob job = new SeqJob(arguments, console);
    PatternSequences sequences = job.sequences();
    HitCounter counter = new HitCounter(sequences);
    job.search(sequences, counter, () -> print(sequences, counter, arguments, console.out()));
    return job.status(selected);
  }

  private void print(
      PatternSequences sequences, HitCounter counter, Arguments arguments, Output out) {
    boolean missing = arguments.has(MISSING);
    Json lines = arguments.has(JSON) ? new Json(out) : null;
    for (int pattern = 0; pattern < sequences.size(); pattern++) {
      long count = counter.count(pattern);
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
