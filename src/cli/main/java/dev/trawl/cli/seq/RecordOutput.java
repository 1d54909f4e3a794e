package dev.trawl.cli.seq;

import dev.trawl.TrawlException;
import dev.trawl.cli.frame.Console;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.Output;
import dev.trawl.formats.output.OutputFile;
import dev.trawl.formats.records.SequenceFormat;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.sink.SelectionOutput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The files that one run writes records to. They get their names together. */
final class RecordOutput implements AutoCloseable {
  private static final Word STANDARD = Word.of("/dev/stdout");

  private final Arguments arguments;
  private final Output standard;
  private final List<Path> inputs;
  private final List<Path> read;
  private final int threads;
  private final boolean printsCount;
  private final boolean toTerminal;
  private final List<SequenceWriter> writers = new ArrayList<>();
  private final List<Opened> opened = new ArrayList<>();
  private final List<OutputFormat> firstFormats = new ArrayList<>();
  private final List<OutputFormat> secondFormats = new ArrayList<>();

  /** The first option of the kind of records that goes to standard output. */
  private @Nullable Option printed;

  private record Opened(Option option, Word name, OutputFile file) {}

  /** No output may replace one of the job's files, or be more open than its inputs. */
  RecordOutput(Arguments arguments, Console console, SeqJob job, boolean printsCount) {
    this.arguments = arguments;
    this.standard = console.out();
    this.toTerminal = console.outIsTerminal();
    this.inputs = Word.regularFiles(job.files());
    this.read = new ArrayList<>(inputs);
    read.addAll(Word.regularFiles(job.patterns().files()));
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
    boolean splits = arguments.has(second) && !(isStandard(first) && isStandard(second));
    OutputFormat secondFormat = splits ? formatOf(second) : format;
    secondFormats.add(secondFormat);
    OutputFile firsts = open(first);
    OutputFile seconds = arguments.has(second) ? open(second) : firsts;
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
      printed = first;
    }
    for (Opened each : opened) {
      if ((printed != null || printsCount)
          && each.name().isAmong(Word.regularFiles(List.of(STANDARD)))) {
        throw new TrawlException(each.name().text() + ": standard output goes to this file too");
      }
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

  /** No file gets its name until all are complete. */
  void commit() {
    writers.forEach(SequenceWriter::finish);
    standard.flush();
    for (Opened each : opened) {
      each.file().finish();
    }
    for (Opened each : opened) {
      each.file().publish();
    }
  }

  @Override
  public void close() {
    for (Opened each : opened) {
      each.file().close();
    }
  }

  private SequenceWriter writer(OutputFormat format, @Nullable OutputFile file) {
    SequenceWriter writer =
        new SequenceWriter(format, file == null ? standard : file.stream(), threads);
    writers.add(writer);
    return writer;
  }

  private boolean isStandard(Option option) {
    Word name = arguments.word(option, "-");
    return name.isDash() || name.text().equals(STANDARD.text());
  }

  private OutputFormat formatOf(Option option) {
    return new OutputFormat(
        isStandard(option) ? "standard output" : arguments.word(option, "").text());
  }

  /** Null for standard output. */
  private @Nullable OutputFile open(Option option) {
    if (isStandard(option)) {
      return null;
    }
    Word name = arguments.word(option, "");
    if (name.isAmong(read)) {
      throw new TrawlException(name.text() + ": input file is also the output");
    }
    OutputFile file = new OutputFile(name.text());
    opened.add(new Opened(option, name, file));
    file.open(name, inputs, threads);
    for (Opened earlier : opened.subList(0, opened.size() - 1)) {
      if (earlier.file().replacesSameFileAs(file)) {
        throw new TrawlException(
            earlier.name().text()
                + ": "
                + earlier.option().names().get(0)
                + " and "
                + option.names().get(0)
                + " name the same file");
      }
    }
    return file;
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
