package dev.trawl.cli.seq;

import dev.trawl.TrawlException;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.OutputFiles;
import dev.trawl.cli.job.ResourceOptions;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.output.Output;
import dev.trawl.formats.output.OutputFile;
import dev.trawl.formats.records.SequenceFormat;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.sink.SelectionOutput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The outputs that one run writes records to. */
final class RecordOutput {

  private final Arguments arguments;
  private final Output standard;
  private final OutputFiles files;
  private final int threads;
  private final boolean printsCount;
  private final boolean toTerminal;
  private final List<SequenceWriter> writers = new ArrayList<>();

  private final List<OutputFormat> firstFormats = new ArrayList<>();
  private final List<OutputFormat> secondFormats = new ArrayList<>();

  /** The first option of the kind of records that goes to standard output. */
  private @Nullable Option printed;

  RecordOutput(Arguments arguments, Console console, SeqJob job, boolean printsCount) {
    this.arguments = arguments;
    this.standard = console.out();
    this.toTerminal = console.outIsTerminal();
    this.files = job.outputs();
    this.threads = job.settings().threads();
    this.printsCount = printsCount;
  }

  /**
   * Opens the outputs that two options name for one kind of records. The first is standard output
   * by default, and without the second, second mates follow the first.
   */
  SelectionOutput open(Option first, Option second) {
    OutputFormat format = formatOf(first);
    firstFormats.add(format);
    boolean splits =
        arguments.has(second) && !(files.isStandard(first) && files.isStandard(second));
    OutputFormat secondFormat = splits ? formatOf(second) : format;
    secondFormats.add(secondFormat);
    OutputFile firsts = files.open(first);
    OutputFile seconds = arguments.has(second) ? files.open(second) : firsts;
    if (firsts == null || seconds == null) {
      if (printsCount) {
        throw arguments.misuse(
            "the count and the records cannot both go to standard output; give "
                + (firsts == null ? first : second).names().get(0)
                + " a file");
      }
      if (printed != null) {
        throw arguments.misuse(
            "the selected records and the others cannot both go to standard output; give "
                + printed.names().get(0)
                + " a file");
      }
      if (arguments.has(ResourceOptions.SUMMARY) && files.isStandard(ResourceOptions.SUMMARY)) {
        throw arguments.misuse("the summary and the records cannot both go to standard output");
      }
      printed = first;
    }
    if (printed != null || printsCount) {
      files.refuseStandard();
    }
    SequenceWriter writer = writer(format, firsts);
    return new Destination(writer, splits ? writer(secondFormat, seconds) : writer, standard);
  }

  /** Refuses an input whose format does not fit an output that its records may go to. */
  void admit(String input, SequenceFormat itsFormat, boolean secondMate) {
    if (itsFormat == SequenceFormat.BAM && !firstFormats.equals(secondFormats)) {
      throw new TrawlException(
          input + ": BAM keeps mates in one file, so drop --out2 and --unmatched2");
    }
    if (itsFormat == SequenceFormat.BAM && printed != null && toTerminal) {
      throw new TrawlException(
          input
              + ": BAM is not written to a terminal; give "
              + printed.names().get(0)
              + " a file, or pipe it to samtools view");
    }
    for (OutputFormat format : secondMate ? secondFormats : firstFormats) {
      format.admit(input, itsFormat);
    }
  }

  /** Completes the records, before their files are committed. */
  void finish() {
    writers.forEach(SequenceWriter::finish);
    standard.flush();
  }

  private SequenceWriter writer(OutputFormat format, @Nullable OutputFile file) {
    SequenceWriter writer =
        new SequenceWriter(format, file == null ? standard : file.stream(), threads);
    writers.add(writer);
    return writer;
  }

  private OutputFormat formatOf(Option option) {
    return new OutputFormat(
        files.isStandard(option) ? "standard output" : arguments.word(option, "").text());
  }

  private static final class Destination implements SelectionOutput {
    private final SequenceWriter firsts;
    private final SequenceWriter seconds;
    private final Output standard;
    private String input = "";

    Destination(SequenceWriter firsts, SequenceWriter seconds, Output standard) {
      this.firsts = firsts;
      this.seconds = seconds;
      this.standard = standard;
    }

    @Override
    public boolean isVerbatim() {
      return true;
    }

    @Override
    public void begin(Input next) {
      input = next.name();
    }

    @Override
    public void header(TextRecord header) {
      firsts.header(input, Arrays.copyOfRange(header.text(), header.start(), header.end()));
    }

    @Override
    public void accept(TextRecord record, boolean selected) {
      int mate = record.end() - record.mateLength();
      firsts.write(record.text(), record.start(), mate);
      if (record.mateLength() > 0) {
        seconds.write(record.text(), mate, record.end());
      }
    }

    @Override
    public void flush() {
      standard.flush();
    }
  }
}
