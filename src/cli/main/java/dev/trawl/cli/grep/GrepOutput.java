package dev.trawl.cli.grep;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.cli.files.Operand;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.TextJob;
import dev.trawl.formats.output.Fields;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.sink.RowFormat;
import dev.trawl.internal.sink.SelectionOutput;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Prints the selected records, the separators between their groups, and each file's report. */
final class GrepOutput implements SelectionOutput {
  private final GrepOptions options;
  private final Printer printer;
  private final @Nullable RowFormat rows;
  private final TextJob job;
  private final Console console;
  private final IntFunction<byte @Nullable []> labels;
  private @Nullable Operand file;
  private byte[] name = {};

  /** Null until a table is met. */
  private @Nullable Headers headers;

  private boolean selectedAny;
  private boolean printedAny;

  /** The offset at which the latest printed record of this file ends. */
  private long printedUpTo;

  GrepOutput(
      GrepOptions options,
      Printer printer,
      @Nullable RowFormat rows,
      TextJob job,
      Console console) {
    this.rows = rows;
    this.options = options;
    this.printer = printer;
    this.job = job;
    this.console = console;
    this.labels = job.list().labels();
  }

  boolean selectedAny() {
    return selectedAny;
  }

  @Override
  public @Nullable RowFormat rows() {
    return rows;
  }

  @Override
  public boolean usesHighlights() {
    return options.onlyMatching
        || options.withPattern
        || options.colors.match(true).isVisible()
        || options.colors.match(false).isVisible();
  }

  @Override
  public void begin(Input input) {
    file = Operand.of(input);
    name = file.label();
    printer.alignFor(file.size());
    printedUpTo = -1;
  }

  @Override
  public void header(TextRecord header) {
    if (options.report != GrepOptions.Report.LINES || options.onlyMatching) {
      return;
    }
    if (headers == null) {
      headers = new Headers(printer, console::warn);
    }
    headers.add(requireNonNull(file), header);
  }

  @Override
  public void accept(TextRecord record, boolean selected) {
    if (options.separator != null && printedAny && record.offset() != printedUpTo) {
      printer.separator(options.separator.bytes());
    }
    if (headers != null) {
      headers.beforeRow();
    }
    if (options.withPattern && selected) {
      byte[] label = labels.apply(record.highlights().firstId());
      printer.field(
          label != null
              ? label
              : Fields.shown(record.highlights().firstPattern(), job.list().isHex()));
    }
    printer.line(name, record, selected);
    printedUpTo = record.offset() + (record.end() - record.start());
    printedAny = true;
  }

  @Override
  public void continuesAt(long offset) {
    printedUpTo = offset;
  }

  @Override
  public boolean continuesAfter(long selected) {
    selectedAny |= selected > 0;
    return options.report != GrepOptions.Report.NOTHING || selected == 0;
  }

  @Override
  public void binaryMatch(Input input) {
    // GNU grep counts this message as a group, so a separator follows it.
    printedAny = true;
    flush();
    console.error(input.name() + ": binary file matches");
  }

  @Override
  public void end(Input input, long selected, @Nullable TrawlException failure) {
    selectedAny |= selected > 0;
    if (headers != null) {
      headers.endInput();
    }
    if (failure != null) {
      job.failed(failure);
    }
    Operand operand = Operand.of(input);
    if (!operand.wasOpened()) {
      return;
    }
    GrepOptions.Report listed =
        selected > 0 ? GrepOptions.Report.FILES_WITH : GrepOptions.Report.FILES_WITHOUT;
    if (options.report == GrepOptions.Report.COUNT) {
      printer.count(operand.label(), selected);
    } else if (options.report == listed) {
      printer.fileName(operand.label());
    }
  }

  /** Comes after the last input. */
  void finish() {
    if (headers != null) {
      headers.finish();
    }
  }

  @Override
  public void flush() {
    console.out().flush();
  }
}
