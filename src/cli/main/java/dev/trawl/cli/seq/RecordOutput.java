package dev.trawl.cli.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.Output;
import dev.trawl.formats.output.OutputFile;
import dev.trawl.seq.RecordFilter;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The files that one run writes records to. They get their names together. */
final class RecordOutput implements AutoCloseable {
  private static final Word STANDARD = Word.of("/dev/stdout");

  private final Arguments arguments;
  private final Output standard;
  private final List<Word> read;
  private final int threads;
  private final List<Opened> opened = new ArrayList<>();

  /** The first option of the kind of records that goes to standard output. */
  private @Nullable Option printed;

  private record Opened(Option option, Word name, OutputFile file) {}

  /** No output may be among the files that are {@code read}. */
  RecordOutput(Arguments arguments, Output standard, List<Word> read, int threads) {
    this.arguments = arguments;
    this.standard = standard;
    this.read = read;
    this.threads = threads;
  }

  /**
   * Opens the outputs that two options name for one kind of records. The first is standard output
   * by default, and without the second, second mates follow the first.
   */
  RecordFilter.Output open(Option first, Option second) {
    OutputFile firsts = open(first);
    OutputFile seconds = arguments.has(second) ? open(second) : firsts;
    if (firsts == null || seconds == null) {
      if (printed != null) {
        throw arguments.misuse(
            "the selected records and the others cannot both go to standard output; give "
                + printed.names().get(0)
                + " a file");
      }
      printed = first;
    }
    for (Opened each : opened) {
      if (printed != null && areOneFile(each.name(), STANDARD)) {
        throw new TrawlException(each.name().text() + ": standard output goes to this file too");
      }
    }
    return new Destination(firsts, seconds, standard);
  }

  /** No file gets its name until all are complete. */
  void commit() {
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

  /** Null for standard output. */
  private @Nullable OutputFile open(Option option) {
    Word name = arguments.word(option, "-");
    if (name.isDash() || name.text().equals(STANDARD.text())) {
      return null;
    }
    for (Word input : read) {
      if (!input.isDash() && areOneFile(name, input)) {
        throw new TrawlException(name.text() + ": input file is also the output");
      }
    }
    OutputFile file = new OutputFile(name.text());
    opened.add(new Opened(option, name, file));
    file.open(name, threads);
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

  private static boolean areOneFile(Word one, Word other) {
    try {
      return Files.isRegularFile(one.path()) && Files.isSameFile(one.path(), other.path());
    } catch (IOException e) {
      // Opening them will meet the same failure and report it.
      return false;
    }
  }

  /** Mates without a file go to standard output. */
  private record Destination(
      @Nullable OutputFile firsts, @Nullable OutputFile seconds, Output standard)
      implements RecordFilter.Output {
    @Override
    public void write(boolean secondMate, byte[] bytes, int from, int to) {
      OutputFile file = secondMate ? seconds : firsts;
      if (file == null) {
        standard.write(bytes, from, to - from);
      } else {
        file.write(bytes, from, to - from);
      }
    }

    @Override
    public void flush() {
      standard.flush();
    }
  }
}
