package dev.trawl.cli.job;

import dev.trawl.TrawlException;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.OutputFile;
import dev.trawl.internal.base.Failures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The files that a run's options name for its results. They get their names together. */
public final class OutputFiles implements AutoCloseable {
  private static final Word STANDARD = Word.of("/dev/stdout");

  private final Arguments arguments;
  private final List<Word> inputs;
  private final List<Word> lists;
  private final int threads;
  private final List<Opened> opened = new ArrayList<>();

  private record Opened(Option option, Word name, OutputFile file) {}

  /** No output may replace one of the inputs or the lists, or be more open than the inputs. */
  public OutputFiles(Arguments arguments, List<Word> inputs, List<Word> lists, int threads) {
    this.arguments = arguments;
    this.inputs = inputs;
    this.lists = lists;
    this.threads = threads;
  }

  /** Whether the option names standard output, which it does by default. */
  public boolean isStandard(Option option) {
    Word name = arguments.word(option, "-");
    return name.isDash() || name.text().equals(STANDARD.text());
  }

  /** Null for standard output. */
  public @Nullable OutputFile open(Option option) {
    if (isStandard(option)) {
      return null;
    }
    Word name = arguments.word(option, "");
    refuseInput(name);
    OutputFile file = new OutputFile(name.text());
    opened.add(new Opened(option, name, file));
    file.open(name, Word.regularFiles(inputs), threads);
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

  /** Fails now if a file that is opened after the search could not be written then. */
  void check(Option option) {
    Word name = arguments.word(option, "-");
    if (isStandard(option)) {
      return;
    }
    refuseInput(name);
    refuseStandard(name);
    try {
      Path path = name.path();
      // A pipe's reader would take a trial for the whole output.
      if (!Files.exists(path) || Files.isRegularFile(path) || Files.isDirectory(path)) {
        open(option);
        opened.remove(opened.size() - 1).file().close();
      }
    } catch (IOException e) {
      throw Failures.of(name.text(), e);
    }
  }

  /** For a run that also prints: no open file may be the one that standard output goes to. */
  public void refuseStandard() {
    for (Opened each : opened) {
      refuseStandard(each.name());
    }
  }

  /** No file gets its name until all are complete. */
  public void commit() {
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

  private void refuseInput(Word name) {
    if (name.isAmong(Word.regularFiles(inputs)) || name.isAmong(Word.regularFiles(lists))) {
      throw new TrawlException(name.text() + ": input file is also the output");
    }
  }

  private static void refuseStandard(Word name) {
    if (name.isAmong(Word.regularFiles(List.of(STANDARD)))) {
      throw new TrawlException(name.text() + ": standard output goes to this file too");
    }
  }
}
